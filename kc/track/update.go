package track

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
)

// Update changes the edge between two nodes, given by name, or in a chain the arc from U to V.
//
//	Update{U: u, V: v}                           adds an edge of weight 1, unless there is one
//	Update{U: u, V: v, Weight: w}                adds w to the weight, or makes the edge
//	Update{U: u, V: v, Remove: true}             removes the edge
//	Update{U: u, V: v, Remove: true, Weight: w}  takes w from its weight
//
// An addition may name nodes that the graph does not have yet.
type Update struct {
	Remove bool    `json:"remove,omitempty"`
	U      string  `json:"u"`
	V      string  `json:"v"`
	Weight float64 `json:"weight,omitempty"`
}

// Edit returns g as it is after the updates, loops included, and computes
// nothing. Its nodes are as [Tracker.Graph] has them.
func Edit(g *graph.Graph, updates []Update) (*graph.Graph, error) {
	draft, err := NewDraft(g)
	if err != nil {
		return nil, err
	}
	for i, u := range updates {
		if err := draft.Apply(u); err != nil {
			return nil, fmt.Errorf("update %d: %w", i+1, err)
		}
	}
	return draft.Graph()
}

// ErrRefused is wrapped by the error for an update that makes no sense on the
// graph, such as the removal of an edge that is not there.
var ErrRefused = errors.New("update refused")

// refusal is an ErrRefused that reads as its cause alone.
type refusal string

func (r refusal) Error() string { return string(r) }
func (r refusal) Unwrap() error { return ErrRefused }

func refuse(format string, args ...any) error { return refusal(fmt.Sprintf(format, args...)) }

// weights returns the weight of an update's edge before and after it. A new loop
// is skipped, unless loops are wanted.
func weights(g edited, u Update, loops bool) (before, after float64, err error) {
	before = g.Weight(u.U, u.V)
	switch {
	case u.U == "" || u.V == "":
		return 0, 0, refuse("a node has no name: give both ends of the edge")
	case !(u.Weight >= 0) || math.IsInf(u.Weight, 0):
		return 0, 0, refuse("the weight %v for %q and %q is no strength: give a positive, finite number", u.Weight, u.U, u.V)
	case u.U == u.V && kindOf(g) == chain.Rates:
		return 0, 0, refuse("a state has no rate to itself: name two different ones")
	case u.U == u.V && before == 0 && !loops && kindOf(g) != chain.Steps:
		return 0, 0, nil
	case u.Remove:
		after, err = lowered(g, u, before)
		return before, after, err
	case u.Weight == 0:
		return before, cmp.Or(before, 1), nil
	case math.IsInf(g.Volume()+2*u.Weight, 0):
		return 0, 0, refuse("with the weight %v the weights add up to more than a float64 holds: divide them all by one number", u.Weight)
	}
	return before, before + u.Weight, nil
}

func lowered(g edited, u Update, before float64) (float64, error) {
	for _, name := range []string{u.U, u.V} {
		if _, known := g.Find(name); !known {
			return 0, refuse("there is no node %q, so no edge at it to remove", name)
		}
	}
	switch {
	case before == 0:
		return 0, refuse("there is no %s to remove", link(g, u))
	case u.Weight == 0 || math.Abs(u.Weight-before) <= editable.SameWeight*before:
		return 0, nil
	case u.Weight > before:
		return 0, refuse("the %s weighs only %v, so %v can't be taken from it: give no weight to remove it", link(g, u), before, u.Weight)
	}
	return before - u.Weight, nil
}

func link(g edited, u Update) string {
	if kindOf(g) != "" {
		return fmt.Sprintf("arc from %q to %q", u.U, u.V)
	}
	return fmt.Sprintf("edge between %q and %q", u.U, u.V)
}

// whyIdle explains an update that leaves its edge at the given weight.
func whyIdle(u Update, weight float64) string {
	switch {
	case weight == 0:
		return fmt.Sprintf("The loop at %q was skipped, as loops are unless they are asked for.", u.U)
	case u.Weight == 0:
		return fmt.Sprintf("%q and %q are joined already, so nothing changed. To strengthen the edge, give a weight.", u.U, u.V)
	}
	return fmt.Sprintf("The weight %v is lost in rounding beside the edge's %v, so nothing changed.", u.Weight, weight)
}
