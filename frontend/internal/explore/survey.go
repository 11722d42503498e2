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

// survey asks the engine one question after another, while the map is laid out.
type survey struct {
	measuring *app.Task
	progress  protocol.Progress

	asking   protocol.Question
	findings protocol.Findings          // an answer to a question that is not asked is stale
	edits    uint64                     // the hash of those that the questions are about
	asked    map[protocol.Question]bool // with an answer or a refusal
	compared comparison                 // in the contrast that was asked for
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
	if v.comparing() {
		questions = append(questions, protocol.HittingColumn, protocol.ContrastColumn)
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

func (v *View) busy() bool {
	opening, _ := v.drawing.Opening()
	return opening || v.measuring.Running() || v.plan.Moving()
}

// follow asks again whatever was asked of another version, or against another.
func (v *View) follow() {
	if hash := v.host.Edits().Hash; hash != v.edits {
		v.measuring.Drop()
		v.suggesting.Drop()
		v.edits, v.asked, v.refusals, v.tried = hash, nil, nil, false
	}
	if v.plan.Find(v.Against) == nil { // Its number may be given to another.
		v.Against = 0
	}
	if now := v.comparison(); now != v.compared {
		if v.compared = now; v.asking == protocol.ContrastColumn {
			v.measuring.Drop()
		}
		delete(v.asked, protocol.ContrastColumn)
		delete(v.refusals, protocol.ContrastColumn)
	}
}

// stale reports whether an answer on show is from before the last edit.
func (v *View) stale(q protocol.Question) bool {
	return !v.asked[q] && has(v.findings, q) && (q != protocol.ContrastColumn || v.compared != comparison{})
}

// allQuestions may each have an answer in the findings.
var allQuestions = []protocol.Question{
	protocol.AskBottlenecks, protocol.AskGauge, protocol.AskClusters, protocol.AskEnding, protocol.ContrastColumn,
	protocol.CentralityColumn, protocol.DeltaColumn, protocol.HittingColumn, protocol.RemovalColumn,
}

func has(f protocol.Findings, q protocol.Question) bool {
	_, scored := f.Scores[string(q)]
	return scored || map[protocol.Question]bool{
		protocol.AskBottlenecks: f.Explanation != nil, protocol.AskGauge: f.Standing != nil, protocol.AskClusters: f.Clustering != nil,
		protocol.AskEnding: f.Ending != nil, protocol.ContrastColumn: f.Contrast != nil,
	}[q]
}

// carry copies the answer to one question, or the lack of one.
func carry(to *protocol.Findings, from protocol.Findings, q protocol.Question) {
	switch q {
	case protocol.AskBottlenecks:
		to.Explanation, to.Sites = from.Explanation, from.Sites
	case protocol.AskGauge:
		to.Standing = from.Standing
	case protocol.AskClusters:
		to.Clustering, to.Heads = from.Clustering, from.Heads
	case protocol.AskEnding:
		to.Ending = from.Ending
	case protocol.ContrastColumn:
		to.Contrast = from.Contrast
	default:
		scores := map[string]protocol.Extremes{}
		maps.Copy(scores, to.Scores)
		if scores[string(q)] = from.Scores[string(q)]; !has(from, q) {
			delete(scores, string(q))
		}
		to.Scores = scores
	}
}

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
	v.drawing.Stop()
	v.measuring.Drop()
	v.halted = why
}

// pump starts whatever is still to do and is not under way.
func (v *View) pump() {
	if v.halted != "" {
		return
	}
	if !v.drawing.IsOpen() {
		v.drawing.Open()
	}
	switch q := v.next(); {
	case v.measuring.Running() || v.plan.Moving():
	case q != "":
		v.measure(q)
	case v.outdated() && !v.tried && v.drawing.IsOpen():
		v.suggest(false)
	}
}

func (v *View) measure(question protocol.Question) {
	if v.asked == nil {
		v.asked, v.refusals = map[protocol.Question]bool{}, map[protocol.Question]*protocol.Error{}
	}
	v.asking, v.progress = question, protocol.Progress{Fraction: -1}
	params := protocol.MeasureParams{Question: question, Seed: v.Seed, Count: v.Count}
	if question == protocol.ContrastColumn {
		params.Against, params.Names = v.against().All(), v.compared.names
	}
	v.measuring = app.Call(v.host, protocol.Measure, app.Request[protocol.MeasureParams, protocol.Progress, protocol.Findings]{
		Params:   params,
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
				if question != protocol.AskClusters { // whose earlier search stays on show
					carry(&v.findings, protocol.Findings{}, question)
				}
			}
			v.pump()
		},
	})
}

func problem(err error) string { return setbacks.Text(protocol.AsError(err)) }

// learn takes what the engine now knows, and keeps stale answers until it has new ones. The first bottleneck is shown as soon as there is one.
func (v *View) learn(found protocol.Findings) {
	for _, q := range allQuestions {
		switch {
		case has(found, q):
		case !v.asked[q] && slices.Contains(v.questions(), q):
			carry(&found, v.findings, q)
		case v.asked[q] && v.refusals[q] == nil && has(v.findings, q):
			v.startOver()
			return
		}
	}
	v.findings = found
	if !v.Guided && len(found.Sites) > 0 {
		v.Guided, v.Look.Bottleneck = true, 1
	}
	if !v.Guided && found.Ending != nil {
		v.Guided, v.Look = true, protocol.Look{NodeColour: protocol.EndingColumn, Table: protocol.Table{Sort: protocol.EndingColumn}}
	}
	v.drawing.Refresh()
	v.list(v.page.First, nil)
	v.host.Save()
}

// startOver is for an engine that has read the graph again, and so has lost the atlas.
func (v *View) startOver() {
	v.halt("")
	v.drawing.Close()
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
		v.drawing.Close()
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
