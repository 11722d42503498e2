package network

// Marks is a set of nodes that empties in constant time.
type Marks struct {
	stamps []uint32
	now    uint32
}

// Reset empties the set and makes room for the nodes below n.
func (m *Marks) Reset(n int) {
	m.stamps = resize(m.stamps, max(n, len(m.stamps)))
	if m.now++; m.now == 0 {
		clear(m.stamps)
		m.now = 1
	}
}

// Add puts u in the set.
func (m *Marks) Add(u int32) { m.stamps[u] = m.now }

// Has reports whether u is in the set.
func (m *Marks) Has(u int32) bool { return m.stamps[u] == m.now }
