// Package source is the panel in which the user gets a graph: from a file, a
// paste, a sample or a generator. It says what was loaded. One panel serves
// every view that works on the shared graph.
package source

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/preview"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/digits"
	"github.com/twoforest/twoforest/internal/generators"
	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/chain"
)

// Panel is the state of the panel.
type Panel struct {
	host    *app.Host
	preview *preview.Panel

	way     string // "sample", "generate", "paste" or "recent", if one is open
	kind    generators.Kind
	pasted  string
	problem string
}

// New returns the panel, which takes every action that starts with "source.".
// Any view may send it a file, with widget.DropZone and "source.file".
func New(host *app.Host) *Panel {
	p := &Panel{host: host, preview: preview.New(host), kind: generators.Kinds()[0]}
	host.Route("source", p.handle)
	return p
}

type sample struct{ key, name, about, credit string }

var samples = []sample{
	{"town", "River town", "Streets, three bridges and a railway, to explore", "made up"},
	{"karate", "Karate club", "Friendships in a club that split in two", "Zachary, 1977"},
	{"florentine", "Florentine families", "Marriages in 15th-century Florence", "Padgett and Ansell, 1993"},
	{"miserables", "Les Misérables", "Characters, weighted by the chapters they share", "Knuth, 1993"},
	{"oz", "Land of Oz", "A Markov chain of the weather", "Kemeny and Snell, 1960"},
}

func (p *Panel) handle(e *app.Event) {
	p.problem = ""
	switch e.Action {
	case "source.file":
		p.takeFiles(e.Files)
	case "source.way":
		if p.way == e.Arg && p.host.Graph() != nil {
			e.Arg = ""
		}
		if p.way = e.Arg; p.way == "recent" {
			p.host.Dispatch(&app.Event{Action: "app.list"})
		}
	case "source.reopen":
		p.way = ""
		p.host.Dispatch(&app.Event{Action: "app.reopen", Arg: e.Arg})
		p.host.Focus("source")
	case "source.sample":
		p.takeSample(e.Arg)
	case "source.kind":
		p.chooseKind(e.Value)
	case "source.generate":
		p.generate(e.Form)
	case "source.paste":
		p.pasted = e.Form["text"]
		p.loadFile(p.host.NewFile("pasted text", []byte(p.pasted)), "pasted text", "")
	case "source.dismiss":
		p.host.DismissAttempt()
	}
}

func (p *Panel) takeFiles(files []app.File) {
	switch {
	case len(files) == 0:
		return
	case len(files) > 1:
		p.problem = "That is " + widget.Plural(len(files), "file") + ". Drop one: the file that lists the edges."
	case strings.HasSuffix(files[0].Name(), app.WorkExtension):
		p.host.OpenWork(files[0])
		return
	default:
		p.way = ""
		p.loadFile(files[0], files[0].Name(), "")
	}
	p.host.LeaveFirstView()
}

func (p *Panel) takeSample(key string) {
	i := slices.IndexFunc(samples, func(s sample) bool { return s.key == key })
	if i < 0 {
		return
	}
	take := func(file app.File, err error) {
		if err != nil {
			p.problem = "The sample could not be fetched (" + err.Error() + "). Check the connection, and reload."
			return
		}
		p.way = ""
		p.loadFile(file, samples[i].name, samples[i].credit)
	}
	if key == "town" {
		take(p.host.NewFile("town.csv", town()), nil)
		if p.host.ViewName() != "estimate" { // whoever is changing or comparing a graph stays there
			p.host.Focus("source")
			return
		}
		p.host.Go("explore", nil)
		p.host.ScrollTo("")
		return
	}
	p.host.Sample(key, func(file app.File, err error) {
		take(file, err)
		p.host.Focus("source")
	})
}

func (p *Panel) loadFile(file app.File, name, credit string) {
	p.host.Load(app.Source{LoadParams: protocol.LoadParams{Name: name}, File: file, Credit: credit})
}

// openWay is the way to a graph that is on show. With no graph, one always is.
func (p *Panel) openWay() string {
	way := p.way
	if way == "recent" && len(p.host.Recent()) == 0 {
		way = ""
	}
	if way == "" && p.host.Graph() == nil {
		return "sample"
	}
	return way
}

func aboutWork(w app.StoredWork) string {
	parts := []string{w.Summary, "just now"}
	if w.Age >= 100 {
		parts[1] = widget.Seconds(60*math.Round(w.Age/60)) + " ago"
	}
	if w.Bytes >= 1e5 {
		parts = append(parts, widget.Digits(float64(w.Bytes)/1e6, 2)+" MB")
	}
	if w.Unsaved {
		parts = append(parts, "only in this tab")
	}
	return strings.TrimPrefix(strings.Join(parts, " · "), " · ")
}

// nature says what sort of thing was loaded.
func nature(g *protocol.Graph) string {
	weights := map[bool]string{true: "weighted", false: "unweighted"}[g.Weighted]
	switch g.Kind {
	case "":
		return weights
	case chain.Directed:
		return "directed, " + weights
	}
	return "a " + g.Kind.Noun()
}

func leftOut(g *protocol.Graph) string {
	nodes, pieces := g.Nodes-g.Largest.Nodes, " pieces"
	_, edge := digits.Parts(string(g.Kind))
	if g.Kind != "" {
		pieces = " pieces within which every node reaches every other"
	}
	return "The graph is in " + widget.Count(g.Components) + pieces + ", so its own constant is infinite. The largest piece is used: " +
		widget.Plural(g.Largest.Nodes, "node") + " and " + widget.Plural(g.Largest.Edges, edge) + ". That leaves out " +
		widget.Plural(nodes, "node") + " (" + widget.Percent(float64(nodes)/float64(g.Nodes)) + ") and " +
		widget.Plural(g.Edges-g.Largest.Edges, edge) + "."
}

func pressed(on bool) string { return strconv.FormatBool(on) }
