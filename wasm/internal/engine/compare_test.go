package engine

import (
	"math"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
)

func TestARaceReportsEveryRunAndClosesItsWorkers(t *testing.T) {
	e := inProcess()
	if _, err := e.loadText(t, "a b\na c\na d\nb c\nc d\n"); err != nil {
		t.Fatal(err)
	}
	settings := protocol.RaceSettings{Methods: []kc.Method{kc.Exact, kc.Cut}, Budget: 0.3, Seeds: 2, Workers: 2}
	var reports int
	got, _, err := ask(t.Context(), e, protocol.Race, settings, nil, func(p compare.Progress) {
		if p.Report != nil {
			reports++
		}
	})
	if err != nil || math.Abs(got.Truth.Kemeny-47.0/20) > 1e-12 || got.Entries[1].Reached == 0 || reports != 4 || e.open.Load() != 0 {
		t.Errorf("got %+v (%v) after %d reports, with %d workers left open", got, err, reports, e.open.Load())
	}
	settings.Budget = -1
	if _, _, err := ask(t.Context(), e, protocol.Race, settings, nil, nil); !protocol.Has(err, protocol.Refused) {
		t.Errorf("a negative budget gives %v", err)
	}
}
