package explore

import (
	"cmp"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

// form is a search for new edges, as typed. Its JSON is a stored format.
type form struct {
	Edges      string `json:"edges,omitempty"`
	Within     string `json:"within,omitempty"`
	Weight     string `json:"weight,omitempty"`
	Candidates string `json:"candidates,omitempty"`
}

// search is the state of one.
type search struct {
	suggesting *app.Task
	searched   protocol.Progress
	refused    string
	tried      bool // a search has been started for this version of the graph
}

const usualEdges, mostEdges = 3, 50

// usualWeight is that of a typical edge, to the digits that the form shows.
func (v *View) usualWeight() string {
	return strconv.FormatFloat(cmp.Or(v.findings.MedianWeight, 1), 'g', 4, 64)
}

// usualReach is the longest new edge on a map unless the user says otherwise: about three blocks.
func (v *View) usualReach() string {
	return strings.ReplaceAll(widget.Digits(3*v.findings.MedianLength, 2), ",", "")
}

// outdated reports whether the suggestions are for another version of the graph.
func (v *View) outdated() bool { return v.Suggested != nil && v.SuggestedAt != v.host.Edits().Hash }

// params reads the form, or says what is wrong with it.
func (v *View) params() (p protocol.SuggestParams, problem string) {
	read := func(what, typed, otherwise string) float64 {
		typed = strings.TrimSpace(typed)
		x, err := strconv.ParseFloat(cmp.Or(typed, otherwise), 64)
		if typed != "" && (err != nil || !(x > 0) || math.IsInf(x, 0)) {
			problem = "The " + what + " can’t be “" + typed + "”. Give a positive number, or leave it empty."
		}
		return x
	}
	count := read("number of edges", v.Form.Edges, strconv.Itoa(usualEdges))
	if problem == "" && (count != math.Trunc(count) || count > mostEdges) {
		problem = "Ask for a whole number of edges, up to " + digits.Counted(mostEdges, "edge") + " at a time."
	}
	p.Edges, p.Seed, p.Weight = int(count), v.Seed, read("weight", v.Form.Weight, v.usualWeight())
	if within := strings.TrimSpace(v.Form.Within); !strings.EqualFold(within, "any") && (within != "" || strings.TrimSpace(v.Form.Candidates) == "") {
		p.Within = read("distance", within, v.usualReach())
	}
	if problem == "" {
		p.Candidates, problem = readPairs(v.Form.Candidates)
	}
	return p, problem
}

// readPairs takes two names from each line. A header, comments, and numbers after the names, are those of a table of edges.
func readPairs(text string) (pairs [][2]string, problem string) {
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || strings.HasPrefix(line, "# ") {
			continue
		}
		names := csv.NewReader(strings.NewReader(line))
		names.TrimLeadingSpace, names.LazyQuotes = true, true
		separators := []rune("\t;, ")
		names.Comma = separators[max(0, slices.IndexFunc(separators, func(r rune) bool { return strings.ContainsRune(line, r) }))]
		cells, _ := names.Read() // With none, the line is refused.
		switch {
		case len(cells) >= 2 && pairs == nil && slices.Contains([]string{"source target", "from to", "node1 node2"}, strings.ToLower(cells[0]+" "+cells[1])):
		case len(cells) < 2 || slices.ContainsFunc(cells[2:], func(cell string) bool { return strings.Trim(cell, "0123456789.eE+- ") != "" }):
			return nil, "Line " + strconv.Itoa(i+1) + " of the pairs, “" + line + "”, is not two names. Put a comma between them, and quotes round a name that has a comma."
		default:
			pairs = append(pairs, [2]string{strings.TrimSpace(cells[0]), strings.TrimSpace(cells[1])})
		}
	}
	return pairs, ""
}

func (v *View) handleSearch(e *app.Event) {
	count, _ := strconv.Atoi(e.Arg) // Anything else is none.
	if v.Suggested == nil || count < 0 || count > len(v.Suggested.Top) {
		count = 0
	}
	switch e.Action {
	case "suggest":
		asked := form{e.Form["edges"], e.Form["within"], e.Form["weight"], e.Form["candidates"]}
		if asked != v.Form || !v.suggesting.Running() {
			v.Form = asked
			v.suggest(true)
		}
	case "stop-search":
		v.suggesting.Drop()
	case "propose":
		if count == len(v.Look.Proposed) {
			count = 0
		}
		v.propose(count)
	case "apply":
		if count > 0 && !v.outdated() && !v.plan.Moving() {
			v.apply(v.Suggested.Top[:count])
		}
	}
}

// apply makes some suggestions, as one edit.
func (v *View) apply(chosen []kc.Suggestion) {
	var updates []track.Update
	for _, s := range chosen {
		if s.Weight == 1 {
			s.Weight = 0 // as a user would write it
		}
		updates = append(updates, track.Update{U: s.U, V: s.V, Weight: s.Weight})
	}
	act := "added " + widget.Plural(len(chosen), "suggestion")
	if len(chosen) == 1 {
		act = "joined " + v.ends(chosen[0])
	}
	v.Look.Proposed = nil
	v.plan.Make(act, updates...)
	v.host.Focus("plan-undo")
}

// suggest starts a search. One that the user has not asked for follows an edit, and leaves the screen where it is.
func (v *View) suggest(asked bool) {
	v.suggesting.Drop()
	params, refused := v.params()
	v.Earlier, v.tried = v.Suggested != nil, true
	if refused != "" {
		v.refuse(refused)
		return
	}
	v.refused, v.searched = "", protocol.Progress{Fraction: -1}
	hash := v.host.Edits().Hash
	v.suggesting = app.Call(v.host, protocol.Suggest, app.Request[protocol.SuggestParams, protocol.Progress, kc.Suggestions]{
		Params:   params,
		Progress: func(p protocol.Progress) { v.searched = p },
		Done: func(found kc.Suggestions, _ []byte, err error) {
			if err != nil {
				v.refuse(problem(err))
				return
			}
			v.entitle(found, func(titles map[string]string) {
				v.Suggested, v.SuggestedAt, v.Titles, v.Earlier = &found, hash, titles, false
				if asked {
					v.propose(len(found.Top))
					v.host.Reveal("explore-found")
				} else {
					v.draw(min(len(v.Look.Proposed), len(found.Top)))
				}
				v.host.Save()
			})
		},
	})
}

// entitle finds what the map calls the suggestions' nodes. With no map, their names will do.
func (v *View) entitle(found kc.Suggestions, done func(map[string]string)) {
	var names []string
	for _, s := range found.Top {
		names = append(names, s.U, s.V)
	}
	v.suggesting = app.Call(v.host, protocol.Titles, app.Request[[]string, protocol.None, map[string]string]{
		Params: names, Done: func(titles map[string]string, _ []byte, _ error) { done(titles) },
	})
}

func (v *View) ends(s kc.Suggestion) string {
	return cmp.Or(v.Titles[s.U], s.U) + answers.Joint(v.host.Graph().OneWay) + cmp.Or(v.Titles[s.V], s.V)
}

// refuse takes the earlier suggestions off the drawing, where they would pass for the answer.
func (v *View) refuse(why string) {
	v.refused = why
	v.propose(0)
}

// propose draws the first suggestions, since each counts on those before it, and brings them into sight.
func (v *View) propose(count int) {
	if count > 0 && v.host.Showing(v) {
		v.drawing.Steer(scene.Camera{})
		v.drawing.Reveal()
	}
	v.draw(count)
}

func (v *View) draw(count int) {
	v.Look.Proposed = nil
	for i := range count {
		v.Look.Proposed = append(v.Look.Proposed, protocol.Item{U: v.Suggested.Top[i].U, V: v.Suggested.Top[i].V})
	}
	v.drawing.Paint()
}
