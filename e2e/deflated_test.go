package e2e

import (
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Twins takes polynomials, and neighbours takes solves too, so every kernel has a part.
func TestBottlenecksOnThePageAgreeWithTheCommand(t *testing.T) {
	for _, name := range []string{"twins", "neighbours"} {
		t.Run(name, func(t *testing.T) {
			p, path := open(t, "/estimate"), refdata.File(t, name)
			g, _, err := graphio.ReadFile(path)
			p.check(err)
			want, err := kc.Estimate(t.Context(), g, kc.Options{})
			p.check(err)
			p.load(path)
			got := p.result()
			near(t, name, got.Kemeny, refdata.Expected(t, name).Number(t, "kemeny"), 0.002)
			if got.Method != kc.Deflated || got.Kemeny != want.Kemeny || got.High != want.High || got.Modes != want.Modes {
				t.Errorf("%+v, and natively %+v", got, want)
			}
			if name == "twins" && got.High > 1.001*got.Kemeny {
				t.Errorf("%v is wider than ±0.1%%", got)
			}
			if !strings.Contains(p.text("#estimate-certainty"), strconv.Itoa(want.Modes)+" slow modes") || !strings.Contains(p.text("#estimate-reason"), "slow modes") {
				t.Errorf("the page says: %s", p.text("#estimate-answer"))
			}
			p.photograph("estimate-"+name, "body")
		})
	}
}

// Modes are found in the coordinator itself, which must still hear "stop".
func TestEstimateStopsWhileModesAreFound(t *testing.T) {
	p := open(t, "/estimate")
	p.load(refdata.File(t, "usroads"))
	p.set("#estimate-error", "0.001")
	p.settle()
	p.set("#estimate-method", "deflated")
	p.waitText("#estimate-progress", "Finding the slow modes")
	p.photograph("estimate-modes", "body")
	p.click("#estimate-stop")
	p.waitText("#estimate-problem", "Stopped before there was a better estimate")
}
