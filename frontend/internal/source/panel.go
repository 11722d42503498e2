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
	"github.com/twoforest/twoforest/internal/graphs/generators"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/chain"
)

// Panel is the state of the panel.
type Panel struct {
	host    *app.Host
	preview *preview.Panel

	way     string // "sample", "generate", "paste" or "recent", if one is open
	kind    generators.Kind
	pasted  app.Source // the name and the opening of the last paste
	problem string
}

// New returns the panel, which takes every action that starts with "source.".
// Any view may send it a file, with widget.DropZone and "source.file".
func New(host *app.Host) *Panel {
	p := &Panel{host: host, preview: preview.New(host), kind: generators.Kinds()[0]}
	host.Route("source", p.handle)
	host.Take(protocol.GraphFile, p.takeFile)
	return p
}

type sample struct{ key, name, about, credit string }

var samples = []sample{
	{"town", "River town", "Streets, three bridges and a railway, to explore", "made up"},
	{"karate", "Karate club", "Friendships in a club that split in two", "Zachary, 1977"},
	{"florentine", "Florentine families", "Marriages in 15th-century Florence", "Padgett and Ansell, 1993"},
	{"miserables", "Les Misérables", "Characters, weighted by the chapters they share", "Knuth, 1993"},
	{"oz", "Land of Oz", "A Markov chain of the weather", "Kemeny and Snell, 1960"},
	{"motor", "Molecular motor", "A Markov chain that lingers in four shapes, to explore", "made up"},
}

func (p *Panel) handle(e *app.Event) {
	p.problem = ""
	switch e.Action {
	case "source.file":
		p.host.Receive(e, protocol.GraphFile)
	case "source.way":
		if p.way == e.Arg && p.host.Graph() != nil {
			e.Arg = ""
		}
		p.way = e.Arg
		if p.way == "recent" {
			p.host.Dispatch(&app.Event{Action: "app.list"})
		}
	case "source.reopen":
		p.way = ""
		p.host.DismissAttempt()
		p.host.Dispatch(&app.Event{Action: "app.reopen", Arg: e.Arg})
		p.host.Focus("source")
	case "source.sample":
		p.host.DismissAttempt()
		p.takeSample(e.Arg)
	case "source.kind":
		p.chooseKind(e.Value)
	case "source.generate":
		p.host.DismissAttempt()
		p.generate(e.Form)
	case "source.paste":
		p.paste(e.Form["text"])
	case "source.dismiss":
		p.host.DismissAttempt()
	}
}

func (p *Panel) takeFile(file app.File) {
	source := app.Source{LoadParams: protocol.LoadParams{Name: file.Name()}, File: file}
	if source.Name == p.pasted.Name {
		source.Opening = p.pasted.Opening
	} else {
		p.way = ""
		p.host.ScrollTo("") // to how it goes
	}
	p.problem = ""
	p.host.Load(source)
	p.host.LeaveFirstView()
}

// paste gives the text a name that no other work has.
func (p *Panel) paste(text string) {
	name := "pasted text"
	taken := func(w app.StoredWork) bool { return w.Title == name }
	for n := 2; name == p.host.Source().Name || slices.ContainsFunc(p.host.Recent(), taken); n++ {
		name = "pasted text " + strconv.Itoa(n)
	}
	p.pasted.Name, p.pasted.Opening = name, opening(text)
	p.host.Receive(&app.Event{Files: []app.File{p.host.NewFile(name, []byte(text))}}, protocol.GraphFile)
}

// opening returns the first few words of a text, with its lines run together.
func opening(text string) string {
	const most = 32
	var lines []string
	for line := range strings.Lines(text[:min(len(text), 1000)]) {
		if words := strings.Fields(line); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	letters := []rune(strings.Join(lines, " / "))
	if len(letters) > most {
		letters = append(letters[:most], '…')
	}
	return string(letters)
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
		p.host.Load(app.Source{LoadParams: protocol.LoadParams{Name: samples[i].name}, File: file, Credit: samples[i].credit})
	}
	arrive := func(file app.File, err error) {
		take(file, err)
		// Whoever is changing or comparing a graph stays there.
		if err == nil && (key == "town" || key == "motor") && p.host.ViewName() == "estimate" {
			p.host.Go("explore", nil)
		} else {
			p.host.Focus("source")
		}
	}
	if key == "town" {
		arrive(p.host.NewFile("town.csv", town()), nil)
	} else {
		p.host.Sample(key, arrive)
	}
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
	parts := []string{w.About, w.Summary, "just now"}
	if w.Age >= 100 {
		parts[2] = widget.Seconds(60*math.Round(w.Age/60)) + " ago"
	}
	if w.Bytes >= 1e5 {
		parts = append(parts, widget.Digits(float64(w.Bytes)/1e6, 2)+" MB")
	}
	if w.Unsaved {
		parts = append(parts, "only in this tab")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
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
