package hitting_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/hitting"
)

func TestTimesAgreeWithFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 6))
	for i := range 60 {
		n := 2 + random.IntN(6)
		c := oracle.Strong(random, []chain.Kind{chain.Steps, chain.Rates}[i%2], n, random.IntN(2*n), float64(i/2))
		want := oracle.NewRational(c)
		ranking := testkit.Must(hitting.States(t.Context(), c, hitting.Options{}))
		for k, s := range ranking.Top {
			v := testkit.Must(strconv.Atoi(s.Name))
			if !testkit.Near(s.Stationary/want.Stationary[v], 1, 1e-12) || !testkit.Near(s.Hitting/want.Hitting[v], 1, 1e-9) || k > 0 && s.Hitting < ranking.Top[k-1].Hitting {
				t.Errorf("chain %d: got %+v, want %v and %v", i, s, want.Stationary[v], want.Hitting[v])
			}
		}
		_, times, err := hitting.Table(t.Context(), c)
		if err != nil || !slices.EqualFunc(slices.Concat(times...), slices.Concat(want.Times...), func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*b }) {
			t.Errorf("chain %d: got %v and %v, want %v", i, times, err, want.Times)
		}
		if got := testkit.Must(hitting.Time(t.Context(), c, "1", "0", hitting.Options{})); !testkit.Near(got.Time/want.Times[1][0], 1, 1e-12) {
			t.Errorf("chain %d: from 1 to 0 takes %v, want %v", i, got.Time, want.Times[1][0])
		}
	}
}

func TestAPathIsCrossedInTheSquareOfItsLength(t *testing.T) {
	if got := testkit.Must(hitting.Time(t.Context(), chain.FromGraph(graph.Path(301)), "0", "300", hitting.Options{})); !testkit.Near(got.Time, 300*300, 1e-12) {
		t.Error(got)
	}
}

func TestWithNoRoomForAFactorTheTimesComeFromIteration(t *testing.T) {
	c := oracle.Strong(rand.New(rand.NewPCG(15, 7)), chain.Steps, 600, 3000, 1)
	want := testkit.Must(hitting.Time(t.Context(), c, "3", "4", hitting.Options{Exact: true}))
	if _, err := hitting.Time(t.Context(), c, "3", "4", hitting.Options{Exact: true, Memory: 1000}); err == nil {
		t.Fatal("a factor fits, so this tests nothing")
	}
	if got := testkit.Must(hitting.Time(t.Context(), c, "3", "4", hitting.Options{Memory: 1000})); !testkit.Near(got.Time, want.Time, 1e-7) {
		t.Errorf("got %v, want %v", got, want)
	}
	exact, held := map[string]hitting.State{}, 0
	for _, s := range testkit.Must(hitting.States(t.Context(), c, hitting.Options{Exact: true})).Top {
		exact[s.Name] = s
	}
	sampled := testkit.Must(hitting.States(t.Context(), c, hitting.Options{Memory: 1000}))
	for _, s := range sampled.Top {
		if !testkit.Near(s.Stationary/exact[s.Name].Stationary, 1, 1e-6) {
			t.Errorf("got %+v, want %+v", s, exact[s.Name])
		}
		if s.Low <= exact[s.Name].Hitting && exact[s.Name].Hitting <= s.High {
			held++
		}
	}
	if sampled.Exact || held < 558 || held == 600 {
		t.Errorf("%d of 600 intervals hold", held)
	}
}

func TestATimeTooLongForAFloat64IsNoNumber(t *testing.T) {
	c := testkit.Must(chain.FromMatrix(chain.Steps, [][]float64{{1, 1e-200, 0}, {1, 0, 1e-200}, {1, 0, 0}}))
	text := testkit.Must(json.Marshal(testkit.Must(hitting.States(t.Context(), c, hitting.Options{}))))
	if !strings.Contains(string(text), `"name":"2","stationary":0,"hitting":null`) {
		t.Errorf("got %s", text)
	}
	if _, err := hitting.Time(t.Context(), c, "0", "2", hitting.Options{}); err == nil || !strings.Contains(err.Error(), "too long") {
		t.Error(err)
	}
}

func TestAStateThatCannotBeUsedIsNamed(t *testing.T) {
	c := testkit.Must(chain.FromMatrix(chain.Directed, [][]float64{{0, 1, 1}, {1, 0, 0}, {0, 0, 0}}))
	for name, want := range map[string]string{"2": `"2" is outside`, "x": `no node or state "x"`} {
		if _, err := hitting.Time(t.Context(), c, "0", name, hitting.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
