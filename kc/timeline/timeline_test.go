package timeline_test

import (
	"bufio"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/timeline"
)

func pointsOf(t *testing.T, line *timeline.Timeline) (points []timeline.Point) {
	t.Helper()
	for point, err := range line.Points(t.Context(), kc.Options{}) {
		points = append(points, testkit.Must(point, err))
	}
	if len(points) != line.Len() {
		t.Fatalf("%d points for %d windows", len(points), line.Len())
	}
	return points
}

func TestHighSchool(t *testing.T) {
	file := testkit.Must(os.Open(refdata.Path(t, "data/highschool-contacts.csv.gz")))
	defer func() { _ = file.Close() }()
	var c timeline.Contacts
	for lines := bufio.NewScanner(testkit.Must(gzip.NewReader(file))); lines.Scan(); {
		cells := strings.Fields(lines.Text())
		c.Times = append(c.Times, testkit.Must(strconv.ParseFloat(cells[0], 64)))
		c.From, c.To = append(c.From, int32(testkit.Must(strconv.Atoi(cells[1])))), append(c.To, int32(testkit.Must(strconv.Atoi(cells[2]))))
	}
	points := pointsOf(t, testkit.Must(timeline.New(c, timeline.Options{Window: 300, Step: 60})))
	for _, row := range refdata.Table(t, "data/highschool-expected.tsv") {
		p := points[int(row.Number(t, "start")-points[0].Start)/60]
		if p.Start != row.Number(t, "start") || float64(p.Nodes) != row.Number(t, "nodes") || float64(p.Edges) != row.Number(t, "edges") ||
			!(math.Abs(p.Kemeny/row.Number(t, "kemeny")-1) < 1e-10) {
			t.Errorf("%+v, want %v", p, row)
		}
	}
	if night := points[12*60]; !night.Gap {
		t.Errorf("the first night is %+v", night)
	}
}

func TestWindowsMatchAPlainFilter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		c := timeline.Contacts{Times: []float64{-5}, From: []int32{0}, To: []int32{1}}
		for range random.IntN(60) {
			c.Times, c.From, c.To = append(c.Times, float64(random.IntN(40)-5)), append(c.From, random.Int32N(7)), append(c.To, random.Int32N(7))
		}
		o := timeline.Options{Window: float64(1 + random.IntN(12)), Step: float64(1 + random.IntN(6)), Weighted: trial%2 == 0}
		line := testkit.Must(timeline.New(c, o))
		for i, p := range pointsOf(t, line) {
			start := -5 + float64(i)*o.Step
			var from, to []int32
			var weights []float64
			for j, time := range c.Times {
				if start <= time && time < start+o.Window && c.From[j] != c.To[j] {
					from, to = append(from, c.From[j]), append(to, c.To[j])
					if o.Weighted {
						weights = append(weights, 1)
					}
				}
			}
			whole := testkit.Must(graph.FromArrays(7, from, to, weights))
			largest, _ := whole.Largest()
			if want := oracle.Kemeny(largest); p.Start != start || p.Contacts != len(from) || p.Gap != (len(from) == 0) ||
				!(math.Abs(p.Kemeny-want) < 1e-10) || !(math.Abs(p.PerNode*float64(largest.Nodes())-want) < 1e-10) {
				t.Fatalf("trial %d, window %d: %+v, want %v", trial, i, p, want)
			}
			g := testkit.Must(line.Graph(i))
			if g.Edges() != whole.Edges() || g.Nodes() != p.Active {
				t.Fatalf("trial %d, window %d: %d nodes and %d edges for %+v", trial, i, g.Nodes(), g.Edges(), p)
			}
			for e := range g.All() {
				u, _ := whole.Find(g.Name(e.U))
				if v, _ := whole.Find(g.Name(e.V)); whole.Weight(u, v) != e.Weight {
					t.Fatalf("trial %d, window %d: the edge %v is wrong", trial, i, e)
				}
			}
		}
	}
}

func TestDecimalStepsKeepEachContactInItsWindow(t *testing.T) {
	for _, origin := range []int{0, 1385982020} {
		var c timeline.Contacts
		for i := range 100 {
			c.Times = append(c.Times, testkit.Must(strconv.ParseFloat(fmt.Sprintf("%d.%d", origin+i/10, i%10), 64)))
			c.From, c.To = append(c.From, 0), append(c.To, 1)
		}
		points := pointsOf(t, testkit.Must(timeline.New(c, timeline.Options{Window: 0.1})))
		for i, p := range points {
			if p.Contacts != 1 || len(points) != 100 {
				t.Fatalf("window %d of %d: %+v", i, len(points), p)
			}
		}
	}
}

var two = timeline.Contacts{Times: []float64{0, 1000}, From: []int32{0, 1}, To: []int32{1, 2}}

func TestNewRefuses(t *testing.T) {
	one := func(time float64, from, to int32) timeline.Contacts {
		return timeline.Contacts{Names: []string{"a", "b"}, Times: []float64{time}, From: []int32{from}, To: []int32{to}}
	}
	for _, c := range []struct {
		contacts     timeline.Contacts
		window, step float64
		want         string
	}{
		{two, 0, 1, "positive"},
		{two, 1, -1, "positive"},
		{two, math.NaN(), 1, "positive"},
		{two, math.Inf(1), 1, "finite"},
		{two, 1, 1e-9, "take a step above 0.001"},
		{one(1e18, 0, 1), 1, 1, "too coarse"},
		{one(math.NaN(), 0, 1), 1, 1, "times must be finite"},
		{one(0, 0, 2), 1, 1, "each needs one"},
		{one(0, 1, 1), 1, 1, "no contacts"},
		{timeline.Contacts{Times: []float64{1}}, 1, 1, "one length"},
	} {
		if _, err := timeline.New(c.contacts, timeline.Options{Window: c.window, Step: c.step}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if _, err := testkit.Must(timeline.New(two, timeline.Options{Window: 500})).Graph(3); err == nil {
		t.Error("a window past the end has a graph")
	}
}

func TestAGapIsNullInJSON(t *testing.T) {
	for _, p := range pointsOf(t, testkit.Must(timeline.New(two, timeline.Options{Window: 500}))) {
		text := testkit.Must(json.Marshal(p))
		var back timeline.Point
		if err := json.Unmarshal(text, &back); err != nil || back != p || strings.Contains(string(text), `"kemeny":null`) != (p.Start == 500) {
			t.Errorf("%+v is written %s (%v)", p, text, err)
		}
	}
}

func TestPointsStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var errs []error
	for _, err := range testkit.Must(timeline.New(two, timeline.Options{Window: 1})).Points(ctx, kc.Options{}) {
		errs = append(errs, err)
		cancel()
	}
	if len(errs) != 2 || errs[0] != nil || !errors.Is(errs[1], context.Canceled) {
		t.Errorf("got %v", errs)
	}
}
