// Package preview shows how a file was read, and lets the user change that.
package preview

import (
	"cmp"
	"reflect"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Panel is the preview of the file that was read last: that of host.Attempt()
// if that failed, and else that of the loaded graph. To read it another way, it
// calls host.Load with the same Source and other Options.
type Panel struct {
	host *app.Host
	open bool
	// shown is what the panel showed when the user last changed it. It stays on
	// screen while the file is read again, so that the controls keep their focus.
	shown file
}

// New returns the panel, which takes every action that starts with "preview.".
func New(host *app.Host) *Panel {
	p := &Panel{host: host}
	host.Route("preview", p.handle)
	return p
}

// file is a source and what came of reading it.
type file struct {
	app.Source
	report  graphio.Report
	failed  bool
	blamed  string // the option that would mend the failure
	reading bool   // the file is being read again, and report is from the last time
}

// current returns the file to show. It has no File if there is none.
func (p *Panel) current() file {
	attempt, graph := p.host.Attempt(), p.host.Graph()
	switch {
	case attempt != nil && attempt.Err != nil:
		f := file{Source: attempt.Source, report: attempt.Report, failed: true, blamed: attempt.Err.Option}
		if f.blamed == "limits" || f.blamed == "" && attempt.Err.Remedies == nil && len(f.report.Rows) == 0 && f.unchanged() {
			return file{} // no control can help
		}
		return f
	case attempt != nil && attempt.Source.File != nil && attempt.Source.File == p.shown.File:
		return file{Source: attempt.Source, report: p.shown.report, failed: p.shown.failed, reading: true}
	case attempt != nil || graph == nil:
		return file{}
	}
	return file{Source: p.host.Source(), report: graph.Report}
}

func (p *Panel) handle(e *app.Event) {
	f := p.current()
	if graph := p.host.Graph(); graph != nil && e.Action == "preview.reread" {
		f = file{Source: p.host.Source(), report: graph.Report}
	}
	if f.File == nil {
		return
	}
	p.shown = f
	f.Entries = nil // Edits of the matrix apply to one reading of the file only. Recent keeps them.
	switch e.Action {
	case "preview.toggle":
		p.open = !p.open
		return
	case "preview.remedy", "preview.reread":
		widget.Apply(e.Arg, &f.Options)
	case "preview.reading":
		i, err := strconv.Atoi(e.Arg)
		if err != nil || i < 0 || i >= len(f.report.Readings) {
			return
		}
		f.Options = f.report.Readings[i].Options
	case "preview.role":
		column, err := strconv.Atoi(e.Name)
		if err != nil || column < 0 || column >= len(f.report.Columns) {
			return
		}
		f.giveRole(column, e.Value)
		p.open = true
	case "preview.option":
		setOption(&f.Options, e)
		p.open = true
	case "preview.reset":
		f.Options, p.open = graphio.Options{}, true
	}
	p.host.Load(f.Source)
}

// setOption takes a control's value. A choice that changes what the columns are
// also forgets the roles that they were given.
func setOption(o *graphio.Options, e *app.Event) {
	name, value := e.Name, any(e.Value)
	switch name {
	case "member":
		*o = graphio.Options{}
	case "sheet":
		*o = graphio.Options{Member: o.Member}
	case "format", "separator":
		o.Source, o.Target, o.Weight, o.Length = "", "", "", ""
	case "skip", "lag":
		value, _ = strconv.Atoi(e.Value)
	case "unweighted", "loops", "skip_incomplete", "transpose":
		value = e.Checked
	case "measured":
		name, value = length, map[bool]string{true: measured}[e.Checked]
	case "kind": // Setting any of them clears the others.
		o.Counts, o.Sequence, o.State, o.Subject, o.Time, o.Lag = false, false, "", "", "", 0
		name, value = cmp.Or(e.Value, "undirected"), e.Value != ""
	}
	widget.Apply(widget.Arg(remedy.Set(name, value)[0]), o)
}

// unchanged reports whether every choice is still the reader's own.
func (f file) unchanged() bool { return reflect.ValueOf(f.Options).IsZero() }
