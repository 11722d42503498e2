package track_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

func TestAChainAgainstDenseAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 18))
	for number := range 80 {
		c := oracle.Mixed(random, number)
		draft, d, n := testkit.Must(track.NewChainDraft(c)), oracle.NewDense(c), int32(c.States())
		tracker := testkit.Must(draft.Track(t.Context(), track.Options{Loops: true}))
		for range 30 {
			u, v := random.Int32N(n), random.Int32N(n)
			if u == v && c.Kind() == chain.Rates {
				continue
			}
			update, was, before := track.Update{U: c.Name(u), V: c.Name(v), Weight: 0.1 + random.Float64()}, d.Weights[u][v], tracker.Last().Kemeny
			d.Weights[u][v] += update.Weight
			if was > 0 && random.IntN(4) > 0 {
				update.Remove, update.Weight, d.Weights[u][v] = true, 0, 0
			}
			change := testkit.Must(draft.Preview(t.Context(), update, effect.Options{}))
			step := testkit.Must(tracker.Apply(t.Context(), update))
			sets := d.Largest()
			if len(sets) == 1 && math.Abs(change.Delta-(step.Kemeny-before)) > 1e-7*(before+step.Kemeny) && change.Nodes > int(n)/2 {
				t.Fatalf("chain %d, %+v: the preview gave %+v, and the step went from %v to %v", number, update, change, before, step.Kemeny)
			}
			if random.IntN(6) == 0 {
				step, d.Weights[u][v] = testkit.Must(tracker.Undo(t.Context())), was
			}
			if !step.Exact || !slices.ContainsFunc(d.Largest(), func(set []int32) bool {
				return step.Nodes == len(set) && math.Abs(step.Kemeny-d.Among(set).Kemeny()) <= 1e-7*(1+step.Kemeny)
			}) {
				t.Fatalf("chain %d, %+v: got %v on %d states", number, update, step, step.Nodes)
			}
		}
		tracker.Close()
	}
}

func TestAChainFromAnEstimate(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 19))
	c := oracle.Blocks(random, 3, 200, 0.01)
	tracker := testkit.Must(track.NewChain(t.Context(), c, track.Options{Method: track.Deflated, Confidence: 0.99999}))
	defer tracker.Close()
	for range 12 {
		step := testkit.Must(tracker.Apply(t.Context(), track.Update{U: c.Name(random.Int32N(200)), V: c.Name(200 + random.Int32N(400)), Weight: 0.01}))
		want := testkit.Must(kc.EstimateChain(t.Context(), testkit.Must(tracker.Chain()), kc.Options{Method: kc.Exact})).Kemeny
		if step.Exact || !(step.Low <= want && want <= step.High) {
			t.Fatalf("got %v, want %v", step, want)
		}
	}
}

// Half the updates add an arc between random states, and half remove one.
func BenchmarkTargetChainUpdates(b *testing.B) {
	const count = 200
	c, _ := refdata.Walk(b, "data/directed/chicago.txt.gz", graphio.Options{Directed: true}).Chain.Largest()
	random, arcs := rand.New(rand.NewPCG(25, 20)), slices.Collect(c.All())
	var updates []track.Update
	for _, i := range random.Perm(len(arcs))[:count/2] {
		updates = append(updates, track.Update{Remove: true, U: c.Name(arcs[i].From), V: c.Name(arcs[i].To)},
			track.Update{U: c.Name(random.Int32N(int32(c.States()))), V: c.Name(random.Int32N(int32(c.States()))), Weight: 1})
	}
	seconds := ratio.Fastest(3, func() { testkit.Must(kc.EstimateChain(b.Context(), c, kc.Options{Workers: 1})) }, func() {
		tracker := testkit.Must(track.NewChain(b.Context(), c, track.Options{Workers: 1}))
		defer tracker.Close()
		for _, u := range updates {
			testkit.Must(tracker.Apply(b.Context(), u))
		}
	})
	ratio.Figure("seconds for an update of chicago, with its share of the start", seconds[1]/count)
	ratio.AtLeast("starting over against an update of a tracked chain, chicago", seconds[0]/seconds[1]*count, 5)
}
