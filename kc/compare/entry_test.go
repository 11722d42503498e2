package compare

import (
	"math"
	"testing"
	"time"
)

// steady returns the trace of values that came a second apart, from the first second on.
func steady(values ...float64) trace {
	var t trace
	for i, value := range values {
		t.add(value, float64(i+1))
	}
	return t
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-9 }

func TestACurveIsTheRootMeanSquareOfTheRuns(t *testing.T) {
	// The means are 103, 100, 110, 101 and 96, 100, 100, 100.
	traces := []trace{steady(103, 97, 130, 74), steady(96, 104, 100, 100)}
	e := newEntry("cut", traces, 100, Options{Budget: 10 * time.Second, Target: 0.01})
	for seconds, want := range map[float64]Point{
		1: {1, 0.05 / math.Sqrt2, 0.03, 0.04}, 2.6: {}, 3.2: {0, 0.1 / math.Sqrt2, 0, 0.1}, 10: {0, 0.01 / math.Sqrt2, 0, 0.01},
	} {
		if got, _ := e.At(seconds); !near(got.Error, want.Error) || !near(got.Least, want.Least) || !near(got.Most, want.Most) {
			t.Errorf("at %g s: got %+v, want %+v", seconds, got, want)
		}
	}
	if _, found := e.At(0.9); found {
		t.Error("there is a point before the first sample")
	}
	// The error dips to 0 at 2 s by luck. It stays down from the first point after 4 s.
	if want := math.Pow(10, 0.7); !near(e.Reached, want) {
		t.Errorf("the target is reached at %g s, want %g", e.Reached, want)
	}
}

func TestThePredictionFollowsTheVarianceAndNoticesBias(t *testing.T) {
	traces := []trace{steady(90, 110, 90, 110, 100), steady(110, 90, 110, 90, 100)}
	o := Options{Budget: 5 * time.Second, Target: 0.03}
	if e := newEntry("cut", traces, 100, o); !near(e.Deviation, 0.1) || !near(e.Cost, 1) || !near(e.Predicted, 12) {
		t.Errorf("got %+v, want a deviation of 0.1 and ⌈(0.1/0.03)²⌉ seconds", e)
	}
	if e := newEntry("cut", traces, 200, o); e.Predicted != 0 {
		t.Errorf("a method that is half off is to be within 3%% in %g s", e.Predicted)
	}
	if e := newEntry("cut", traces[:1], 100, o); e.Deviation != 0 || e.Predicted != 0 {
		t.Errorf("five samples give %+v", e)
	}
}

func TestALongTraceKeepsFewMarksAndLagsLittle(t *testing.T) {
	var long trace
	for i := 1.0; i <= 1e6; i++ {
		long.add(2*i-1, i) // so the mean of i values is i
	}
	if len(long.marks) > 500 {
		t.Errorf("it keeps %d marks", len(long.marks))
	}
	for _, seconds := range []float64{1, 7, 500, 123_456, 1e6} {
		if mean := long.meanAt(seconds); mean > seconds || mean < 0.96*seconds {
			t.Errorf("at %g s the mean is that of %g values", seconds, mean)
		}
	}
}
