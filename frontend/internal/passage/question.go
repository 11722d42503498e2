package passage

import (
	"math"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/preview"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/hitting"
)

// question is what the user last asked about two states, and what came of it.
type question struct {
	from, to, weight string
	asking           *app.Task
	progress         protocol.Progress
	answer, problem  string
	notes            []string
}

var setbacks = widget.Setbacks{Stopped: "Stopped before there was an answer.", Crashed: "Your graph is safe. Ask again."}

func (p *Panel) begin() {
	p.asking.Drop()
	p.progress, p.answer, p.problem, p.notes = protocol.Progress{Phase: "starting", Fraction: -1}, "", "", nil
}

func (p *Panel) advance(progress protocol.Progress) { p.progress = progress }

// settle shows an answer, or why there is none.
func (p *Panel) settle(answer string, notes []string, err error) {
	if p.answer, p.notes = answer, notes; err != nil {
		p.answer, p.problem = "", preview.ForPage(setbacks.Text(protocol.AsError(err)))
	}
}

// ask finds a passage time or, given a weight, the effect of giving it to that arc.
func (p *Panel) ask(form map[string]string) {
	p.begin()
	p.from, p.to, p.weight = form["from"], form["to"], strings.TrimSpace(form["weight"])
	ends := "from “" + p.from + "” to “" + p.to + "”"
	switch weight, ok := parseEntry(p.weight); {
	case !ok:
		p.problem = "“" + p.weight + "” can't be a weight. Give a number that is not negative, or leave it empty."
	case p.weight == "":
		p.asking = app.Call(p.host, protocol.Passage, app.Request[protocol.PassageParams, protocol.Progress, hitting.Passage]{
			Params: protocol.PassageParams{From: p.from, To: p.to}, Progress: p.advance,
			Done: func(passage hitting.Passage, _ []byte, err error) {
				p.settle("A walk "+ends+" takes "+widget.Digits(passage.Time, 7)+" "+Unit(p.kind())+" on average.", passage.Notes, err)
			},
		})
	default:
		p.asking = app.Call(p.host, protocol.Reweigh, app.Request[protocol.Entry, effect.Progress, effect.Change]{
			Params: protocol.Entry{From: p.from, To: p.to, Value: weight},
			Done: func(change effect.Change, _ []byte, err error) {
				p.settle("With the weight "+p.weight+" "+ends+", κ would "+moved(change)+".", change.Notes, err)
			},
		})
	}
}

func moved(change effect.Change) string {
	text := "rise by "
	switch {
	case change.Delta == 0:
		return "stay as it is"
	case change.Delta < 0:
		text = "fall by "
	}
	if text += widget.Digits(math.Abs(change.Delta), 6); change.Known {
		text += ", to " + widget.Digits(change.After, 8)
	}
	return text
}

// rank downloads every state's stationary probability and hitting time.
func (p *Panel) rank() {
	p.begin()
	p.asking = app.Call(p.host, protocol.Nodes, app.Request[protocol.NodesParams, protocol.Progress, hitting.Ranking]{
		Progress: p.advance,
		Done: func(ranking hitting.Ranking, _ []byte, err error) {
			if p.settle("", ranking.Notes, err); err == nil {
				p.host.Download(p.host.FileName("hitting-times.csv"), rankingCSV(ranking))
			}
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
