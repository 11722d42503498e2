package e2e

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestAnotherMeaningIsAButtonBesideTheResult(t *testing.T) {
	p := open(t, "/estimate")
	p.load(p.textFile("cover.csv", ",wet,dry\nwet,180,20\ndry,30,120\n"))
	p.waitText("#estimate-result .alternative", "κ is 3.333333")
	p.lacksFlags("#estimate-result")
	p.audit("another meaning")
	p.photograph("alternative", "#estimate-answer")
	p.click(`.alternative [data-option="chain"]`)
	p.waitText("#estimate-kemeny", "3.333")
	if left := p.count(".alternative"); left != 0 {
		t.Errorf("%d are still offered", left)
	}
	p.click("#preview-toggle")
	p.set("#preview-kind", "counts")
	p.waitText("#estimate-data", "between 2.585 and 4.299")
}

// weather writes a run of two states. With memory, a state that has lasted long is left less readily.
func weather(memory bool) string {
	var text strings.Builder
	random, state, spell := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 20_000 {
		if spell++; random.Float64() < map[bool]float64{false: 0.1, true: 0.01}[memory && spell > 6] {
			state, spell = 1-state, 0
		}
		text.WriteString([]string{"sun\n", "rain\n"}[state])
	}
	return text.String()
}

func TestASequenceIsCountedAndCheckedAtOtherLags(t *testing.T) {
	p := open(t, "/estimate")
	p.upload("#source-file", p.textFile("weather.txt", weather(false)))
	p.waitText("#source-error", "If it lists states in order")
	p.click(`#source-error [data-option="sequence"]`)
	p.waitText("#estimate-exact", "exact for these counts")
	near(t, "κ of the counts", p.result().Kemeny, 5, 0.06)
	p.waitText("#estimate-lags-verdict", "keep close")
	p.click("#preview-toggle")
	p.audit("a sequence")
	p.photograph("sequence", "main")
	p.click("#estimate-lags button:nth-of-type(3)")
	p.waitText("#estimate-notes", "in units of 4 steps")
	p.set("#preview-lag", "2")
	p.waitText("#estimate-notes", "in units of 2 steps")

	p.upload("#source-file", p.textFile("spells.txt", weather(true)))
	p.waitText("#source-error", "spells.txt")
	p.click(`#source-error [data-option="sequence"]`)
	p.waitText("#estimate-lags-verdict", "have a memory")
	p.photograph("lags", "#estimate-lags")
}
