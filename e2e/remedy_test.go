package e2e

import (
	"strings"
	"testing"
)

// lacksFlags fails if an element shows a flag of the command.
func (p *page) lacksFlags(selector string) {
	p.tb.Helper()
	if text := p.text(selector); strings.Contains(text, "--") {
		p.tb.Errorf("%s says %q", selector, text)
	}
}

func TestButtonsApplyTheRemediesOfAnErrorAndOfANote(t *testing.T) {
	p := open(t, "/estimate")
	p.upload("#source-file", p.textFile("paw.txt", "a b 1999\nb c 2001\nc a 2003\nc d 2004\nd d 2005\n"))
	p.waitText("#source-error", "Use “Weight: column 3” if they are weights")
	p.lacksFlags("#source")
	p.audit("the remedies of an error")
	p.photograph("remedy-error", "#source")
	p.click(`#source-error [data-option="weight"]:last-child`)
	p.waitText("#source-edges", "4 edges")
	near(t, "without the years", p.result().Kemeny, pawKemeny, 1e-10)

	p.waitText(`#source-notes [data-option="loops"]`, "Keep loops")
	p.photograph("remedy-note", "#source")
	p.click(`#source-notes [data-option="loops"]`)
	p.waitText("#source-edges", "5 edges")
	if kind := p.text("#source-kind"); kind != "unweighted" {
		t.Errorf("the second remedy undid the first: the graph is %s", kind)
	}
}

func TestARemedyReplacesTheKindThatWasChosen(t *testing.T) {
	p := open(t, "/estimate")
	p.load(p.textFile("flows.txt", "a b 1\nb a 2\nb c 1\n"))
	p.click("#preview-toggle")
	p.set("#preview-kind", "chain")
	p.waitText("#estimate-problem", `"c" is absorbing`)
	p.click(`#estimate-problem [data-option="directed"]`)
	p.waitText("#source-kind", "directed, weighted")
}

func TestAdviceWithNoValueHasNoButton(t *testing.T) {
	p := open(t, "/estimate")
	p.load(p.textFile("--loops.csv", "from,to,--toll\na,b,3\nb,c,4\n"))
	p.waitText("#source-notes", `"--toll" for weights. If they are strengths, name them with “Weight”; if lengths, with “Length”.`)
	if buttons := p.count("#source-notes button"); buttons != 0 {
		t.Errorf("there are %d buttons", buttons)
	}
}

func TestAButtonSettlesTheOrderOfContactsDates(t *testing.T) {
	p := open(t, "/change?show=contacts")
	p.upload("#contacts-file", p.textFile("met.csv", "date,from,to\n01/02/2024,a,b\n01/02/2024,b,c\n03/02/2024,a,b\n"))
	p.waitText("#contacts-problem", "can be read in two ways")
	p.lacksFlags("#contacts-source")
	p.photograph("remedy-contacts", "#contacts-source")
	p.waitText(`#contacts-problem [data-option="dates"]:nth-child(2)`, "month first")
	p.click(`#contacts-problem [data-option="dates"]:nth-child(2)`)
	p.waitText("#contacts-span", "2024-01-02")
	if order := eval[string](p, `document.querySelector("#contacts-dates").value`); order != "mdy" {
		t.Errorf("the list shows %q", order)
	}
}

func TestAFileOfUpdatesGetsNoAdviceThatThePageCannotTake(t *testing.T) {
	p := open(t, "/estimate")
	p.load(p.textFile("paw.txt", "a b\nb c\nc a\nc d\n"))
	p.upload("#source-file", p.textFile("updates.txt", "+ a d 2\n+ b d -1\n"))
	p.waitText("#change-stream-problem", "is negative")
	if text := p.text("#change-stream-problem"); !strings.HasSuffix(strings.TrimSpace(text), "is negative.") {
		t.Errorf("the page says %q", text)
	}
}

func TestExploreOffersTheRemedyForAReducibleChain(t *testing.T) {
	p := open(t, "/explore")
	p.load(p.textFile("trap.txt", "1 0 0\n0 0.5 0.5\n0.5 0.25 0.25\n"))
	p.waitText("#explore-refused-bottlenecks", "reducible")
	p.lacksFlags("#explore-refused-bottlenecks")
	p.click(`#explore-refused-bottlenecks [data-option="directed"]`)
	p.waitText("#explore-summary", "it takes about 1 step to") // with the chances of staying kept, as in [0.5 0.5; 0.5 0.5]
}
