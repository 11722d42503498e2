package figure

import (
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// spell writes a path as "A → B → C".
func spell(path []int32) string {
	names := make([]string, len(path))
	for i, u := range path {
		names[i] = sketch.Name(u)
	}
	return strings.Join(names, " → ")
}

// list names edges, as many as a sentence can bear.
func list(edges []graph.Edge) string {
	const most = 7
	var names []string
	for _, e := range edges[:min(len(edges), most)] {
		names = append(names, sketch.EdgeName(e.U, e.V))
	}
	if len(edges) > most {
		return strings.Join(names, ", ") + " and " + widget.Count(len(edges)-most) + " more"
	}
	return strings.Join(names, ", ")
}

// sides names the two sides of a forest: "ABC | DE".
func sides(f trace.Forest) string {
	names := map[bool]string{}
	for u, far := range f.Far {
		names[far] += sketch.Name(int32(u))
	}
	return names[false] + " | " + names[true]
}

// way says how two paths cross an edge whose term has the given sign.
func way(sign int) string {
	if sign < 0 {
		return "in opposite directions"
	}
	return "in the same direction"
}

// ifWeighted returns the text if the graph has weights.
func (s *script) ifWeighted(text string) string {
	if s.graph.Weighted() {
		return text
	}
	return ""
}
