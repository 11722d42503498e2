package explore

import (
	"maps"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/preview"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// survey lays the graph out and, beside that, asks the engine one question after another.
type survey struct {
	opening, measuring *app.Task
	laying, progress   protocol.Progress

	findings protocol.Findings
	open     bool
	asked    int // of the questions, with an answer or a refusal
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

func (v *View) questions() []protocol.Question {
	questions := []protocol.Question{protocol.AskBottlenecks, protocol.CentralityColumn, protocol.HittingColumn, protocol.AskGauge}
	if v.host.Undirected() == nil {
		return slices.Delete(questions, 1, 2)
	}
	return questions
}

func (v *View) busy() bool { return v.opening.Running() || v.measuring.Running() }

func (v *View) handleSurvey(e *app.Event) {
	switch e.Action {
	case "stop":
		v.halt(setbacks.Stopped)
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
	if questions := v.questions(); v.asked < len(questions) && !v.measuring.Running() {
		v.measure(questions[v.asked])
	}
}

func (v *View) measure(question protocol.Question) {
	v.progress = protocol.Progress{Fraction: -1}
	v.measuring = app.Call(v.host, protocol.Measure, app.Request[protocol.MeasureParams, protocol.Progress, protocol.Findings]{
		Params:   protocol.MeasureParams{Question: question, Seed: v.Seed},
		Progress: func(p protocol.Progress) { v.progress = p },
		Done: func(found protocol.Findings, _ []byte, err error) {
			switch {
			case err == nil:
				v.asked++
				v.learn(found)
			case !protocol.Has(err, protocol.Refused):
				v.fail(err)
			case question == protocol.AskBottlenecks && v.host.Undirected() == nil:
				// A chain that has no constant has none of the other answers either.
				v.asked, v.refusals = len(v.questions()), map[protocol.Question]*protocol.Error{question: protocol.AsError(err)}
			default:
				v.asked++
				if v.refusals == nil {
					v.refusals = map[protocol.Question]*protocol.Error{}
				}
				v.refusals[question] = protocol.AsError(err)
			}
			v.pump()
		},
	})
}

func problem(err error) string { return setbacks.Text(protocol.AsError(err)) }

// learn takes what the engine now knows. The first bottleneck is shown as soon as there is one.
func (v *View) learn(found protocol.Findings) {
	if v.findings.Explanation != nil && found.Explanation == nil {
		v.startOver()
		return
	}
	v.findings = found
	if !v.Guided && len(found.Sites) > 0 {
		v.Guided, v.Look.Bottleneck = true, 1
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
