package timeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
)

// crowd has one contact at each whole time, among so many nodes.
func crowd(nodes int32, count int) (c Contacts) {
	source := rand.New(rand.NewPCG(1, 1))
	for i := range count {
		c.Times, c.From, c.To = append(c.Times, float64(i)), append(c.From, source.Int32N(nodes)), append(c.To, source.Int32N(nodes))
	}
	return c
}

// A sampled point must be within twice its interval, which is four standard errors.
func TestATrackerFollowsLargeWindowsThatOverlap(t *testing.T) {
	for want, size := range map[kc.Method][2]int{kc.Exact: {1500, 3000}, kc.Cut: {2800, 17_000}} {
		line := testkit.Must(New(crowd(int32(size[0]), size[1]+100), Options{Window: float64(size[1]), Step: 1, Weighted: want == kc.Exact}))
		fresh, i := 0, 0
		options := kc.Options{Progress: func(p kc.Progress) { fresh += strings.Count(p.Phase, "preparing") * int(1-math.Ceil(p.Fraction)) }}
		for got, err := range line.Points(t.Context(), options) {
			if i%15 == 0 {
				g := testkit.Must(line.Graph(i))
				exact := testkit.Must(kc.Estimate(t.Context(), g, kc.Options{Method: kc.Exact}))
				if err != nil || got.Method != want || got.Nodes != exact.Nodes || got.Edges != exact.Edges || got.Active != g.Nodes() ||
					!(math.Abs(got.Kemeny-exact.Kemeny) <= 2*(got.High-got.Kemeny)+1e-9*exact.Kemeny) {
					t.Fatalf("window %d is %+v (%v), want %+v", i, got, err, exact)
				}
			}
			if i++; i > 45 {
				break
			}
		}
		if fresh == 0 || fresh > 5 {
			t.Errorf("%s: %d fresh estimates began in 46 windows", want, fresh)
		}
	}
}

func TestAJumpOfTheLargestComponentIsMarked(t *testing.T) {
	var c Contacts
	for window, nodes := range []int32{10, 12, 30, 28, 3, 0, 20, 2} {
		for u := int32(1); u < nodes; u++ {
			c.Times, c.From, c.To = append(c.Times, float64(window)), append(c.From, 0), append(c.To, u)
		}
	}
	var jumps []float64
	for point, err := range testkit.Must(New(c, Options{Window: 1})).Points(t.Context(), kc.Options{}) {
		if err == nil && point.Jump {
			jumps = append(jumps, point.Start)
		}
	}
	if !slices.Equal(jumps, []float64{2, 4, 7}) {
		t.Errorf("the jumps are at %v", jumps)
	}
}

// A timeout that never comes keeps the tracker out.
func BenchmarkTargetTimeline(b *testing.B) {
	for _, c := range []struct{ nodes, window, step int }{{1500, 3000, 1}, {1500, 3000, 4}, {5000, 9000, 2}, {5000, 9000, 10}, {20_000, 100_000, 3}, {20_000, 100_000, 14}} {
		line := testkit.Must(New(crowd(int32(c.nodes), c.window+100*c.step), Options{Window: float64(c.window), Step: float64(c.step)}))
		first100 := func(o kc.Options) func() {
			return func() {
				count := 0
				for _, err := range line.Points(b.Context(), o) {
					if count++; testkit.Must(count, err) == 100 {
						break
					}
				}
			}
		}
		seconds := ratio.Fastest(1, first100(kc.Options{Workers: 1, Timeout: time.Hour}), first100(kc.Options{Workers: 1}))
		ratio.Figure(fmt.Sprintf("100 windows of %d contacts, %d apart: afresh over followed", c.window, c.step), seconds[0]/seconds[1])
	}
}
