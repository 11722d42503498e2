// Package component keeps the largest component of a graph beside the whole, and
// tells the user what it leaves out.
package component

import (
	"fmt"

	"github.com/twoforest/twoforest/kc/graph"
)

// Split is a graph and its largest component, which are one if it is connected.
type Split struct {
	Whole, Largest *graph.Graph
	Count          int     // of all the components
	Nodes          []int32 // the number in Whole of each node of Largest
}

// Of splits a graph.
func Of(whole *graph.Graph) Split {
	largest, nodes := whole.Largest()
	s := Split{whole, largest, min(len(nodes), 1), nodes}
	if largest != whole {
		s.Count += countOthers(whole, nodes)
	}
	return s
}

// countOthers searches only what lies outside the given component.
func countOthers(g *graph.Graph, nodes []int32) (count int) {
	seen := make([]bool, g.Nodes())
	for _, u := range nodes {
		seen[u] = true
	}
	var stack []int32
	for start := range seen {
		if !seen[start] {
			count++
			stack = append(stack, int32(start))
		}
		for len(stack) > 0 {
			u := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if !seen[u] {
				seen[u], stack = true, append(stack, g.Neighbors(u)...)
			}
		}
	}
	return count
}

// Notes says what the largest component leaves out, if anything.
func (s Split) Notes() []string {
	if s.Count < 2 {
		return nil
	}
	nodes := s.Whole.Nodes() - s.Largest.Nodes()
	return []string{fmt.Sprintf("The graph has %d components, so its own constant is infinite. This is for the largest, which leaves out %d of %d nodes (%.3g%%) and %d of %d edges.",
		s.Count, nodes, s.Whole.Nodes(), 100*float64(nodes)/float64(s.Whole.Nodes()), s.Whole.Edges()-s.Largest.Edges(), s.Whole.Edges())}
}

// Find returns the number, in the largest component, of a node that a user named.
func (s Split) Find(name string) (int32, error) {
	return find(name, s.Whole, s.Largest, s.Largest.Nodes())
}

// Root returns the number, in the largest component, of the node that a user named as the root.
func (s Split) Root(name string) (int32, error) {
	if root, found := s.Largest.Find(name); found {
		return root, nil
	}
	if _, found := s.Whole.Find(name); found {
		return 0, fmt.Errorf("the root %q is outside the largest component: name a node in it, or none", name)
	}
	return 0, fmt.Errorf("the root %q is not a node of the graph: name one that is, or none", name)
}
