package effect

import "github.com/twoforest/twoforest/kc/graph"

// cutOffs finds the bridges of a connected graph, by Tarjan's low points. It
// returns a function that gives the number of nodes on the smaller side of a
// bridge, and 0 for any other edge.
func cutOffs(g *graph.Graph) func(u, v int32) int {
	offsets, targets, _ := g.Adjacency()
	n := int32(g.Nodes())
	type visit struct{ parent, arc, entered, low, size int32 }
	visits := make([]visit, n)
	visits[0] = visit{parent: -1, entered: 1, low: 1}
	for u, clock := int32(0), int32(1); u >= 0; {
		at := &visits[u]
		if at.arc == offsets[u+1] {
			at.size = clock - at.entered + 1
			if u = at.parent; u >= 0 {
				visits[u].low = min(visits[u].low, at.low)
			}
			continue
		}
		v := targets[at.arc]
		at.arc++
		if visits[v].entered == 0 {
			clock++
			visits[v], u = visit{parent: u, arc: offsets[v], entered: clock, low: clock}, v
		} else if v != at.parent {
			at.low = min(at.low, visits[v].entered)
		}
	}
	return func(u, v int32) int {
		if visits[u].entered > visits[v].entered {
			u, v = v, u
		}
		if child := visits[v]; child.parent == u && child.low == child.entered {
			return int(min(child.size, n-child.size))
		}
		return 0
	}
}
