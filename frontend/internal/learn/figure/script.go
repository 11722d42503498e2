package figure

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// A film is made on the page's one thread, so its work is bounded: so many steps
// of random walk, and so many trees listed before a sample must do.
const (
	stepBudget = 600_000
	treeLimit  = 300
	treeSample = 24
)

// script is a film being written, and what its figure writes it from.
type script struct {
	Film
	sketch sketch.Sketch
	graph  *graph.Graph
	tracer *trace.Tracer
	root   int32
	volume float64
	kemeny float64
	posted bool // a poster is chosen
}

func newScript(s sketch.Sketch, choice Choice) (*script, error) {
	g, err := s.Graph()
	if err != nil {
		return nil, err
	}
	if choice.Root < 1 || choice.Root > g.Nodes() {
		choice.Root = 1
	}
	sc := &script{Film: Film{Choice: choice}, sketch: s, graph: g, volume: g.Volume()}
	if err := sc.retrace(int32(choice.Root-1), stepBudget); err != nil {
		return nil, err
	}
	sc.kemeny, err = sc.tracer.Kemeny()
	return sc, err
}

// retrace starts the tracer over, with another root or budget.
func (s *script) retrace(root int32, steps int) (err error) {
	s.root = root
	s.tracer, err = trace.New(s.graph, trace.Options{Root: root, Seed: uint64(s.Choice.Seed), Steps: steps})
	return err
}

// add appends a frame, which is drawn only when it is shown.
func (s *script) add(hold time.Duration, frame func(hover int) Frame) {
	s.shots = append(s.shots, shot{hold, frame})
}

// still appends a frame that does not answer to the pointer.
func (s *script) still(hold time.Duration, caption string, panels func() []draw.Panel) {
	s.add(hold, func(int) Frame { return Frame{caption, panels()} })
}

// single appends such a frame of one panel.
func (s *script) single(hold time.Duration, caption string, panel func() draw.Panel) {
	s.still(hold, caption, func() []draw.Panel { return []draw.Panel{panel()} })
}

// tagDegrees writes each node's degree beside it.
func (s *script) tagDegrees(scene *draw.Scene) {
	for u := range int32(s.graph.Nodes()) {
		scene.Tag(u, "strong degree", draw.Short(s.graph.Degree(u)))
	}
}

// poster makes the frame last added the film's poster.
func (s *script) poster() { s.Poster, s.posted = len(s.shots)-1, true }

func frame(caption string, panels ...draw.Panel) Frame { return Frame{caption, panels} }

// census lists the trees and forests, and tells the reader if it is a sample.
func (s *script) census(limit int) (trace.Census, error) {
	census, err := s.tracer.Census(limit, treeSample)
	if census.Sampled {
		s.Notice = fmt.Sprintf("This graph has more than %d spanning trees, too many to show, so the figure uses a random sample.", limit)
	}
	return census, err
}

// chooseNode returns the reader's node, or else one farthest from the root.
func (s *script) chooseNode() int32 {
	if n := s.Choice.Node; n < 1 || n > s.graph.Nodes() || n == s.Choice.Root {
		farthest, _ := deepest(s.tracer.Reference())
		s.Choice.Node = int(farthest) + 1
	}
	return int32(s.Choice.Node - 1)
}

// deepest returns the first of a tree's nodes that are farthest from the root.
func deepest(tree trace.Tree) (node int32, depth int) {
	for u := range int32(len(tree.Parents())) {
		if d := len(tree.Path(u)) - 1; d > depth {
			node, depth = u, d
		}
	}
	return node, depth
}

// chooseTree returns the reader's tree, or else the first of most interest.
func (s *script) chooseTree(interest func(trace.Tree) int) (trace.Tree, error) {
	census, err := s.census(treeLimit)
	if err != nil {
		return trace.Tree{}, err
	}
	s.Trees = len(census.Trees)
	if s.Choice.Tree < 1 || s.Choice.Tree > s.Trees {
		most := math.MinInt
		for i, tree := range census.Trees {
			if score := interest(tree); score > most {
				s.Choice.Tree, most = i+1, score
			}
		}
	}
	return census.Trees[s.Choice.Tree-1], nil
}

// treeTitle names the chosen tree.
func (s *script) treeTitle() string { return fmt.Sprintf("Tree %d of %d", s.Choice.Tree, s.Trees) }

// repeat runs a random experiment count times, or as often as the budget of
// steps allows, and returns how often that was. Not even once is an error.
func (s *script) repeat(count int, thing string, run func() error) (int, error) {
	for done := range count {
		if err := run(); err != nil {
			if done == 0 {
				return 0, err
			}
			s.Notice = "Walks on this graph are long, so the figure stops after " + widget.Plural(done, thing) + "."
			return done, nil
		}
	}
	return count, nil
}

// score returns the line under a tree's terms, whose sum is f once it is complete.
func (s *script) score(sum float64, complete bool) *svg.Element {
	name := "so far"
	if complete {
		name = "f"
	}
	sum = denoise(sum, s.kemeny)
	return draw.Total(name, sum*s.volume, draw.Number(s.volume), sum)
}

// denoise returns 0 for what rounding leaves of terms of the given size that cancel.
func denoise(x, size float64) float64 {
	if math.Abs(x) < 1e-10*size {
		return 0
	}
	return x
}

// milestones returns 1, 2, 3, … and then ever larger round numbers, ending with last.
func milestones(last int) []int {
	counts := []int{1, 2, 3, 4, 5, 6, 7, 8, 9}
	for scale := 1; scale*10 < last; scale *= 10 {
		for _, count := range []int{10, 12, 15, 20, 25, 30, 40, 50, 60, 80} {
			counts = append(counts, count*scale)
		}
	}
	return append(slices.DeleteFunc(counts, func(count int) bool { return count >= last }), last)
}

// withMean appends the mean of the values so far and one more.
func withMean(means []float64, value float64) []float64 {
	if n := len(means); n > 0 {
		value = means[n-1] + (value-means[n-1])/float64(n+1)
	}
	return append(means, value)
}

// hovered returns the item under the pointer if it is one of count, and else the usual one.
func hovered(hover, count, usual int) int {
	if hover >= 0 && hover < count {
		return hover
	}
	return usual
}
