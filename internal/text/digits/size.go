package digits

// Parts names the two things that a walk of some kind is counted in. The kind is that of
// package chain, or empty for an undirected graph.
func Parts(kind string) (nodes, edges string) {
	switch kind {
	case "":
		return "node", "edge"
	case "directed":
		return "node", "arc"
	}
	return "state", "transition"
}
