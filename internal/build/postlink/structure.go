package postlink

import (
	"encoding/binary"
	"slices"
)

// flow is a function's graph of basic blocks. Two more nodes follow the blocks:
// the exit from the loop, and the jump table, which is the root.
//
// Its loops and blocks nest as its dominator tree does (Ramsey, "Beyond
// Relooper", 2022). That needs each loop to have one way in. A loop with a call
// inside has more, so its jump back still goes through the table.
type flow struct {
	*function
	exit, root int
	entry      []bool          // by node: the table leads there
	viaTable   map[[2]int]bool // jumps that stay as they were

	order     []int // reverse postorder
	rank      []int // by node: its place in order, or −1
	sources   [][]int
	dominator []int

	code   []byte
	labels []label // the open ones, innermost last
}

type label struct {
	node int
	loop bool
}

// structure returns the function's new body.
func (f *function) structure() []byte {
	g := &flow{function: f, exit: len(f.blocks), root: len(f.blocks) + 1, viaTable: map[[2]int]bool{}}
	g.entry = make([]bool, g.root+1)
	g.entry[0], g.entry[g.exit] = true, true
	for i, b := range f.blocks {
		if b.resumes { // A recovered panic resumes before a call, and all else after one.
			g.entry[i], g.entry[i+1] = true, true
		}
	}
	for settled := false; !settled; settled = g.rerouteSideEntries() {
		g.search()
		g.findDominators()
	}
	g.code = slices.Clone(f.before)
	g.emit(g.root)
	return append(g.code, f.after...)
}

func (g *flow) edges(node int) (next []int) {
	if node != g.root {
		return slices.DeleteFunc(g.successors(node), func(to int) bool { return g.viaTable[[2]int{node, to}] })
	}
	for to, entry := range g.entry {
		if entry {
			next = append(next, to)
		}
	}
	return next
}

func (g *flow) search() {
	g.order, g.sources = nil, make([][]int, g.root+1)
	var visit func(node int)
	visit = func(node int) {
		for _, to := range g.edges(node) {
			if g.sources[to] = append(g.sources[to], node); len(g.sources[to]) == 1 {
				visit(to)
			}
		}
		g.order = append(g.order, node)
	}
	visit(g.root)
	slices.Reverse(g.order)
	g.rank = slices.Repeat([]int{-1}, g.root+1)
	for i, node := range g.order {
		g.rank[node] = i
	}
}

// findDominators reads only forward edges. That is right once every other edge
// goes back to a dominator.
func (g *flow) findDominators() {
	g.dominator = slices.Repeat([]int{-1}, g.root+1)
	for _, node := range g.order[1:] {
		for _, from := range g.sources[node] {
			if g.rank[from] < g.rank[node] {
				g.dominator[node] = g.meet(g.dominator[node], from)
			}
		}
	}
}

// meet returns the nearest node that dominates both, where −1 is no node.
func (g *flow) meet(a, b int) int {
	for a >= 0 && a != b {
		if g.rank[a] > g.rank[b] {
			a = g.dominator[a]
		} else {
			b = g.dominator[b]
		}
	}
	return b
}

// rerouteSideEntries sends through the table each edge that closes a loop with
// more than one way in, and reports whether there was none.
func (g *flow) rerouteSideEntries() (settled bool) {
	settled = true
	for _, node := range g.order {
		for _, from := range g.sources[node] {
			if g.rank[from] >= g.rank[node] && g.meet(node, from) != node {
				g.viaTable[[2]int{from, node}], g.entry[node], settled = true, true, false
			}
		}
	}
	return settled
}

// emit writes a node inside a block for each node that it dominates directly,
// and each of those after the end of its block.
func (g *flow) emit(node int) {
	loops := node == g.root || slices.ContainsFunc(g.sources[node], func(from int) bool { return g.rank[from] >= g.rank[node] })
	if loops {
		g.open(opLoop, node)
	}
	children := slices.DeleteFunc(slices.Clone(g.order[g.rank[node]:]), func(child int) bool { return g.dominator[child] != node })
	for _, child := range slices.Backward(children) {
		g.open(opBlock, child)
	}
	switch node {
	case g.root:
		g.emitTable()
	case g.exit:
		g.code = append(g.code, opUnreachable) // as Go has after its loop
	default:
		g.emitBlock(node)
	}
	for _, child := range children {
		g.close()
		g.emit(child)
	}
	if loops {
		g.close()
	}
}

// emitTable sends a place where nothing can resume to the exit, which traps.
func (g *flow) emitTable() {
	g.code = appendOp(append(g.code, opLocalGet, 0), opBrTable, len(g.table)-1)
	for _, to := range g.table {
		if !g.entry[to] {
			to = g.exit
		}
		g.code = binary.AppendUvarint(g.code, uint64(g.depth(label{to, false})))
	}
}

func (g *flow) emitBlock(node int) {
	for _, p := range g.blocks[node].pieces {
		g.code = append(g.code, p.code...)
		switch p.branch {
		case opBrIf:
			g.code = appendOp(g.code, opBrIf, p.depth+len(g.labels))
		case opBr:
			g.jump(node, p.target, p.depth)
		}
	}
	if g.blocks[node].falls {
		g.jump(node, node+1, 0)
	}
}

func (g *flow) jump(from, to, depth int) {
	target := label{to, g.rank[to] <= g.rank[from]}
	if g.viaTable[[2]int{from, to}] {
		// The padding keeps the top bit of a signed number clear.
		next := slices.Index(g.table, to)
		g.code = append(g.code, opI32Const, byte(next)|0x80, byte(next>>7)|0x80, byte(next>>14), opLocalSet, 0)
		target = label{g.root, true}
	}
	g.code = appendOp(g.code, opBr, depth+g.depth(target))
}

func (g *flow) depth(l label) int { return len(g.labels) - 1 - slices.Index(g.labels, l) }

func (g *flow) open(op byte, node int) {
	g.code, g.labels = append(g.code, op, noResult), append(g.labels, label{node, op == opLoop})
}

func (g *flow) close() {
	g.code, g.labels = append(g.code, opEnd), g.labels[:len(g.labels)-1]
}
