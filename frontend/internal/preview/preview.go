// Package preview shows how a file was read, and lets the user change that.
package preview

import (
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/app"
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
	reading bool   // report is that of the options before
}

// current returns the file to show. It has no File if there is none.
func (p *Panel) current() file {
	attempt, graph := p.host.Attempt(), p.host.Graph()
	switch {
	case attempt != nil && attempt.Err != nil:
		f := file{Source: attempt.Source, report: attempt.Report, failed: true, blamed: attempt.Err.Option}
		if f.blamed == "limits" || f.blamed == "" && len(f.report.Rows) == 0 && f.unchanged() {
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
	if f.File == nil {
		return
	}
	p.shown = f
	f.Entries = nil // They belong to one reading, and stay with it under Recent.
	switch e.Action {
	case "preview.toggle":
		p.open = !p.open
		return
	case "preview.option":
		setOption(&f.Options, e)
	case "preview.role":
		column, err := strconv.Atoi(e.Name)
		if err != nil || column < 0 || column >= len(f.report.Columns) {
			return
		}
		f.giveRole(column, e.Value)
	case "preview.reading":
		i, err := strconv.Atoi(e.Arg)
		if err != nil || i < 0 || i >= len(f.report.Readings) {
			return
		}
		f.Options = f.report.Readings[i].Options
		p.host.Load(f.Source)
		return
	case "preview.kind":
		setOption(&f.Options, &app.Event{Name: "kind", Value: e.Arg})
		p.host.Load(f.Source)
		return
	case "preview.reset":
		f.Options = graphio.Options{}
	}
	p.open = true
	p.host.Load(f.Source)
}

// setOption takes a control's value. A choice that changes what the columns are
// also forgets the roles that they were given.
func setOption(o *graphio.Options, e *app.Event) {
	switch e.Name {
	case "member":
		*o = graphio.Options{Member: e.Value}
	case "sheet":
		*o = graphio.Options{Member: o.Member, Sheet: e.Value}
	case "format":
		o.Format, o.Source, o.Target, o.Weight, o.Length = e.Value, "", "", "", ""
	case "separator":
		o.Separator, o.Source, o.Target, o.Weight, o.Length = e.Value, "", "", "", ""
	case "header":
		o.Header = e.Value
	case "encoding":
		o.Encoding = e.Value
	case "decimal":
		o.Decimal = e.Value
	case "comment":
		o.Comment = e.Value
	case "skip":
		o.Skip, _ = strconv.Atoi(e.Value)
	case "unweighted":
		o.Unweighted, o.Length = e.Checked, ""
	case "measured":
		o.Length = ""
		if e.Checked {
			o.Length, o.Weight, o.Unweighted = measured, "", false
		}
	case "two_mode":
		o.TwoMode = e.Value
	case "junctions":
		o.Junctions = e.Value
	case "kind":
		o.Undirected, o.Directed, o.Chain, o.Rates = e.Value == "undirected", e.Value == "directed", e.Value == "chain", e.Value == "rates"
	case "loops":
		o.Loops = e.Checked
	case "skip_incomplete":
		o.SkipIncomplete = e.Checked
	}
}

// unchanged reports whether every choice is still the reader's own.
func (f file) unchanged() bool {
	o := f.Options
	return o.Member+o.Sheet+o.Format+o.Separator+o.Header+o.Encoding+o.Decimal+o.Comment+o.Source+o.Target+o.Weight+o.Length+o.TwoMode+o.Junctions+f.kind() == "" &&
		o.Skip == 0 && !o.Unweighted && !o.Loops && !o.SkipIncomplete
}

// kind is what the user has said that the file is, if anything.
func (f file) kind() string {
	switch o := f.Options; {
	case o.Undirected:
		return "undirected"
	case o.Directed:
		return "directed"
	case o.Chain:
		return "chain"
	case o.Rates:
		return "rates"
	}
	return ""
}
