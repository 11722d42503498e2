// Package passage is the part of the Estimate view that goes beyond κ: a small chain's
// matrix to edit, its diagram and its passage times, how a reducible one ends, and questions about any states.
package passage

import (
	"maps"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/chain"
)

// Panel is the state of these cards.
type Panel struct {
	host *app.Host

	tables   *protocol.Matrices
	fetching *app.Task
	waiting  []func() // for the tables of the chain as it now is

	ending *answers.Passage // nil unless the chain is reducible
	ends   *app.Task

	editor
	question
}

// New returns the panel, which takes every action that starts with "passage.".
func New(host *app.Host) *Panel {
	p := &Panel{host: host}
	host.Route("passage", p.handle)
	return p
}

// GraphChanged forgets the last graph.
func (p *Panel) GraphChanged() {
	p.fetching.Drop()
	p.asking.Drop()
	p.ends.Drop()
	*p = Panel{host: p.host}
}

// EntriesChanged fetches the tables again. They stay on screen meanwhile, so that the field in use keeps its focus.
func (p *Panel) EntriesChanged() {
	p.fetching.Drop()
	p.asking.Drop()
	p.ends.Drop()
	p.fetching, p.ends, p.question = nil, nil, question{}
	p.CatchUp()
}

// EditsChanged is for edits on the map, which may add states or cut them off. A question is asked again.
func (p *Panel) EditsChanged() {
	asked := p.Question
	p.tables, p.editor = nil, editor{}
	p.EntriesChanged()
	if p.From, p.To, p.Weight = asked.From, asked.To, asked.Weight; asked.Open || asked.Answer != "" {
		p.ask(p.From, p.To, p.Weight)
	}
}

// locked reports whether the matrix is that of a scenario. Its entries are changed only in the original.
func (p *Panel) locked() bool { return p.host.Edits().Count > 0 }

// WhenCurrent runs fn once the tables are those of the chain with all its edits.
func (p *Panel) WhenCurrent(fn func()) {
	if p.fetching.Running() {
		p.waiting = append(p.waiting, fn)
	} else {
		fn()
	}
}

// Work is what outlives a reload. Its JSON is a stored format.
type Work struct {
	Question
	Typed map[int]map[int]string `json:"typed,omitempty"` // the rows that wait, by row and column
}

// Saved returns the work to keep, or nil.
func (p *Panel) Saved() *Work {
	if p.From+p.To+p.Weight == "" && len(p.typed) == 0 {
		return nil
	}
	saved := &Work{p.Question, map[int]map[int]string{}}
	if p.Open && !p.asking.Running() && p.problem == nil { // It was stopped, and must not start again.
		saved.Open, saved.Answer, saved.Notes = false, "", nil
	}
	for u, d := range p.typed {
		saved.Typed[u] = d.cells
	}
	return saved
}

// Restore takes back what Saved gave.
func (p *Panel) Restore(saved *Work) {
	if saved == nil || p.host.Graph() == nil {
		return
	}
	p.Question = saved.Question
	if p.Open {
		p.ask(p.From, p.To, p.Weight)
	}
	p.typed = map[int]*draft{}
	for u, cells := range saved.Typed {
		maps.DeleteFunc(cells, func(v int, _ string) bool { return min(u, v) < 0 || max(u, v) >= p.host.Graph().Nodes })
		if len(cells) > 0 && p.Tabled() {
			p.typed[u] = &draft{cells: cells, last: slices.Max(slices.Collect(maps.Keys(cells)))}
		}
	}
	p.waiting = append(p.waiting, func() {
		p.settleRows(p.unfinished()...)
		p.host.Redraw()
	})
}

// Tabled reports whether the loaded graph is a chain that is small enough to show whole.
func (p *Panel) Tabled() bool {
	g := p.host.Graph()
	return g != nil && g.Kind != "" && g.Nodes <= protocol.MostTabled
}

// Narrow reports whether its matrix fits in half the page.
func (p *Panel) Narrow() bool { return p.Tabled() && p.host.Graph().Nodes <= 5 }

// CatchUp fetches the tables and the ending, if they are missing.
func (p *Panel) CatchUp() {
	if g := p.host.Graph(); p.ends == nil && g != nil && (g.Kind == chain.Steps || g.Kind == chain.Rates) {
		p.ends = app.Call(p.host, protocol.Absorption, app.Request[protocol.RankParams, protocol.Progress, answers.Passage]{
			Params: protocol.RankParams{Top: protocol.MostEnding},
			Done: func(found answers.Passage, _ []byte, err error) {
				p.ending = &found
				if err != nil { // Most chains never end.
					p.ending = nil
				}
			},
		})
	}
	if p.fetching != nil || !p.Tabled() {
		return
	}
	p.fetching = app.Call(p.host, protocol.Tables, app.Request[protocol.None, protocol.None, protocol.Matrices]{
		Done: func(tables protocol.Matrices, _ []byte, err error) {
			waiting := p.waiting
			p.tables, p.waiting = &tables, nil
			if err != nil {
				p.tables, p.fetching = nil, nil // the next run tries again
				return
			}
			for _, fn := range waiting {
				p.host.WhenDrawn(fn)
			}
		},
	})
}

func (p *Panel) kind() chain.Kind { return p.host.Graph().Kind }

func (p *Panel) handle(e *app.Event) {
	if p.host.Graph() == nil {
		return
	}
	switch e.Action {
	case "passage.matrix-csv":
		p.download("matrix.csv", func(t *protocol.Matrices) []byte { return matrixCSV(t.Names, t.Entries, p.kind() == chain.Rates) })
	case "passage.times-csv":
		p.download("passage-times.csv", func(t *protocol.Matrices) []byte { return matrixCSV(t.Used, t.Times, false) })
	case "passage.ask":
		p.ask(e.Form["from"], e.Form["to"], e.Form["weight"])
	case "passage.nodes-csv":
		p.rank()
	case "passage.ending-csv":
		p.save("ending.csv", nil)
	case "passage.all-csv":
		p.save("passage-times.csv", nil)
	case "passage.each-csv":
		p.save("times-to.csv", []string{p.To})
	case "passage.stop":
		p.asking.Drop()
	default:
		if p.tables != nil && !p.locked() {
			p.handleEditor(e)
			p.host.Save()
		}
	}
}

// download holds back a file that would lack what has been typed.
func (p *Panel) download(name string, write func(*protocol.Matrices) []byte) {
	if len(p.typed) > 0 {
		p.misfit = "A row of the matrix is not finished, so the file would lack it. Finish that row, or discard it."
		return
	}
	p.WhenCurrent(func() {
		if p.tables != nil {
			p.host.Download(p.host.FileName(name), write(p.tables))
		}
	})
}
