package explore

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/preview"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// survey lays the graph out and, beside that, asks the engine one question after another.
type survey struct {
	opening, measuring *app.Task
	laying, progress   protocol.Progress

	asking   protocol.Question
	findings protocol.Findings
	open     bool
	asked    map[protocol.Question]bool // with an answer or a refusal
	miscount string                     // what is wrong with the count of clusters that was typed
	refusals map[protocol.Question]*protocol.Error
	halted   string // why nothing more is asked until the user says so
}

var setbacks = widget.Setbacks{Stopped: "Stopped. What was found so far is shown.", Crashed: "Your graph is safe.", Controls: controls()}

// controls are those for reading the file, and the search's weight.
func controls() widget.Controls {
	c := preview.Controls
	c.Fields = maps.Clone(c.Fields)
	c.Fields["new_weight"] = widget.Field{Label: "Weight of each"}
	return c
}

// unasked is the most nodes and edges for which the dearer questions need no request.
const unasked = 30_000

// questions returns those that are to be asked, in order.
func (v *View) questions() []protocol.Question {
	questions := []protocol.Question{protocol.AskBottlenecks}
	if v.refusals[protocol.AskBottlenecks] != nil && v.host.Graph().Kind != "" {
		questions = append(questions, protocol.AskEnding)
		if v.refusals[protocol.AskEnding] == nil { // A chain that ends has none of the other answers.
			return questions
		}
	}
	questions = append(questions, protocol.Question(v.worth()), protocol.HittingColumn, protocol.AskGauge)
	for _, q := range []protocol.Question{protocol.AskClusters, protocol.RemovalColumn} {
		if size := v.host.Graph().Largest; size.Nodes+size.Edges <= unasked || slices.Contains(v.Wanted, q) {
			questions = append(questions, q)
		}
	}
	return questions
}

// next returns the first question that has yet to be answered, or none.
func (v *View) next() protocol.Question {
	for _, q := range v.questions() {
		if !v.asked[q] {
			return q
		}
	}
	return ""
}

// want asks a question, or asks it again.
func (v *View) want(q protocol.Question) {
	if !slices.Contains(v.Wanted, q) {
		v.Wanted = append(v.Wanted, q)
	}
	if q == v.asking {
		v.measuring.Drop()
	}
	delete(v.asked, q)
	delete(v.refusals, q)
	v.halted = ""
	v.catchUp()
}

func (v *View) recount(typed string) {
	count, err := strconv.Atoi(cmp.Or(strings.TrimSpace(typed), "0"))
	if err != nil || count < 0 {
		v.miscount = "The number of clusters can’t be “" + typed + "”. Give a whole number, or leave it empty."
		return
	}
	v.Count, v.miscount, v.Guided = count, "", true
	v.Look.Bottleneck, v.Look.NodeColour, v.Look.EdgeColour, v.Look.EdgeSize = 0, protocol.ClusterColumn, "", ""
	v.want(protocol.AskClusters)
}

func (v *View) busy() bool { return v.opening.Running() || v.measuring.Running() }

func (v *View) handleSurvey(e *app.Event) {
	switch e.Action {
	case "stop":
		v.halt(setbacks.Stopped)
	case "want":
		v.want(protocol.RemovalColumn)
	case "count":
		v.recount(e.Form["count"])
	case "resume":
		v.halted = ""
		v.catchUp()
	}
}

func (v *View) halt(why string) {
	v.opening.Drop()
	v.measuring.Drop()
	v.halted = why
}

// pump starts whatever is still to do and is not under way.
func (v *View) pump() {
	if v.halted != "" {
		return
	}
	if !v.open && !v.opening.Running() {
		v.laying = protocol.Progress{Phase: "starting", Fraction: -1}
		v.opening = app.Call(v.host, protocol.Open, app.Request[protocol.None, protocol.Progress, protocol.Findings]{
			Progress: func(p protocol.Progress) { v.laying = p },
			Done: func(found protocol.Findings, _ []byte, err error) {
				if err != nil {
					v.fail(err)
					return
				}
				v.open = true
				v.learn(found)
			},
		})
	}
	if q := v.next(); q != "" && !v.measuring.Running() {
		v.measure(q)
	}
}

func (v *View) measure(question protocol.Question) {
	if v.asked == nil {
		v.asked, v.refusals = map[protocol.Question]bool{}, map[protocol.Question]*protocol.Error{}
	}
	v.asking, v.progress = question, protocol.Progress{Fraction: -1}
	v.measuring = app.Call(v.host, protocol.Measure, app.Request[protocol.MeasureParams, protocol.Progress, protocol.Findings]{
		Params:   protocol.MeasureParams{Question: question, Seed: v.Seed, Count: v.Count},
		Progress: func(p protocol.Progress) { v.progress = p },
		Done: func(found protocol.Findings, _ []byte, err error) {
			switch {
			case err == nil:
				v.asked[question] = true
				v.learn(found)
			case !protocol.Has(err, protocol.Refused):
				v.fail(err)
			default:
				v.asked[question], v.refusals[question] = true, protocol.AsError(err)
			}
			v.pump()
		},
	})
}

func problem(err error) string { return setbacks.Text(protocol.AsError(err)) }

// learn takes what the engine now knows. The first bottleneck is shown as soon as there is one.
func (v *View) learn(found protocol.Findings) {
	if v.findings.Explanation != nil && found.Explanation == nil || v.findings.Ending != nil && found.Ending == nil {
		v.startOver()
		return
	}
	v.findings = found
	if !v.Guided && len(found.Sites) > 0 {
		v.Guided, v.Look.Bottleneck = true, 1
	}
	if !v.Guided && found.Ending != nil {
		v.Guided, v.Look = true, protocol.Look{NodeColour: protocol.EndingColumn, Table: protocol.Table{Sort: protocol.EndingColumn}}
	}
	v.refresh()
	v.host.Save()
}

// startOver is for an engine that has read the graph again, and so has lost the atlas.
func (v *View) startOver() {
	v.halt("")
	v.survey = survey{}
	v.catchUp()
}

// fail deals with an error that is not about one question.
func (v *View) fail(err error) {
	switch {
	case protocol.Has(err, protocol.Behind):
		v.startOver()
	case protocol.Has(err, protocol.Crashed):
		v.halt("")
		v.survey = survey{halted: problem(err)}
	default:
		v.halt(problem(err))
	}
}

// consult asks something of the open atlas, in place of the last such call.
func consult[P, R any](v *View, task **app.Task, op protocol.Op[P, protocol.None, R], params P, done func(R, []byte)) {
	(*task).Drop()
	*task = app.Call(v.host, op, app.Request[P, protocol.None, R]{Params: params, Done: func(result R, data []byte, err error) {
		switch {
		case err == nil:
			done(result, data)
		case !protocol.Has(err, protocol.Refused):
			v.fail(err)
		case string(op) == string(protocol.Export):
			v.host.Notify("That could not be exported. " + problem(err))
		}
	}})
}
