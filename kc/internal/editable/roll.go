package editable

// SameWeight is how close, as a share, a weight that is taken from an edge must come to the
// edge's own to remove it: 0.1 + 0.2 − 0.3 should leave nothing.
const SameWeight = 1e-12

// roll has the names of the nodes, and counts the edits.
type roll struct {
	names   []string
	numbers map[string]int32 // of the first node with each name
	edits   int
}

func newRoll(nodes int, name func(int32) string) roll {
	r := roll{names: make([]string, nodes), numbers: make(map[string]int32, nodes)}
	for u := int32(nodes) - 1; u >= 0; u-- {
		r.names[u] = name(u)
		r.numbers[r.names[u]] = u
	}
	return r
}

// Edits returns how many there have been, those that undo included.
func (r *roll) Edits() int { return r.edits }

// Names returns the nodes' names. They are good until the next edit.
func (r *roll) Names() []string { return r.names }

// Find returns the first node with a name.
func (r *roll) Find(name string) (u int32, found bool) {
	u, found = r.numbers[name]
	return u, found
}

// number adds the name if it is new.
func (r *roll) number(name string) int32 {
	u, known := r.numbers[name]
	if !known {
		u = int32(len(r.names))
		r.numbers[name], r.names = u, append(r.names, name)
	}
	return u
}

// forget drops all but the first names.
func (r *roll) forget(nodes int) {
	for _, name := range r.names[nodes:] {
		delete(r.numbers, name)
	}
	r.names = r.names[:nodes]
}
