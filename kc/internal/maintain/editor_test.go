package maintain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/random"
)

// stream edits a few trees at random, beside a plain matrix of the weights.
type stream struct {
	*testing.T
	*rand.Rand
	editor   *Editor
	trees    []*Tree
	weights  [streamNodes][streamNodes]float64
	weighted bool
	seen     map[string]int
}

const streamNodes = 24

func TestLongStreamsKeepEveryStoredNumber(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(12) {
		s := &stream{T: t, Rand: rand.New(rand.NewPCG(seed, 0)), weighted: seed&1 == 1, seen: seen}
		g := oracle.Connected(s.Rand, 8, 5, 1+float64(seed&1)*99)
		for e := range g.All() {
			s.weights[e.U][e.V], s.weights[e.V][e.U] = e.Weight, e.Weight
		}
		s.editor = NewEditor(g, 0, []Keeps{{Cuts: true}, {Cuts: true, Shares: true}, {Shares: true}}[seed/2%3])
		for i := range int64(3) {
			s.trees = append(s.trees, new(Tree))
			s.must(s.editor.Draw(t.Context(), s.trees[i], random.New(seed, i)))
		}
		for step := range 2500 {
			s.step()
			for _, tree := range s.trees {
				if s.check(tree); t.Failed() {
					t.Fatalf("seed %d, step %d", seed, step)
				}
			}
		}
	}
	for _, kind := range []string{"new node", "bridge", "bridge to several nodes", "loop", "reference edge", "weight"} {
		if seen[kind] < 20 {
			t.Errorf("only %d steps of the kind %q", seen[kind], kind)
		}
	}
}

func (s *stream) must(err error) {
	if err != nil {
		s.Fatal(err)
	}
}

func (s *stream) weight() float64 {
	if s.weighted {
		return math.Pow(100, s.Float64())
	}
	return 1
}

// reach returns the nodes that u reaches in the matrix, u first.
func (s *stream) reach(u int32) []int32 {
	nodes := []int32{u}
	for i := 0; i < len(nodes); i++ {
		for v, w := range s.weights[nodes[i]] {
			if w > 0 && !slices.Contains(nodes, int32(v)) {
				nodes = append(nodes, int32(v))
			}
		}
	}
	return nodes
}

func (s *stream) step() {
	nodes := s.reach(0)
	u, v := nodes[s.IntN(len(nodes))], s.Int32N(streamNodes)
	if arcs := s.editor.net.Arcs(u); s.IntN(5) < 3 {
		v = arcs[s.IntN(len(arcs))].To
	}
	c := network.Change{U: u, V: v, Before: s.weights[u][v], After: s.weight()}
	if c.Before > 0 && (!s.weighted || s.IntN(4) > 0) {
		c.After = 0
	}
	s.weights[u][v], s.weights[v][u] = c.After, c.After
	switch left := s.reach(0); {
	case len(left) == 1:
		s.weights[u][v], s.weights[v][u] = c.Before, c.Before
	case len(left) > len(nodes):
		s.seen["new node"]++
		s.editor.Attach(s.trees, u, v, c.After)
	case len(left) < len(nodes):
		if slices.Contains(left, v) {
			u, v = v, u
		}
		s.detach(u, s.reach(v))
	default:
		s.change(c)
	}
}

func (s *stream) detach(u int32, piece []int32) {
	if s.seen["bridge"]++; len(piece) > 1 {
		s.seen["bridge to several nodes"]++
	}
	s.editor.Detach(s.trees, u, piece)
	for _, v := range piece {
		s.weights[v] = [streamNodes]float64{}
	}
}

// change moves one tree by each method.
func (s *stream) change(c network.Change) {
	if r := s.editor.reference; r != nil && c.After == 0 && r.lower(c.U, c.V) >= 0 {
		s.seen["reference edge"]++
	}
	s.editor.Begin(c, s.trees)
	s.editor.Move(s.trees[0], map[bool]Rule{true: Balanced, false: ISM}[s.editor.keeps.Cuts], s.Float64())
	s.editor.Move(s.trees[1], ISM, s.Float64())
	basic, source := s.trees[2], random.New(s.Uint64(), 0)
	switch {
	case c.U == c.V:
		s.seen["loop"]++
		s.editor.Reweigh(basic)
	case c.After == 0 && basic.Holds(c.U, c.V):
		s.must(s.editor.Draw(s.Context(), basic, source))
	case c.Before == 0 && s.IntN(4) == 0:
		s.must(s.editor.DrawHolding(s.Context(), basic, source))
	default:
		s.editor.Reweigh(basic)
	}
	if c.Before > 0 && c.After > 0 {
		s.seen["weight"]++
	}
}

func under(parent []int32, u, v int32) bool {
	for hops := 0; u >= 0 && u != v && hops < streamNodes; hops++ {
		u = parent[u]
	}
	return u == v
}

// check computes every subtree and f from their definitions.
func (s *stream) check(tree *Tree) {
	nodes := s.reach(0)
	var reference []int32
	if s.editor.reference != nil {
		reference = s.editor.reference.parent
	}
	var edges []graph.Edge // each from both ends
	var total, f float64
	for _, u := range nodes {
		for v, w := range s.weights[u] {
			if total += w; w > 0 {
				edges = append(edges, graph.Edge{U: u, V: int32(v), Weight: w})
			}
		}
	}
	for _, v := range nodes[1:] {
		p := tree.Parent[v]
		if !under(tree.Parent, v, 0) || s.weights[v][p] == 0 {
			s.Fatalf("the parents %v are no spanning tree", tree.Parent)
		}
		if reference != nil && (!under(reference, v, 0) || s.weights[v][reference[v]] == 0) {
			s.Fatalf("the reference %v is no spanning tree", reference)
		}
		var volume, cut, shared float64
		for _, e := range edges {
			if !under(tree.Parent, e.U, v) {
				continue
			}
			if volume += e.Weight; !under(tree.Parent, e.V, v) {
				cut += e.Weight
			}
			switch {
			case reference == nil:
			case reference[v] == p && under(reference, e.U, v):
				shared += e.Weight
			case reference[p] == v && under(reference, e.U, p):
				shared -= e.Weight
			}
		}
		s.equal("volume", tree.Subtrees[v].Volume, volume)
		if s.editor.keeps.Cuts {
			s.equal("cut", tree.Subtrees[v].Cut, cut)
		}
		if reference == nil {
			f += volume * (total - volume) / (total * cut)
		} else {
			f += (total - volume) * shared / (total * s.weights[v][p])
		}
	}
	if got := s.editor.Value(tree); !(math.Abs(got-f) < 1e-8*max(1, math.Abs(f))) {
		s.Errorf("f is %v, want %v", got, f)
	}
}

// equal asks for the very same number when all weights are whole.
func (s *stream) equal(what string, got, want float64) {
	if got != want && (!s.weighted || !(math.Abs(got-want) < 1e-9*want)) {
		s.Errorf("a %s is %v, want %v", what, got, want)
	}
}

func TestResistanceHasTheRightMean(t *testing.T) {
	source := rand.New(rand.NewPCG(3, 3))
	for range 20 {
		g, u := oracle.Connected(source, 6, 5, 20), source.Int32N(5)
		want := oracle.NewPrecise(g).Resistance(u, 5)
		for _, keeps := range []Keeps{{Cuts: true}, {Shares: true}} {
			editor, mean := NewEditor(g, 2, keeps), 0.0
			for _, tree := range oracle.Trees(g) {
				mean += tree.Probability * editor.Resistance(testkit.Must(editor.Adopt(t.Context(), tree.Parents(2))), u, 5)
			}
			if !testkit.Near(mean, want, 1e-12) {
				t.Fatalf("with %+v the mean is %v, want %v", keeps, mean, want)
			}
		}
	}
}
