package passage

import (
	"math"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/preview"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/hitting"
)

// Question is what the user last asked about two states, and what came of it. Its JSON is a stored format.
type Question struct {
	From   string   `json:"from"`
	To     string   `json:"to"`
	Weight string   `json:"weight,omitempty"`
	Answer string   `json:"answer,omitempty"` // it names its own question, and stays until the next has one
	Notes  []string `json:"notes,omitempty"`
	Open   bool     `json:"open,omitempty"` // Answer is not for this question
}

// question is the state of the asking.
type question struct {
	Question
	asking   *app.Task
	progress protocol.Progress
	problem  *protocol.Error
}

var setbacks = widget.Setbacks{Stopped: "Stopped before there was an answer.", Crashed: "Your graph is safe. Ask again.", Controls: preview.Controls}

func (p *Panel) begin() {
	p.asking.Drop()
	p.progress, p.problem = protocol.Progress{Phase: "starting", Fraction: -1}, nil
}

func (p *Panel) advance(progress protocol.Progress) { p.progress = progress }

// settle shows an answer, or why there is none.
func (p *Panel) settle(answer string, notes []string, err error) {
	if err != nil {
		p.problem = protocol.AsError(err)
		return
	}
	p.Answer, p.Notes, p.Open = answer, notes, false
	p.host.Save()
	p.host.Reveal("passage-answer")
}

// ask finds a passage time or, given a weight, the effect of giving it to that arc.
func (p *Panel) ask(from, to, weight string) {
	p.begin()
	p.From, p.To, p.Weight, p.Open = from, to, strings.TrimSpace(weight), true
	p.host.Save()
	ends := "from “" + p.From + "” to “" + p.To + "”"
	switch weight, ok := parseEntry(p.Weight); {
	case !ok:
		p.problem = &protocol.Error{Message: "“" + p.Weight + "” can't be a weight. Give a number that is not negative, or leave it empty."}
	case strings.Trim(p.To, ", ") == "":
		p.problem = &protocol.Error{Message: "Name what the walk is to reach."}
	case p.Weight == "":
		p.pass([]string{p.From}, []string{p.To}, func(found answers.Passage) {
			if found.Time != nil {
				p.settle("A walk "+ends+" takes "+widget.Digits(*found.Time, 7)+" "+Unit(p.kind())+" on average.", found.Notes, nil)
			} else {
				p.settle(p.aboutEach(found.Times), found.Notes, nil)
			}
		})
	default:
		p.asking = app.Call(p.host, protocol.Reweigh, app.Request[protocol.Entry, protocol.Progress, kc.Change]{
			Params: protocol.Entry{From: p.From, To: p.To, Value: weight},
			Done: func(change kc.Change, _ []byte, err error) {
				p.settle("With the weight "+p.Weight+" "+ends+", κ would "+moved(change)+".", change.Notes, err)
			},
		})
	}
}

// pass asks for passage times, with the ends as they were typed.
func (p *Panel) pass(from, to []string, done func(answers.Passage)) {
	p.asking = app.Call(p.host, protocol.Passage, app.Request[protocol.PassageParams, protocol.Progress, answers.Passage]{
		Params: protocol.PassageParams{From: from, To: to, Typed: true}, Progress: p.advance,
		Done: func(found answers.Passage, _ []byte, err error) {
			if err != nil {
				p.problem = protocol.AsError(err)
			} else {
				done(found)
			}
		},
	})
}

// save downloads the times to some targets from every start or, with none, all that there are.
func (p *Panel) save(name string, to []string) {
	p.begin()
	p.pass(nil, to, func(found answers.Passage) {
		p.host.Download(p.host.FileName(name), widget.CSV(found.Rows(widget.Shortest)))
	})
}

// aboutEach gives the least and the longest time of those that arrive.
func (p *Panel) aboutEach(all []answers.Arrival) string {
	var least, most answers.Arrival
	for _, a := range all {
		if a.Time > 0 && (least.Time == 0 || a.Time < least.Time) {
			least = a
		}
		if a.Time > most.Time && !math.IsInf(float64(a.Time), 0) {
			most = a
		}
	}
	if most.Time == 0 {
		return "No walk from elsewhere is sure to reach “" + p.To + "”."
	}
	low, high := widget.Digits(float64(least.Time), 5), widget.Digits(float64(most.Time), 5)
	text := "A walk to “" + p.To + "” takes " + low + " " + Unit(p.kind()) + " on average"
	if low == high {
		return text + "."
	}
	return text + " from “" + least.Name + "”, which is nearest, and " + high + " from “" + most.Name + "”, which is farthest."
}

func moved(change kc.Change) string {
	text := "rise by "
	switch {
	case change.Delta == 0:
		return "stay as it is"
	case change.Delta < 0:
		text = "fall by "
	}
	text += widget.Digits(math.Abs(change.Delta), 6)
	if change.Known {
		text += ", to " + widget.Digits(change.After, 8)
	}
	return text
}

// rank downloads every state's stationary probability and hitting time.
func (p *Panel) rank() {
	p.begin()
	p.asking = app.Call(p.host, protocol.Nodes, app.Request[protocol.RankParams, protocol.Progress, hitting.Ranking]{
		Progress: p.advance,
		Done: func(ranking hitting.Ranking, _ []byte, err error) {
			if err != nil {
				p.problem = protocol.AsError(err)
				return
			}
			p.Notes = ranking.Notes
			p.host.Download(p.host.FileName("hitting-times.csv"), rankingCSV(ranking))
		},
	})
}

// Unit names what the times of a walk are counted in.
func Unit(kind chain.Kind) string {
	if kind == chain.Rates {
		return "units of time"
	}
	return "steps"
}
