package effect

import (
	"context"
	"time"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// scores has what the exact value of any edge of a connected graph needs.
type scores struct {
	*change.Removals
	graph   *graph.Graph
	bridges bridges
	report  task.Progress
}

func score(ctx context.Context, g *graph.Graph, limits factor.Limits, o Options) (*scores, error) {
	plan, err := factor.Analyze(ctx, g, limits, o.reporter(-1))
	if err != nil {
		return nil, err
	}
	removals, err := change.NewRemovals(ctx, plan, o.reporter(plan.ResponseSeconds()))
	if err != nil {
		return nil, err
	}
	return &scores{removals, g, findBridges(g, removals.TimeToRoot), o.reporter(-1)}, nil
}

// pollEvery is a few milliseconds' worth of edges.
const pollEvery = 1 << 14

// each visits every edge in order. A steep one is too strong for the formulas, so its values
// take a factor each. Those are reported as the phase "refining".
func (s *scores) each(ctx context.Context, visit func(e graph.Edge, cutOff int, steep bool) error) error {
	var reported time.Time
	done, count := 0, s.graph.Edges()
	for e := range s.graph.All() {
		if done++; done%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		cutOff := s.bridges.cutOff(e)
		steep := cutOff == 0 && s.Steep(e)
		if steep && time.Since(reported) > time.Second/20 {
			s.report("refining", float64(done-1)/float64(count))
			reported = time.Now()
		}
		if err := visit(e, cutOff, steep); err != nil {
			return err
		}
	}
	return nil
}

func (s *scores) centrality(ctx context.Context, e graph.Edge, steep bool) (value float64, err error) {
	switch near, far, bridge := s.bridges.ends(e); {
	case e.U == e.V:
	case bridge:
		value = s.bridges.centrality(far, e.Weight, s.Hitting(near))
	case steep:
		value, err = s.Afresh(ctx, e, graph.Edge{U: e.U, V: e.U, Weight: e.Weight}, graph.Edge{U: e.V, V: e.V, Weight: e.Weight})
	default:
		value = change.Centrality(s.Edge(e.U, e.V), e.Weight)
	}
	return max(value, 0), err
}
