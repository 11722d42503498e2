package network

// search is a breadth-first search that advances one node at a time.
type search struct {
	seen  Marks
	queue []int32
	next  int // in queue
	work  int // arcs read
}

func (s *search) start(net *ArcLists, u int32) {
	s.seen.Reset(net.Nodes())
	s.seen.Add(u)
	s.queue, s.next, s.work = append(s.queue[:0], u), 0, 0
}

func (s *search) done() bool { return s.next == len(s.queue) }

// step visits one node and returns the nodes first seen from it.
func (s *search) step(net *ArcLists) []int32 {
	known, arcs := len(s.queue), net.arcs[s.queue[s.next]]
	for _, arc := range arcs {
		if !s.seen.Has(arc.To) {
			s.seen.Add(arc.To)
			s.queue = append(s.queue, arc.To)
		}
	}
	s.next++
	s.work += len(arcs)
	return s.queue[known:]
}

func (s *search) all(net *ArcLists, u int32) []int32 {
	s.start(net, u)
	for !s.done() {
		s.step(net)
	}
	return s.queue
}
