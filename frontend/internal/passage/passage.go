// Package passage is the part of the Estimate view that goes beyond κ: a small chain's
// matrix to edit, its diagram and its passage times, and questions about any two states.
package passage

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/chain"
)

// Panel is the state of these cards.
type Panel struct {
	host *app.Host

	tables   *protocol.Matrices
	file     app.File // that the tables are of
	fetching *app.Task
	refused  refusal

	question
}

// refusal is what was typed in an entry that can't take it.
type refusal struct{ name, typed, problem string }

// New returns the panel, which takes every action that starts with "passage.".
func New(host *app.Host) *Panel {
	p := &Panel{host: host}
	host.Route("passage", p.handle)
	return p
}

// GraphChanged forgets the last graph. After an edit its tables stay on screen until the new
// ones come, so that the field in use keeps its focus.
func (p *Panel) GraphChanged() {
	p.fetching.Drop()
	p.asking.Drop()
	p.fetching, p.refused, p.answer, p.notes, p.problem = nil, refusal{}, "", nil, ""
	if !p.Tabled() || p.host.Source().File != p.file {
		p.tables, p.file, p.question = nil, p.host.Source().File, question{}
	}
}

// Tabled reports whether the loaded graph is a chain that is small enough to show whole.
func (p *Panel) Tabled() bool {
	g := p.host.Graph()
	return g != nil && g.Kind != "" && g.Nodes <= protocol.MostTabled
}

// Narrow reports whether its matrix fits in half the page.
func (p *Panel) Narrow() bool { return p.Tabled() && p.host.Graph().Nodes <= 5 }

// CatchUp fetches the tables, if they are missing.
func (p *Panel) CatchUp() {
	if p.fetching != nil || !p.Tabled() {
		return
	}
	p.fetching = app.Call(p.host, protocol.Tables, app.Request[protocol.None, protocol.None, protocol.Matrices]{
		Done: func(tables protocol.Matrices, _ []byte, err error) {
			if p.tables = &tables; err != nil {
				p.tables, p.fetching = nil, nil // the next run tries again
			}
		},
	})
}

func (p *Panel) kind() chain.Kind { return p.host.Graph().Kind }

func (p *Panel) handle(e *app.Event) {
	if p.host.Graph() == nil {
		return
	}
	switch entries := p.pending(); e.Action {
	case "passage.entry":
		p.edit(e.Name, e.Value)
	case "passage.undo":
		p.host.Edit(entries[:max(len(entries)-1, 0)])
	case "passage.matrix-csv":
		p.host.Download(p.host.FileName("matrix.csv"), matrixCSV(p.tables.Names, p.tables.Entries, p.kind() == chain.Rates))
	case "passage.times-csv":
		p.host.Download(p.host.FileName("passage-times.csv"), matrixCSV(p.tables.Used, p.tables.Times, false))
	case "passage.ask":
		p.ask(e.Form)
	case "passage.nodes-csv":
		p.rank()
	case "passage.stop":
		p.asking.Drop()
	}
}

// pending returns the changed entries, with one that is still on its way to the engine.
func (p *Panel) pending() []protocol.Entry {
	if a := p.host.Attempt(); a != nil && a.Err == nil && a.Source.File == p.file {
		return a.Source.Entries
	}
	return p.host.Source().Entries
}

func entryName(u, v int) string { return strconv.Itoa(u) + "-" + strconv.Itoa(v) }

func (p *Panel) edit(name, typed string) {
	row, column, _ := strings.Cut(name, "-")
	u, _ := strconv.Atoi(row)
	v, _ := strconv.Atoi(column)
	if p.tables == nil || min(u, v) < 0 || max(u, v) >= len(p.tables.Names) {
		return
	}
	value, ok := parseEntry(typed)
	p.refused = refusal{name: name, typed: typed}
	switch steps := p.kind() == chain.Steps; {
	case steps && (!ok || value > 1):
		p.refused.problem = "“" + typed + "” is not a probability. Give a number from 0 to 1, such as 0.25, 1/4 or 25%."
	case !ok:
		p.refused.problem = "“" + typed + "” can't be an entry. Give a number that is not negative, such as 2.5 or 1/4."
	case steps && u == v && value < 1 && p.tables.Entries[u][u] == 1:
		p.refused.problem = "The walk has nowhere else to go from there. Raise another entry of that row."
	default:
		p.refused = refusal{}
		p.host.Edit(append(slices.Clone(p.pending()), protocol.Entry{From: p.tables.Names[u], To: p.tables.Names[v], Value: value}))
	}
}

// parseEntry reads 0.25, 1/4 or 25%. Nothing is 0.
func parseEntry(typed string) (value float64, ok bool) {
	if typed = strings.TrimSpace(typed); typed == "" {
		return 0, true
	}
	if hundredths, found := strings.CutSuffix(typed, "%"); found {
		typed = hundredths + "/100"
	}
	above, below, found := strings.Cut(typed, "/")
	if !found {
		below = "1"
	}
	a, aErr := strconv.ParseFloat(strings.TrimSpace(above), 64)
	b, bErr := strconv.ParseFloat(strings.TrimSpace(below), 64)
	return a / b, aErr == nil && bErr == nil && a >= 0 && b > 0 && !math.IsInf(a/b, 0) && !math.IsNaN(a/b)
}
