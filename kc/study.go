package kc

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Walk is a graph, or a Markov chain or a directed graph. If it has both they are the same
// walk, and a question that has a directed form is asked of the chain. A graphio.Walk converts to it.
type Walk struct {
	Graph *graph.Graph
	Chain *chain.Chain
}

// Study answers questions about one walk, and keeps what they have in common: the largest
// component, the order of elimination, κ and the hitting times. No answer depends on which
// questions came before it. Make one with [NewStudy]. Goroutines may share it.
//
// Of a graph in pieces it uses the largest, and of a directed graph the largest strong
// component, and each answer notes what that leaves out. Any other chain must be irreducible,
// and the error for one that is not names its closed classes.
//
// Every question takes [Options]. Where it has a choice, the Method [Exact] insists on a factor, and
// Samples on sampling; any other Method is only for κ itself. A question names its nodes, as a user would. An answer that covers
// much of the walk has their numbers in it instead: see [Study.Name].
type Study struct {
	given Walk
	// main is the chain if there is one, and plain the undirected graph. Each is made when first needed.
	main, plain func() (*subject, error)

	edits previews
}

// subject is a walk, and the last complete estimate of its κ.
type subject struct {
	*walk.Walk
	last *atomic.Pointer[estimated]
}

// ErrDirected is the error for a question that has no directed form.
var ErrDirected = errors.New("this is defined only for an undirected graph, and not for a chain or a directed graph")

// NewStudy does no work, and leaves any error to the first question.
func NewStudy(w Walk) *Study {
	once := func(open func() (*walk.Walk, error)) func() (*subject, error) {
		return sync.OnceValues(func() (*subject, error) {
			opened, err := open()
			return &subject{opened, new(atomic.Pointer[estimated])}, err
		})
	}
	s := &Study{given: w, plain: once(func() (*walk.Walk, error) {
		if w.Graph == nil && w.Chain != nil {
			return nil, ErrDirected
		}
		return walk.OfGraph(w.Graph)
	})}
	s.main = s.plain
	if w.Chain != nil {
		s.main = once(func() (*walk.Walk, error) { return walk.OfChain(w.Chain) })
	}
	return s
}

// edited is the walk whose edges a question changes. A chain that is a graph too has its edges changed, and not its arcs.
func (s *Study) edited() (*subject, error) {
	if s.given.Graph != nil {
		return s.plain()
	}
	return s.main()
}

// Walk returns what the study was given.
func (s *Study) Walk() Walk { return s.given }

// Name returns the name of a node or a state.
func (s *Study) Name(u int32) string {
	if s.given.Chain != nil {
		return s.given.Chain.Name(u)
	}
	return s.given.Graph.Name(u)
}

// Largest returns a study of just the component that the answers are about. Its nodes are numbered
// from 0, and its answers have no note on what is left out. The two studies share all that they find.
func (s *Study) Largest() (*Study, error) {
	w, err := s.main()
	if err != nil {
		return nil, err
	}
	if w.Notes == nil {
		return s, nil
	}
	part := &Study{given: Walk{Chain: w.Chain}, main: w.alone(), plain: s.plain}
	if plain, err := s.plain(); err == nil {
		part.given.Graph, part.plain = plain.Graph, plain.alone()
	}
	return part, nil
}

func (w *subject) alone() func() (*subject, error) {
	alone := &subject{w.Alone(), w.last}
	return func() (*subject, error) { return alone, nil }
}

// Components returns the number of a graph's components, or of a chain's strong components.
func (s *Study) Components() int {
	if c := s.given.Chain; c != nil {
		_, sizes := c.Components()
		return len(sizes)
	}
	w, err := s.plain()
	if err != nil {
		return 0
	}
	return w.Components
}

// ask opens the walk, checks the options and applies their timeout, and then calls answer.
func ask[T any](ctx context.Context, open func() (*subject, error), o Options, answer func(context.Context, *subject, walk.Effort) (T, error)) (T, error) {
	var nothing T
	w, err := open()
	if err := cmp.Or(err, o.Validate()); err != nil {
		return nothing, err
	}
	ctx, cancel := sampling.Derive(ctx, o.Timeout)
	defer cancel()
	effort := o.effort()
	found, err := answer(ctx, w, effort)
	if err != nil && errors.Is(err, ctx.Err()) && !errors.As(err, new(*stoppedError)) {
		err = &stoppedError{cmp.Or(effort.Timer.Phase, "preparing"), "an answer", ctx.Err()}
	}
	if err != nil {
		return nothing, err
	}
	return found, nil
}

func (o Options) effort() walk.Effort {
	r := &run{Options: o.withDefaults()}
	return walk.Effort{
		Limits: factor.Limits{Bytes: r.Memory, Workers: r.goroutines()},
		Exact:  o.Method == Exact, Samples: o.Samples, Seed: o.Seed, Report: r.report, Timer: &r.timer,
	}
}

// leftOut is the note on the other components that the answers about edges have.
func (s *Study) leftOut(w *subject) []string {
	whole := s.given.Graph
	return editable.LeftOut(network.Size{Nodes: whole.Nodes(), Edges: whole.Edges()}, network.Size{Nodes: w.Graph.Nodes(), Edges: w.Graph.Edges()})
}
