package sampling

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

type samplerFunc func(index int64) (float64, error)

func (f samplerFunc) Sample(_ context.Context, index int64) (float64, error) { return f(index) }

func poolOf(workers int, f samplerFunc) Pool {
	return Pool{Eager: workers, Most: workers, Start: func(context.Context) (Worker, error) { return Local(f), nil }}
}

// collector takes a fixed number of values.
type collector struct {
	wanted int
	got    []float64
}

func (c *collector) Add(v Value) bool  { c.got = append(c.got, v.F); return len(c.got) == c.wanted }
func (c *collector) Forecast() float64 { return float64(c.wanted) }
func (c *collector) Progress([]Load)   {}

func TestValuesMergeInOrderAndNoneIsWasted(t *testing.T) {
	var drawn atomic.Int64
	c, observed := &collector{wanted: 3000}, 0
	ctx := WithObserver(t.Context(), func(Value) { observed++ })
	outcome, err := Run(ctx, poolOf(5, func(index int64) (float64, error) {
		if drawn.Add(1); index%500 == 0 {
			time.Sleep(5 * time.Millisecond)
		}
		return float64(index), nil
	}), c)
	for i, f := range c.got {
		if f != float64(i) {
			t.Fatalf("value %d is %v", i, f)
		}
	}
	idle := slices.ContainsFunc(outcome.Loads, func(l Load) bool { return l.Samples == 0 })
	if err != nil || len(c.got) != c.wanted || observed != c.wanted || drawn.Load() != 3000 || idle {
		t.Errorf("%d merged, %d observed, %d drawn, by %v: %v", len(c.got), observed, drawn.Load(), outcome.Loads, err)
	}
}

func TestAStallEndsTheRunInItsTurn(t *testing.T) {
	c := &collector{wanted: 1000}
	_, err := Run(t.Context(), poolOf(4, func(index int64) (float64, error) {
		if index >= 77 && index%2 == 1 {
			return 0, ErrStalled
		}
		return 1, nil
	}), c)
	if !errors.Is(err, ErrStalled) || len(c.got) != 77 {
		t.Errorf("%d values, then %v", len(c.got), err)
	}
}

func TestFaultsBecomeErrors(t *testing.T) {
	for want, f := range map[string]samplerFunc{
		"oops": func(int64) (float64, error) { panic("oops") },
		"NaN":  func(int64) (float64, error) { return math.NaN(), nil },
	} {
		if _, err := Run(t.Context(), poolOf(2, f), &collector{wanted: 9}); !errors.Is(err, ErrNoWorkers) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestALongRunGetsEveryWorker(t *testing.T) {
	pool := poolOf(3, func(int64) (float64, error) { time.Sleep(10 * time.Millisecond); return 1, nil })
	pool.Eager = 1
	if outcome, err := Run(t.Context(), pool, &collector{wanted: 60}); err != nil || len(outcome.Loads) != 3 {
		t.Errorf("%+v, %v", outcome, err)
	}
}

// polled counts the calls of Err, which in a Web Worker let messages in.
type polled struct {
	context.Context
	calls int
}

func (p *polled) Err() error { p.calls++; return nil }

func TestDerivedContextPollsItsParent(t *testing.T) {
	parent := &polled{Context: context.Background()}
	ctx, cancel := Derive(parent, time.Nanosecond)
	defer cancel()
	time.Sleep(time.Millisecond)
	before := parent.calls
	if err := ctx.Err(); !errors.Is(err, context.DeadlineExceeded) || parent.calls == before {
		t.Errorf("%v, after %d polls", err, parent.calls-before)
	}
}

func TestStudent(t *testing.T) {
	// From any table of the t distribution.
	for _, c := range [][3]float64{{0.95, 1, 12.7062}, {0.95, 31, 2.03951}, {0.99, 10, 3.16927}, {0.5, 4, 0.740697}, {1 - 1e-9, 1, 2e9 / math.Pi}, {0.95, math.Inf(1), 1.95996}} {
		if got := Student(c[0], c[1]); math.Abs(got/c[2]-1) > 3e-5 {
			t.Errorf("Student(%v, %v) = %v, want %v", c[0], c[1], got, c[2])
		}
	}
}

func TestRadius(t *testing.T) {
	values := []float64{3, 1, 4, 1, 5, 9, 2, 6}
	mean, deviation := stat.MeanStdDev(values, nil)
	student := distuv.StudentsT{Sigma: 1, Nu: 7}.Quantile(0.975) * deviation / math.Sqrt(8)
	lean := math.Log(20) * stat.Moment(3, values, nil) / stat.Moment(2, values, nil) / (3 * 8)
	for _, c := range []struct{ scale, largest, jump float64 }{{1, 0, 9 - mean}, {1, 20, 20}, {1e250, 0, 9 - mean}} {
		tally := NewTally(Rule{Confidence: 0.95, RelativeError: 0.01})
		for _, f := range values {
			tally.Add(Value{F: f * c.scale, Largest: c.largest})
		}
		if want := math.Hypot(student, math.Log(20)*c.jump/8) + lean; math.Abs(tally.Radius()/c.scale/want-1) > 1e-4 {
			t.Errorf("%+v: radius %v, want %v", c, tally.Radius(), want)
		}
	}
}

func TestForecastIsNearTheStop(t *testing.T) {
	for _, rule := range []Rule{{Confidence: 0.95, RelativeError: 0.01}, {Confidence: 0.95, RelativeError: 0.01, Range: 30}} {
		tally, forecast := NewTally(rule), 0.0
		for !tally.Add(Value{F: float64(1 + tally.Count()%4)}) {
			if tally.Count() == 100 {
				forecast = tally.Forecast()
			}
		}
		if share := forecast / float64(tally.Count()); share < 0.55 || share > 1.1 || tally.Radius() > 0.01*tally.Mean() {
			t.Errorf("%+v: forecast %v, stopped at %d with radius %v", rule, forecast, tally.Count(), tally.Radius())
		}
	}
}

// One rare event makes all the variance, as on two cliques joined by two edges.
// At a true coverage of 95%, 3,000 runs fall below 93.5% once in 5,000 seeds.
func TestRareEventsAreCovered(t *testing.T) {
	const runs, drop = 3000, 0.5
	source := rand.New(rand.NewPCG(1, 1))
	for _, chance := range []float64{0.005, 0.02, 0.04} {
		held := 0
		for range runs {
			tally := NewTally(Rule{Confidence: 0.95, RelativeError: 0.01})
			for met := false; !met; {
				value := Value{F: 1, Largest: drop}
				if source.Float64() < chance {
					value.F -= drop
				}
				met = tally.Add(value)
			}
			if math.Abs(tally.Mean()-(1-drop*chance)) <= tally.Radius() {
				held++
			}
		}
		if held < 0.935*runs {
			t.Errorf("chance %v: held in %d of %d runs", chance, held, runs)
		}
	}
}

func TestForecastNeverOverflows(t *testing.T) {
	tally := NewTally(Rule{Confidence: 0.95, RelativeError: 1e-300})
	for _, f := range []float64{1, 2, 7} {
		tally.Add(Value{F: f})
	}
	if got := tally.Forecast(); got != endless {
		t.Errorf("got %v", got)
	}
}

func TestFloor(t *testing.T) {
	for _, c := range []struct {
		early   bool
		largest float64
		want    int64
	}{{true, 1, EarlySamples}, {false, 1, MinSamples}, {true, 2.5, MinSamples}, {true, 0, MinSamples}} {
		tally := NewTally(Rule{RelativeError: 0.01, Confidence: 0.95, Early: c.early})
		for !tally.Add(Value{F: 100, Largest: c.largest}) && tally.Count() < MinSamples {
		}
		if tally.Count() != c.want {
			t.Errorf("%+v: it stopped at %d", c, tally.Count())
		}
	}
}

func TestARunGoesOnFromItsFirstIndex(t *testing.T) {
	c, pool := &collector{wanted: 43, got: make([]float64, 40)}, poolOf(2, func(index int64) (float64, error) { return float64(index), nil })
	pool.First = 40
	if _, err := Run(t.Context(), pool, c); err != nil || !slices.Equal(c.got[40:], []float64{40, 41, 42}) {
		t.Errorf("%v, %v", c.got, err)
	}
}
