package learn

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/link"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/offstage"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

func TestEveryTermLightsSomethingInTheNextFigure(t *testing.T) {
	s := open("")
	page := s.page()
	terms := regexp.MustCompile(`<dfn[^>]* data-arg="(\w+)" data-hover="(\w+)-term"`).FindAllStringSubmatchIndex(page, -1)
	if len(terms) != strings.Count(page, "<dfn") || len(terms) == 0 {
		t.Fatalf("found %d terms of %d", len(terms), strings.Count(page, "<dfn"))
	}
	for _, at := range terms {
		class, place := page[at[2]:at[3]], page[at[4]:at[5]]
		if _, rest, _ := strings.Cut(page[at[1]:], `<figure id="`); !strings.HasPrefix(rest, place+"-stage") {
			t.Errorf("%s is not defined just before %s", class, place)
		}
		for event, want := range map[string]bool{"enter": true, "leave": false} {
			s.send(app.Event{Type: event, Action: place + "-term", Arg: class})
			if got := strings.Contains(s.browser.HTML[place+"-screen"], " pointed"); got != want {
				t.Errorf("on %s, %s in %s is lit: %v", event, class, place, got)
			}
		}
	}
}

func TestEveryChapterOpensWithTextAndAsksForAPrediction(t *testing.T) {
	sections := strings.Split(open("").page(), `<section id="chapter-`)[1:]
	for i, section := range sections[:len(chapters)-1] {
		if _, body, _ := strings.Cut(section, "</hgroup>"); !strings.HasPrefix(strings.TrimSpace(body), "<p>") || !strings.Contains(body, `class="prediction"`) {
			t.Errorf("chapter %d lacks its text or its prediction", i+1)
		}
	}
}

func TestAFigureWaitsForItsPrediction(t *testing.T) {
	s := open("")
	walk := s.stages["walk"]
	if walk.player.Step != 0 || strings.Contains(s.page(), `class="answer"`) {
		t.Errorf("the answer is out, at step %d", walk.player.Step)
	}
	s.click("walk-guess", "0")
	if answer := s.browser.HTML["walk-prediction"]; walk.player.Playing || !strings.Contains(answer, `class="answer"`) || !strings.Contains(answer, "The answer is") {
		t.Errorf("a wrong guess, out of sight, gave %+v and %s", walk.player, answer)
	}
	s.send(app.Event{Type: "show", Action: "walk-visible"})
	if s.click("walk-guess", "2"); !walk.player.Playing || !strings.Contains(s.browser.HTML["walk-prediction"], "Right.") {
		t.Errorf("a right guess, in sight, gave %+v", walk.player)
	}
	s.send(app.Event{Type: "print", Action: "lesson-print"})
	for _, twin := range []session{s, open("at=ledger&v=1")} {
		if forests := twin.stages["forests"]; forests.player.Step != forests.film.Poster {
			t.Errorf("%s leaves a figure at step %d", twin.query(), forests.player.Step)
		}
	}
}

func TestAHeldFigureShowsNoAnswer(t *testing.T) {
	s := open("")
	for place, spoiler := range map[string]string{"overcount": "3 trees", "share": "÷ 2", "modes": `class="bar`} {
		stage := s.stages[place]
		shows := func() bool {
			s.send(app.Event{Type: "leave", Action: place + "-term"})
			return strings.Contains(s.browser.HTML[place+"-screen"], spoiler)
		}
		held := shows()
		if stage.release(); held || !shows() {
			t.Errorf("%s shows %q while it waits (%v), or never", place, spoiler, held)
		}
	}
}

func TestAnswersAreSavedAndPushNoDrawingAside(t *testing.T) {
	first := open("")
	first.click("modes-guess", "1")
	saved, _ := json.Marshal(first.Saved())
	s := open("")
	s.click("editor-add", "")
	if err := s.Restore(saved); err != nil || len(s.editor.Sketch().Nodes) != 6 {
		t.Fatalf("%s left %d nodes (%v)", saved, len(s.editor.Sketch().Nodes), err)
	}
	if modes := s.stages["modes"]; s.guesses["modes"] != 1 || modes.player.Step != modes.film.Poster || s.stages["walk"].player.Step != 0 {
		t.Errorf("%s gave %v, and %+v", saved, s.guesses, modes.player)
	}
	if err := s.Restore(json.RawMessage(`{"version":"1","guesses":{"walk":3,"gone":0,"work":-1}}`)); err != nil || len(s.guesses) != 1 {
		t.Errorf("answers that fit no question gave %v (%v)", s.guesses, err)
	}
	if s.Forget(); s.Saved() != nil {
		t.Errorf("%v is not forgotten", s.Saved())
	}
}

func TestTheRestingLedgerShowsItsFinishedScore(t *testing.T) {
	s := open("embed=ledger")
	total := regexp.MustCompile(`f = \d+ ÷ \d+ = `)
	resting := total.FindString(s.page())
	if s.click("ledger-command", "last"); resting == "" || resting != total.FindString(s.page()) {
		t.Errorf("it rests on %q, and ends on %q", resting, total.FindString(s.page()))
	}
}

// The reader takes 230 words a minute, answers every prediction, and plays every figure to its end.
func TestTheTenMinutePathTakesTenMinutes(t *testing.T) {
	s := open("")
	_, path, _ := strings.Cut(s.page(), `<section id="chapter-`)
	path, _, marked := strings.Cut(path, `<p id="lesson-milestone"`)
	path = regexp.MustCompile(`(?s)<details class="menu".*?</details>`).ReplaceAllString(path, "")
	path = regexp.MustCompile(`(?s)<details class="fold".*?</details>`).ReplaceAllString(path, "")
	figures := regexp.MustCompile(`(?s)<figure id="(\w+)-stage".*?</figure>`)
	var playing time.Duration
	shown := figures.FindAllStringSubmatch(path, -1)
	for _, match := range shown {
		film := s.stages[match[1]].film
		for step := range film.Steps() {
			playing += film.Hold(step)
		}
	}
	words := len(strings.Fields(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(figures.ReplaceAllString(path, ""), "")))
	total := playing + time.Duration(words)*time.Minute/230
	t.Logf("%d words, and %d figures that play for %v: %v", words, len(shown), playing, total)
	if !marked || total.Round(time.Minute) != 10*time.Minute {
		t.Errorf("the path takes %v, and its end is marked: %v", total, marked)
	}
}

func TestPresentingFollowsThePageAndLeavesItFitToPrint(t *testing.T) {
	s := open("")
	shown := regexp.MustCompile(`<figure id="(\w+)-stage"`).FindAllStringSubmatch(s.page(), -1)
	s.click("lesson-present", "snap")
	for _, match := range shown[:len(shown)-1] { // the last is the playground
		if s.presenting != match[1] {
			t.Fatalf("it presents %s where the page has %s", s.presenting, match[1])
		}
		if s.presenting != "chain" {
			s.click(s.presenting+"-command", "forward")
		}
		s.send(app.Event{Type: "key", Action: "lesson-key", Tag: "div", Key: "ArrowDown"})
	}
	s.click("lesson-present", "")
	s.send(app.Event{Type: "print", Action: "lesson-print"})
	for place, stage := range s.stages {
		if stage.player.Step != stage.film.Poster {
			t.Errorf("%s is printed on step %d", place, stage.player.Step)
		}
	}
}

func TestAClickCutsTheTreeAndAnotherMendsIt(t *testing.T) {
	s := open("embed=cut")
	caption := func() string { return s.stages["cut"].frame().Caption }
	s.click("cut-click", strconv.Itoa(sketch.MaxNodes))
	for range 5 {
		s.browser.Advance(time.Minute)
	}
	// B–D parts ACD, of degrees 2, 2 and 3, from BEFG, of degrees 3, 2, 3 and 1.
	if !strings.Contains(caption(), "7 × 9 = 63") {
		t.Errorf("the cut rests on %q", caption())
	}
	if s.click("cut-click", strconv.Itoa(sketch.MaxNodes+1)); !strings.Contains(caption(), "B–D is back") {
		t.Errorf("the gap gave %q", caption())
	}
}

func TestPresentingRunsThroughEveryStepAndBack(t *testing.T) {
	s := open("")
	press := func(key string) { s.send(app.Event{Type: "key", Action: "lesson-key", Tag: "div", Key: key}) }
	s.click("lesson-present", "paths")
	var seen []string
	for range s.stages["paths"].player.Steps + 2 {
		seen = append(seen, s.stages[s.presenting].frame().Caption)
		press("ArrowRight")
	}
	if s.presenting != "sign" || !s.Standalone() {
		t.Fatalf("it went on to %q", s.presenting)
	}
	for _, want := range slices.Backward(seen) {
		if press("PageUp"); s.stages[s.presenting].frame().Caption != want {
			t.Errorf("on the way back it skipped %q", want)
		}
	}
	for range figure.All {
		press("ArrowDown")
	}
	if s.presenting != "chain" {
		t.Errorf("the last figure is %q", s.presenting)
	}
	if press("Escape"); s.Standalone() {
		t.Error("Escape did not leave")
	}
}

func TestDraggingAChanceKeepsTheChainAChain(t *testing.T) {
	s := open("embed=chain")
	s.send(app.Event{Type: "input", Action: "chain-drag", Name: "1", Value: "95"})
	if want := "embed=chain&figure=chain_odds-5.95.30.30.20.40&v=1"; s.query() != want {
		t.Errorf("the address is %s, want %s", s.query(), want)
	}
	for _, setting := range []string{"chain_odds-60.60.1.1.1.1", "chain_odds-0.1.1.1.1.1", "chain_odds-1.1", "chain_graph-kite", "walk_odds-1.1.1.1.1.1", "playground_show-chain"} {
		if !strings.Contains(open("embed=chain&figure="+setting+"&v=1").page(), "This link is damaged") {
			t.Errorf("%s was taken", setting)
		}
	}
	s.send(app.Event{Type: "input", Action: "chain-drag", Name: "1", Value: "10"})
	if s.send(app.Event{Type: "input", Action: "chain-drag", Name: "0", Value: "20"}); s.stages["chain"].current() != link.Default("chain") {
		t.Errorf("dragged back, it is at %s", s.query())
	}
}

func TestThePollShowsWhatTheWorkersReportUntilItIsStopped(t *testing.T) {
	s := open("")
	s.click("lesson-poll", "")
	offstage.Last(s.browser, protocol.Poll).Reply(kc.Result{Kemeny: 100}, nil)
	s.browser.Advance(0)
	call := offstage.Last(s.browser, protocol.Poll)
	call.Report(kc.Progress{Path: []kc.Point{{Samples: 40, Kemeny: 103, Low: 95, High: 111}}, Workers: make([]kc.WorkerProgress, 3)})
	s.browser.Advance(0)
	if want := "After 40 trees from 3 workers, the average is 103"; !strings.Contains(s.browser.HTML["poll"], want) {
		t.Errorf("the poll says %q", s.poll.caption())
	}
	if s.click("lesson-stop", ""); s.poll.task.Running() {
		t.Error("it runs on")
	}
}
