package effect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Search says which new edges [Suggest] may choose. The zero value asks for one, of weight 1,
// between any two nodes.
type Search struct {
	Edges  int     // how many
	Weight float64 // of each
	// Candidates, if not nil, are the only pairs to choose from, by their nodes' names.
	Candidates [][2]string
	// Within, if positive, is the greatest distance between the ends. It needs X and Y.
	Within float64
	// X and Y are the nodes' coordinates, with NaN for a node that has none. If they are
	// Geographic, they are longitudes and latitudes, and distances are in metres.
	X, Y       []float64
	Geographic bool
}

// Suggestions are new edges that lower κ of the largest component.
type Suggestions struct {
	Top []Suggestion `json:"top"` // in the order in which they were chosen
	// Known says whether Kemeny, which is κ before any of them, is given. It is wherever the graph factors.
	Known  bool     `json:"known"`
	Kemeny float64  `json:"kemeny,omitzero"`
	Notes  []string `json:"notes"`
}

// Suggestion is a new edge between two named nodes.
type Suggestion struct {
	U        string  `json:"u"`
	V        string  `json:"v"`
	Weight   float64 `json:"weight"`
	Delta    float64 `json:"delta"`             // the exact change in κ, once those before it are added
	Distance float64 `json:"distance,omitzero"` // between its ends, if they have coordinates
}

const (
	// factorWork is worth a factor for each suggestion: about a second.
	factorWork = 5e9
	// pricingWork is spent on exact prices for each suggestion, though never on fewer than leastPriced.
	pricingWork = 5e8
	leastPriced = 32
	// mostWeight, against the volume, is about the factor by which a change loses precision.
	mostWeight = 1e4
)

// Suggest chooses new edges one at a time, each the one that it finds to lower κ most. The
// search is a heuristic: the slow modes give every pair a rough price, and the most promising
// get an exact one. On a graph of up to about a hundred nodes all do, but even then another set
// of edges may be better as a whole. It takes no n × n matrix, and runs on a graph of any size.
//
// It stops early if no edge that is left would lower κ.
func Suggest(ctx context.Context, g *graph.Graph, s Search, o Options) (Suggestions, error) {
	if g == nil || g.Nodes() == 0 {
		return Suggestions{}, errNoNodes
	}
	if err := s.validate(g); err != nil {
		return Suggestions{}, err
	}
	largest, nodes := g.Largest()
	allowed, notes, err := newPairs(g, nodes, s)
	if err != nil {
		return Suggestions{}, err
	}
	count := max(s.Edges, 1)
	r := &suggester{Options: o, graph: largest, allowed: allowed, weight: cmp.Or(s.Weight, 1), monitor: task.NewMonitor(ctx, nil), thorough: true}
	found := Suggestions{Top: []Suggestion{}, Notes: append(leftOut(g, largest), notes...)}
	for report := o.reporter(-1); len(found.Top) < count && len(nodes) > 2; {
		report("searching", float64(len(found.Top))/float64(count))
		best, delta, err := r.next(ctx)
		if err != nil {
			return Suggestions{}, err
		}
		if len(found.Top) == 0 {
			found.Known, found.Kemeny = !r.dear, r.kemeny
		}
		if editable.Settled(delta, r.kemeny) >= 0 {
			break
		}
		found.Top = append(found.Top, Suggestion{largest.Name(best.U), largest.Name(best.V), r.weight, delta, allowed.distance(best.U, best.V)})
		if r.graph, err = graph.New(len(nodes), append(slices.Collect(r.graph.All()), best)); err != nil {
			return Suggestions{}, err
		}
	}
	found.Notes = append(found.Notes, r.notes(largest, s, len(found.Top))...)
	return found, nil
}

func (s Search) validate(g *graph.Graph) error {
	switch {
	case s.Edges < 0:
		return fmt.Errorf("the number of edges is %d: ask for 1 or more", s.Edges)
	case !(s.Weight >= 0) || math.IsInf(g.Volume()+float64(2*float64(max(s.Edges, 1))*s.Weight), 0):
		return fmt.Errorf("the weight is %v: weights are strengths, and must be positive and finite", s.Weight)
	case cmp.Or(s.Weight, 1) > mostWeight*g.Volume() && g.Edges() > 0:
		return fmt.Errorf("a new edge of weight %g would far outweigh the whole graph, whose weights add up to %.3g: give a weight like theirs, with --new-weight", cmp.Or(s.Weight, 1), g.Volume()/2)
	case !(s.Within >= 0):
		return fmt.Errorf("the greatest distance is %v: give a positive one, or none", s.Within)
	case s.Within > 0 && s.X == nil:
		return errors.New("a greatest distance needs coordinates, and the graph has none: list the candidates instead")
	case (s.X != nil || s.Y != nil) && (len(s.X) != g.Nodes() || len(s.Y) != g.Nodes()):
		return fmt.Errorf("%d and %d coordinates for %d nodes: give both for each node, or none", len(s.X), len(s.Y), g.Nodes())
	}
	return nil
}

// suggester is a connected graph with the edges that were chosen so far.
type suggester struct {
	Options
	graph   *graph.Graph
	allowed *pairs
	weight  float64
	monitor *task.Monitor

	kemeny   float64 // 0 without a factor
	dear     bool    // to factor
	thorough bool    // every allowed pair has had an exact price
}

// next returns the best new edge that it finds. Its change is 0 if none lowers κ.
func (r *suggester) next(ctx context.Context) (best graph.Edge, delta float64, err error) {
	solver, err := r.newSolver(ctx)
	if err != nil {
		return best, 0, err
	}
	priced := kernel.Lanes
	r.kemeny = solver.Kemeny
	if solver.Exact() {
		priced = max(kernel.Lanes*int(pricingWork/solver.Work()), leastPriced)
	}
	shortlist, all := r.allowed.list(r.graph, priced)
	r.thorough = r.thorough && all
	if !all {
		rough, err := newPrices(ctx, solver, r.weight, r.Options)
		if err != nil {
			return best, 0, err
		}
		if shortlist, err = rough.shortlist(r.monitor, r.allowed, priced); err != nil {
			return best, 0, err
		}
	}
	block := make(kernel.Block, r.graph.Nodes())
	for chunk := range slices.Chunk(shortlist, kernel.Lanes) {
		responses, err := solver.Responses(r.monitor, block, chunk, true)
		if err != nil {
			return best, 0, err
		}
		for i, response := range responses {
			// Of pairs that are alike by symmetry, the first is kept.
			if price := change.EdgeDelta(response, r.weight, solver.Volume); price < delta*(1+1e-10) {
				best, delta = graph.Edge{U: chunk[i].U, V: chunk[i].V, Weight: r.weight}, price
			}
		}
	}
	return best, delta, ctx.Err()
}

func (r *suggester) newSolver(ctx context.Context) (*batch.Solver, error) {
	limits := r.limitsUpTo(factorWork)
	besides := pricesBytes(r.graph)
	if err := batch.Fit(besides, cmp.Or(limits.Bytes, factor.DefaultBytes())); err != nil {
		return nil, err
	}
	if !r.dear {
		solver, err := batch.Factored(ctx, r.graph, limits, nil)
		if r.dear = errors.Is(err, factor.ErrTooDear) && !r.Exact; !r.dear {
			return solver, err
		}
	}
	return batch.Iterated(r.graph, limits, besides)
}

func (r *suggester) notes(g *graph.Graph, s Search, found int) []string {
	notes := []string{"The search is a heuristic: it adds one edge at a time, and tries only the most promising pairs. Each change is exact, but other edges may do better."}
	if r.thorough {
		notes[0] = "The search is a heuristic: each edge is the best of all, given those before it, but another set may do better as a whole."
	}
	if found < max(s.Edges, 1) {
		notes = append(notes, fmt.Sprintf("It stopped at %s, since it found no other that lowers κ.", digits.Counted(found, "edge")))
	}
	if _, _, weights := g.Adjacency(); len(weights) > 0 && s.Weight == 0 && found > 0 {
		notes = append(notes, fmt.Sprintf("Each new edge has the weight 1, and the graph's own weigh from %.3g to %.3g. To choose another, use --new-weight.", slices.Min(weights), slices.Max(weights)))
	}
	return notes
}
