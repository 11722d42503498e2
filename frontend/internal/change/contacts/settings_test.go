package contacts

import (
	"strings"
	"testing"
)

func TestSettingsNameTheFieldAtFault(t *testing.T) {
	if w, problem := (Settings{Window: "1h30m", Weighted: true}).windows(); problem != "" || w.Window != 5400 || w.Step != 0 || !w.Weighted {
		t.Errorf("got %+v %s", w, problem)
	}
	for field, s := range map[string]Settings{"Window": {Window: "soon", Step: "1m"}, "Step": {Window: "5m", Step: "0"}} {
		if _, problem := s.windows(); !strings.HasPrefix(problem, field) {
			t.Errorf("%+v gives %q", s, problem)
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
