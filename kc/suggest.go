package kc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/suggest"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Search says which new edges [Study.Suggest] may choose. The zero value asks for one, of weight 1,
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

// mostWeight, against the volume, is about the factor by which a change loses precision.
const mostWeight = 1e4

// Suggest chooses new edges one at a time, each the one that it finds to lower κ most. The
// search is a heuristic: the slow modes give every pair a rough price, and the most promising
// get an exact one. On a graph of up to about a hundred nodes all do, but even then another set
// of edges may be better as a whole. It takes no n × n matrix, and runs on a graph of any size.
//
// In a chain the edges are arcs from U to V, and their weight is in the chain's own units. Two solves price all the arcs from one
// state, so every pair is tried on about a thousand states. Beyond that, samples choose the sources.
//
// It stops early if no edge that is left would lower κ.
func (s *Study) Suggest(ctx context.Context, search Search, o Options) (Suggestions, error) {
	return ask(ctx, s.edited, o, func(ctx context.Context, w *subject, e walk.Effort) (Suggestions, error) {
		whole, nodes, weights, notes := s.editedWhole(w)
		if err := search.validate(nodes, weights, w.Chain != nil); err != nil {
			return Suggestions{}, err
		}
		allowed := suggest.Allowed{Candidates: search.Candidates, Within: search.Within, X: search.X, Y: search.Y, Geographic: search.Geographic}
		r, unfit, err := suggest.New(ctx, whole, nodes, w.Walk, allowed, cmp.Or(search.Weight, 1), e)
		if err != nil {
			return Suggestions{}, err
		}
		found := Suggestions{Top: []Suggestion{}, Notes: append(notes, unfit...)}
		for count := max(search.Edges, 1); len(found.Top) < count && len(w.Nodes) > 2; {
			e.Report("searching", float64(len(found.Top))/float64(count))
			best, delta, err := r.Next(ctx)
			if err != nil {
				return Suggestions{}, err
			}
			if len(found.Top) == 0 {
				found.Known, found.Kemeny = !r.Dear, r.Kemeny
			}
			if editable.Settled(delta, r.Kemeny) >= 0 {
				break
			}
			found.Top = append(found.Top, Suggestion{s.Name(w.Nodes[best.U]), s.Name(w.Nodes[best.V]), best.Weight, delta, r.Distance(best)})
		}
		found.Notes = append(found.Notes, search.notes(weights, len(found.Top), r.Thorough)...)
		return found, nil
	})
}

// weighing sums up the weights of a graph, as its degrees count them, or of a chain.
type weighing struct{ volume, least, most float64 }

// editedWhole returns the graph or the chain that w is a component of, with the note on the rest.
func (s *Study) editedWhole(w *subject) (whole suggest.Whole, nodes int, weights weighing, notes []string) {
	if w.Chain == nil {
		weights = weighing{s.given.Graph.Volume(), 1, 1}
		if _, _, all := w.Graph.Adjacency(); len(all) > 0 {
			weights.least, weights.most = slices.Min(all), slices.Max(all)
		}
		return s.given.Graph, s.given.Graph.Nodes(), weights, s.leftOut(w)
	}
	weights.least = math.Inf(1)
	for a := range w.Chain.All() {
		weights = weighing{weights.volume + a.Weight, min(weights.least, a.Weight), max(weights.most, a.Weight)}
	}
	return s.given.Chain, s.given.Chain.States(), weights, append([]string{}, w.Notes...)
}

func (s Search) validate(nodes int, w weighing, directed bool) error {
	total := w.volume
	if !directed {
		total /= 2
	}
	switch {
	case s.Edges < 0:
		return fmt.Errorf("the number of edges is %d: ask for 1 or more", s.Edges)
	case !(s.Weight >= 0) || math.IsInf(w.volume+float64(2*float64(max(s.Edges, 1))*s.Weight), 0):
		return fmt.Errorf("the weight is %v: weights are strengths, and must be positive and finite", s.Weight)
	case cmp.Or(s.Weight, 1) > mostWeight*w.volume && w.volume > 0:
		return remedy.Errorf("a new edge of weight %g would far outweigh the whole graph, whose weights add up to %.3g: give a weight like theirs, with %s", cmp.Or(s.Weight, 1), total, remedy.Name("new_weight"))
	case !(s.Within >= 0):
		return fmt.Errorf("the greatest distance is %v: give a positive one, or none", s.Within)
	case s.Within > 0 && s.X == nil:
		return errors.New("a greatest distance needs coordinates, and the graph has none: list the candidates instead")
	case (s.X != nil || s.Y != nil) && (len(s.X) != nodes || len(s.Y) != nodes):
		return fmt.Errorf("%d and %d coordinates for %d nodes: give both for each node, or none", len(s.X), len(s.Y), nodes)
	}
	return nil
}

func (s Search) notes(w weighing, found int, thorough bool) []string {
	notes := []string{"The search is a heuristic: it adds one edge at a time, and tries only the most promising pairs. Each change is exact, but other edges may do better."}
	if thorough {
		notes[0] = "The search is a heuristic: each edge is the best of all, given those before it, but another set may do better as a whole."
	}
	if found < max(s.Edges, 1) {
		notes = append(notes, fmt.Sprintf("It stopped at %s, since it found no other that lowers κ.", digits.Counted(found, "edge")))
	}
	if (w.least != 1 || w.most != 1) && s.Weight == 0 && found > 0 {
		notes = append(notes, fmt.Sprintf("Each new edge has the weight 1, and the graph's own weigh from %.3g to %.3g. %s", w.least, w.most, remedy.OtherWeight))
	}
	return notes
}
