package kc

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Trees shows the sampling at work, on a graph of any size. Tree i is the one that [Cut] and [TTF] score as
// their sample i, with the same seed and root. Its nodes are those of [Trees.Graph]. It is for one goroutine at a time.
type Trees struct {
	run    *run
	core   *core.Lifted
	walker *tree.Walker
	cut    *score.Cut // of the whole graph
	fixed  []int32
	sums   sums
}

// ErrIrreversible is the error for a question that needs spanning trees, which only a reversible walk has.
var ErrIrreversible = errors.New("the chain is not reversible, so it is no walk on an undirected graph, and has no spanning trees to draw")

// Trees uses the options' Seed, Root, Reference, Confidence, Workers, Memory and Remote.
func (s *Study) Trees(ctx context.Context, o Options) (*Trees, error) {
	return ask(ctx, s.main, o, func(ctx context.Context, w *subject, _ walk.Effort) (*Trees, error) {
		r := &run{Options: o.withDefaults(), walk: w.Walk, graph: w.Graph}
		switch {
		case len(w.Nodes) == 1:
			return nil, errors.New("a tree needs two nodes that are joined")
		case r.graph == nil:
			return nil, ErrIrreversible
		}
		if err := r.findRoot(); err != nil {
			return nil, err
		}
		lifted, err := core.NewLifted(ctx, r.graph, r.root)
		if err != nil {
			return nil, err
		}
		r.core = lifted.Core
		reference, err := referenceTree(ctx, &job{Seed: r.Seed, Root: r.core.Root(), Reference: r.Reference, core: r.core})
		if err != nil {
			return nil, err
		}
		return &Trees{run: r, core: lifted, walker: r.core.WalkTable().NewWalker(), cut: score.NewCut(r.graph), fixed: lifted.Parents(reference, r.core.Nodes())}, nil
	})
}

// Graph returns the largest component or, for a reversible chain, the graph of its flows.
func (t *Trees) Graph() *graph.Graph { return t.run.graph }

// Root returns that of every tree.
func (t *Trees) Root() int32 { return t.run.root }

// mostSteps is some seconds of walking.
const mostSteps = 1 << 28

var errLongWalk = errors.New("one tree takes too many steps here, since heavy edges hold the walk for ages: make the weights more even")

// walkTo starts a tree, and takes at most so many steps of it.
func (t *Trees) walkTo(ctx context.Context, index, steps int) error {
	if index < 0 {
		return fmt.Errorf("there is no tree %d: they are numbered from 0", index)
	}
	w := t.walker
	for w.Begin(random.New(t.run.Seed, int64(index))); !w.Done() && int(w.Steps()) < steps; {
		if err := ctx.Err(); err != nil {
			return err
		}
		w.Advance(min(tree.StepsPerPoll, steps-int(w.Steps())))
	}
	return nil
}

func (t *Trees) draw(ctx context.Context, index int) (parents []int32, err error) {
	if err := t.walkTo(ctx, index, mostSteps); err != nil {
		return nil, err
	}
	if !t.walker.Done() {
		return nil, errLongWalk
	}
	return t.core.Parents(t.walker.Tree(), t.walker.Size()), nil
}

// Growth is a moment of Wilson's algorithm. Every tree has every bridge, so the walk takes no step on one.
type Growth struct {
	Parents []int32      // of the tree so far; −1 at the root and outside it
	Walk    []graph.Edge // the present walk with its loops erased, each step from U to V
	Recent  []graph.Edge // the last steps, erased or not
}

// Grow returns a tree after so many steps, and lists the recent ones among them.
func (t *Trees) Grow(ctx context.Context, index, steps, recent int) (g Growth, err error) {
	if err := t.walkTo(ctx, index, steps-max(recent, 0)); err != nil {
		return g, err
	}
	w := t.walker
	next := w.Tree().Parent
	for !w.Done() && int(w.Steps()) < steps {
		from := w.At()
		w.Advance(1)
		g.Recent = append(g.Recent, t.core.Step(from, next[from]))
	}
	for a := w.Start(); !w.Done() && a != w.At(); a = next[a] {
		g.Walk = append(g.Walk, t.core.Step(a, next[a]))
	}
	g.Parents = t.core.Parents(w.Tree(), w.Size())
	return g, nil
}

// SpanningTree has, for each node, what cutting the edge to its parent gives.
type SpanningTree struct {
	Steps   int       // that it took to grow
	Parents []int32   // −1 at the root
	Volumes []float64 // of the side that is parted from the root
	Across  []float64 // the weight of the graph's edges between the sides
	Terms   []float64 // their sum is the tree's score by [Cut]

	trees *Trees
	order []int32
}

// Draw returns a whole tree.
func (t *Trees) Draw(ctx context.Context, index int) (*SpanningTree, error) {
	parents, err := t.draw(ctx, index)
	if err != nil {
		return nil, err
	}
	s := t.measure(parents)
	s.Steps = int(t.walker.Steps())
	return s, nil
}

func (t *Trees) measure(parents []int32) *SpanningTree {
	rooted, n := tree.FromParents(parents), len(parents)
	s := &SpanningTree{Parents: parents, Volumes: make([]float64, n), Across: make([]float64, n), Terms: make([]float64, n), trees: t, order: rooted.Order}
	t.cut.Score(rooted)
	for v := range int32(n) {
		s.Volumes[v], s.Across[v], s.Terms[v] = t.cut.Volume(v), t.cut.Weight(v), t.cut.Term(v)*t.run.walk.Step
	}
	return s
}

// Far marks the nodes that cutting the edge above v parts from the root.
func (s *SpanningTree) Far(v int32) []bool { return below(s.Parents, s.order, v) }

func below(parents, order []int32, v int32) []bool {
	far := make([]bool, len(parents))
	for _, u := range order[1:] {
		far[u] = u == v || far[parents[u]]
	}
	return far
}

// Paths are a node's two ways to the root.
type Paths struct {
	Own, Fixed []int32 // from the node: in the tree, and in the reference tree
	// Signs has one for each edge of Own: 1 if Fixed crosses it the same way, −1 if the other way, and else 0.
	Signs []int
	Term  float64 // those of all nodes add up to the tree's score by [TTF]
}

// Paths maps the tree to the forests that it counts for one node.
func (s *SpanningTree) Paths(u int32) Paths {
	climb := func(parents []int32) (path []int32) {
		for v := u; v >= 0; v = parents[v] {
			path = append(path, v)
		}
		return path
	}
	g, fixed := s.trees.Graph(), s.trees.fixed
	p, volume := Paths{Own: climb(s.Parents), Fixed: climb(fixed)}, g.Volume()
	onFixed := slices.Sorted(slices.Values(p.Fixed))
	for i, above := range p.Own[1:] {
		v, sign := p.Own[i], 0
		if _, found := slices.BinarySearch(onFixed, v); found && fixed[v] == above {
			sign = 1
		} else if _, found := slices.BinarySearch(onFixed, above); found && fixed[above] == v {
			sign = -1
		}
		p.Signs = append(p.Signs, sign)
		p.Term += float64(float64(sign) * (g.Degree(u) / g.Weight(v, above)) * ((volume - s.Volumes[v]) / volume) * s.trees.run.walk.Step)
	}
	return p
}
