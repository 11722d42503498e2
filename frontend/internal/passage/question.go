package passage

import (
	"math"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/preview"
	"github.com/twoforest/twoforest/frontend/internal/widget"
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
	case p.Weight == "":
		p.asking = app.Call(p.host, protocol.Passage, app.Request[protocol.PassageParams, protocol.Progress, kc.Passage]{
			Params: protocol.PassageParams{From: p.From, To: p.To}, Progress: p.advance,
			Done: func(passage kc.Passage, _ []byte, err error) {
				p.settle("A walk "+ends+" takes "+widget.Digits(passage.Time, 7)+" "+Unit(p.kind())+" on average.", passage.Notes, err)
			},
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
