package maintain

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/random"
)

// law is the mass on each spanning tree, by its parents under root 0.
type law map[string]float64

func exactLaw(g *graph.Graph) law {
	l := law{}
	for _, tree := range oracle.Trees(g) {
		l[fmt.Sprint(tree.Parents(0))] = tree.Probability
	}
	return l
}

func (l law) total() (total float64) {
	for _, mass := range l {
		total += mass
	}
	return total
}

// mix adds other to l, scaled to the given total.
func (l law) mix(other law, total float64) law {
	sum := other.total()
	for tree, mass := range other {
		l[tree] += mass / sum * total
	}
	return l
}

func (l law) distance(other law) (distance float64) {
	for tree, mass := range l {
		distance = max(distance, math.Abs(mass-other[tree]))
	}
	return max(distance, math.Abs(l.total()-other.total()))
}

// edit is a change to a small weighted graph that leaves it connected.
type edit struct {
	network.Change
	old, next *graph.Graph
}

// edits returns insertions, deletions, raised and lowered weights.
func edits(t *testing.T) (all []edit) {
	source := rand.New(rand.NewPCG(1, 2))
	for range 6 {
		g := oracle.Connected(source, 6, 6, 10)
		for u := range int32(6) {
			for v := range u {
				w := g.Weight(u, v)
				for _, after := range slices.Compact([]float64{0, w / 3, w + 2.5}) {
					if e := newEdit(t, g, network.Change{U: u, V: v, Before: w, After: after}); after != w && connected(e.next) {
						all = append(all, e)
					}
				}
			}
		}
	}
	return all
}

func newEdit(t *testing.T, g *graph.Graph, c network.Change) edit {
	edges := slices.DeleteFunc(slices.Collect(g.All()), func(e graph.Edge) bool { return e.U == c.V && e.V == c.U })
	next, err := graph.New(g.Nodes(), append(edges, graph.Edge{U: c.U, V: c.V, Weight: c.After}))
	if err != nil {
		t.Fatal(err)
	}
	return edit{c, g, next}
}

func connected(g *graph.Graph) bool {
	_, sizes := g.Components()
	return len(sizes) == 1
}

// share returns R: the chance that a tree of g holds the changed weight.
func (e edit) share(g *graph.Graph) (share float64) {
	for _, tree := range oracle.Trees(g) {
		if p := tree.Parents(0); p[e.U] == e.V || p[e.V] == e.U {
			share += tree.Probability
		}
	}
	return share * math.Abs(e.Delta()) / g.Weight(e.U, e.V)
}

func (e edit) move(t *testing.T, parent []int32, rule Rule, draw float64) (Move, string) {
	editor := NewEditor(e.old, 0, Keeps{Cuts: true})
	tree, err := editor.Adopt(t.Context(), parent)
	if err != nil {
		t.Fatal(err)
	}
	editor.Begin(e.Change, nil)
	move := editor.Move(tree, rule, draw)
	return move, fmt.Sprint(tree.Parent)
}

// carry makes every move from every tree of the old graph, and returns where
// the mass of the trees that stayed and of those that moved ends up. It does
// not take a reported chance on trust: draws at both ends of a candidate's
// stretch of [0, 1) must choose it.
func (e edit) carry(t *testing.T, rule Rule, weigh func(factor float64) float64) (stayed, moved law) {
	stayed, moved = law{}, law{}
	for _, tree := range oracle.Trees(e.old) {
		parent, from := tree.Parents(0), 0.0
		offer, _ := e.move(t, parent, rule, 0)
		for i, candidate := range append(offer.Candidates, Candidate{Chance: offer.Stay}) {
			if candidate.Chance == 0 {
				continue
			}
			first, _ := e.move(t, parent, rule, from+1e-12)
			from += candidate.Chance
			last, result := e.move(t, parent, rule, from-1e-12)
			into := moved
			if i == len(offer.Candidates) {
				i, into = -1, stayed
			}
			if first.Chosen != i || last.Chosen != i {
				t.Fatalf("%+v: the draws for candidate %d chose %d and %d", e.Change, i, first.Chosen, last.Chosen)
			}
			into[result] += tree.Probability * candidate.Chance * weigh(last.Factor)
		}
		if math.Abs(from-1) > 1e-12 {
			t.Fatalf("%+v: the chances add up to %v", e.Change, from)
		}
	}
	return stayed, moved
}

func unchanged(factor float64) float64 { return factor }

func TestBalancedCarriesTheLaw(t *testing.T) {
	for _, e := range edits(t) {
		stayed, moved := e.carry(t, Balanced, unchanged)
		got := law{}.mix(stayed.mix(moved, moved.total()), 1)
		if d := got.distance(exactLaw(e.next)); !(d < 1e-12) {
			t.Errorf("%+v: a tree's chance is off by %g", e.Change, d)
		}
	}
}

func TestISMCarriesTheLaw(t *testing.T) {
	for _, e := range edits(t) {
		stayed, moved := e.carry(t, ISM, unchanged)
		got := stayed.mix(moved, 1-stayed.total())
		if e.Delta() > 0 {
			r := e.share(e.next)
			got = law{}.mix(exactLaw(e.old), 1-r).mix(moved, r)
		}
		if d := got.distance(exactLaw(e.next)); !(d < 1e-12) {
			t.Errorf("%+v: a tree's chance is off by %g", e.Change, d)
		}
	}
}

// The paper's listing multiplies by length/C on a deletion, where its theorem
// has C/length. That can pass only where the edge lies on a single cycle, since
// all its trees then end up as one.
func TestInvertedDeletionWeightMissesTheLaw(t *testing.T) {
	missed := 0
	for _, e := range edits(t) {
		if e.After > 0 {
			continue
		}
		stayed, moved := e.carry(t, ISM, func(factor float64) float64 { return 1 / factor })
		if stayed.mix(moved, 1-stayed.total()).distance(exactLaw(e.next)) > 1e-6 {
			missed++
		} else if !e.onSingleCycle() {
			t.Errorf("%+v: the inverted weight carried the law", e.Change)
		}
	}
	if missed < 20 {
		t.Errorf("the inverted weight missed the law in only %d deletions", missed)
	}
}

// onSingleCycle reports whether all trees of the new graph join the edge's ends
// by the same path.
func (e edit) onSingleCycle() bool {
	paths := map[string]bool{}
	for _, tree := range oracle.Trees(e.next) {
		var path []int32
		for parent, u := tree.Parents(e.V), e.U; u >= 0; u = parent[u] {
			path = append(path, u)
		}
		paths[fmt.Sprint(path)] = true
	}
	return len(paths) == 1
}

// Basic maintenance mixes old trees with new ones, whose law can only be
// sampled: each of some 600 chances must be within 5 standard errors, which a
// right sampler fails about once in 2,000 seeds.
func TestBSMCarriesTheLaw(t *testing.T) {
	const draws = 20000
	for i, e := range edits(t) {
		if i%11 != 0 {
			continue
		}
		editor, drawn, tree := NewEditor(e.old, 0, Keeps{Cuts: true}), law{}, new(Tree)
		editor.Begin(e.Change, nil)
		draw, kept := editor.DrawHolding, exactLaw(e.old)
		var r float64
		if e.Delta() > 0 {
			r = e.share(e.next)
		} else {
			draw, r = editor.Draw, e.share(e.old)
			kept, _ = e.carry(t, ISM, unchanged)
		}
		for k := range int64(draws) {
			if err := draw(t.Context(), tree, random.New(uint64(i), k)); err != nil {
				t.Fatal(err)
			}
			drawn[fmt.Sprint(tree.Parent)]++
		}
		got := law{}.mix(kept, 1-r).mix(drawn, r)
		for tree, want := range exactLaw(e.next) {
			if math.Abs(got[tree]-want) > 5*math.Sqrt(r*want/draws)+2.0/draws {
				t.Errorf("%+v: tree %s has chance %.5f, want %.5f", e.Change, tree, got[tree], want)
			}
		}
	}
}
