package timeline

import (
	"context"
	"strconv"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/track"
)

// follower finds κ of a moving window: afresh, or by a tracker where that is cheaper.
type follower struct {
	*window
	options kc.Options

	tracker *track.Tracker // nil unless it is at the window before
	afford  int            // the updates that cost as much as a fresh answer; 0 if unknown
	judged  int            // the edges of the window that afford was found for
}

// leastEdges is the size of window below which a fresh answer costs next to nothing.
const leastEdges = 2000

// lookAhead is the windows over which a tracker's start must pay for itself.
const lookAhead = 10

// turnover returns the mean number of contacts that enter or leave at each of the
// steps after window i. Near the end, where a tracker would not pay, it is huge.
func (t *Timeline) turnover(i int) int {
	if i+lookAhead >= t.windows {
		return len(t.events)
	}
	_, _, from, to := t.span(i)
	_, _, laterFrom, laterTo := t.span(i + lookAhead)
	return (laterFrom - from + laterTo - to) / lookAhead
}

func (f *follower) measure(ctx context.Context, turnover int) (Point, error) {
	if f.tracker != nil && len(f.changed) <= 2*f.afford && len(f.present) >= leastEdges && 2*len(f.present) > f.judged && len(f.present) < 2*f.judged {
		return f.follow(ctx)
	}
	f.close()
	if len(f.present) == 0 {
		return Point{Gap: true}, nil
	}
	g, err := f.graph()
	if err != nil {
		return Point{}, err
	}
	r, err := kc.Estimate(ctx, g, f.options)
	if err == nil && f.mayFollow(turnover) && 2*r.Nodes > g.Nodes() {
		err = f.considerTracker(ctx, g, r, turnover)
	}
	return Point{
		Kemeny: r.Kemeny, Low: r.Low, High: r.High, PerNode: r.Kemeny / float64(r.Nodes), Method: r.Method,
		Nodes: r.Nodes, Edges: r.Edges, Active: g.Nodes(),
	}, err
}

// mayFollow rules out the options that only an estimate has.
func (f *follower) mayFollow(turnover int) bool {
	o := f.options
	return (o.Method == "" || o.Method == kc.Auto) && !o.Guarantee && o.Samples == 0 && o.Timeout == 0 && o.Root == "" &&
		len(f.present) >= leastEdges && turnover <= mostTurnover
}

// With more than mostTurnover updates between windows, a fresh answer is always cheaper.
const mostTurnover = 100

// On a random graph, about mostUpdates updates of stored trees, with their redraws, cost as
// much as one fresh estimate. On a graph with hubs they cost less.
const mostUpdates = 12

// considerTracker starts a tracker if the coming updates would cost under half as much as fresh answers.
func (f *follower) considerTracker(ctx context.Context, g *graph.Graph, fresh kc.Result, turnover int) (err error) {
	o := track.Options{
		Method: track.Exact, RelativeError: f.options.RelativeError, Confidence: f.options.Confidence,
		Seed: f.options.Seed, Workers: f.options.Workers, Memory: f.options.Memory,
	}
	switch fresh.Method {
	case kc.Exact:
		if f.afford == 0 || 4*max(g.Edges()-f.judged, f.judged-g.Edges()) > f.judged {
			if f.afford, err = exactUpdates(ctx, g, o); err != nil {
				return err
			}
			f.judged = g.Edges()
		}
	case kc.Cut:
		// The tracker stores at least 64 trees, and twice those of an estimate.
		f.afford, f.judged, o.Method = mostUpdates, g.Edges(), track.Balanced
		if int64(max(64, 2*fresh.Samples))*25*int64(fresh.Nodes) > 1<<29 {
			return nil
		}
	default:
		return nil
	}
	if 2*turnover > f.afford {
		return nil
	}
	names := make([]string, g.Nodes())
	for i, u := range f.nodes() {
		names[i] = strconv.Itoa(int(u)) // The contacts' own names need not differ.
	}
	if g, err = g.WithNames(names); err == nil {
		f.tracker, err = track.New(ctx, g, o)
	}
	return err
}

// exactUpdates returns how many updates, at two solves each, cost as much as ordering and factoring the graph.
func exactUpdates(ctx context.Context, g *graph.Graph, o track.Options) (int, error) {
	g, _ = g.Largest()
	plan, err := factor.Analyze(ctx, g, factor.Limits{Bytes: o.Memory}, nil)
	if err != nil {
		return 0, err
	}
	fresh := float64(2000*float64(g.Nodes()+g.Edges())) + plan.Work()
	return 1 + int(fresh/float64(40*plan.Entries()+500*int64(g.Nodes()))), nil
}

// follow makes the additions first, so that the graph does not fall apart on the way.
func (f *follower) follow(ctx context.Context) (Point, error) {
	for _, remove := range []bool{false, true} {
		for _, pair := range f.changed {
			u := track.Update{Remove: remove, U: strconv.Itoa(int(f.pairs[pair][0])), V: strconv.Itoa(int(f.pairs[pair][1]))}
			u.Weight = f.weight(pair) - f.tracker.Weight(u.U, u.V)
			if remove {
				u.Weight = -u.Weight
			}
			if u.Weight <= 0 {
				continue
			}
			if _, err := f.tracker.Apply(ctx, u); err != nil {
				return Point{}, err
			}
		}
	}
	s := f.tracker.Last()
	if 2*s.Nodes <= len(f.degrees) { // Components may tie, and the tracker numbers its nodes otherwise.
		f.close()
		return f.measure(ctx, len(f.events))
	}
	return Point{
		Kemeny: s.Kemeny, Low: s.Low, High: s.High, PerNode: s.Kemeny / float64(s.Nodes),
		Method: map[track.Method]kc.Method{track.Exact: kc.Exact, track.Balanced: kc.Cut}[s.Method],
		Nodes:  s.Nodes, Edges: s.Edges, Active: len(f.degrees),
	}, nil
}

func (f *follower) close() {
	if f.tracker != nil {
		f.tracker.Close()
		f.tracker = nil
	}
}
