package contacts

import "testing"

func TestLengths(t *testing.T) {
	for text, want := range map[string]float64{
		"5m": 300, "1h 30m": 5400, "1.5d": 129600, "20": 20, "0.25": 0.25,
		"": 0, "-5m": 0, "0": 0, "soon": 0, "NaN": 0, "1e308d": 0,
	} {
		if got := length(text); got != want {
			t.Errorf("length(%q) = %v, want %v", text, got, want)
		}
	}
}

func TestSuggestedWindowsSuitAnySpan(t *testing.T) {
	for span := 1e-3; span < 1e14; span *= 1.7 {
		w, problem := suggest(span).windows()
		if count := span / w.Step; problem != "" || count < 20 || count > 11_000 || w.Window < w.Step {
			t.Errorf("a span of %v gets %+v %s", span, w, problem)
		}
	}
}
