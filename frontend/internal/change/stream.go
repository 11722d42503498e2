package change

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio"
)

// streamForm is the reading or generating of a stream.
type streamForm struct {
	task    *app.Task
	problem string
	note    string
}

// suggestedUpdates is the number of insertions, and of deletions, that the form
// offers: the paper's 100, or fewer where those would tear the graph apart.
func (v *View) suggestedUpdates() int { return min(max(v.host.Graph().Edges/5, 1), 100) }

func (v *View) handleStream(e *app.Event) {
	switch e.Action {
	case "updates":
		v.host.Receive(e, protocol.UpdateFile)
	case "generate":
		v.generateStream(e.Form)
	}
}

// makeRoom is for a new stream.
func (v *View) makeRoom() {
	v.stream.task.Drop()
	v.stream = streamForm{}
	v.plan.MakeRoom()
}

// takeUpdates is for a file of updates, wherever it has landed. On Explore's map it is a scenario, and elsewhere a stream to play.
func (v *View) takeUpdates(file app.File) {
	switch {
	case v.host.Graph() == nil:
		v.host.Notify("Updates need a graph to change. Load that first, and then bring “" + file.Name() + "” again.")
	case v.host.ViewName() == "explore":
		v.plan.Open(file)
	default:
		v.show(false)
		v.readStream(file)
	}
}

func (v *View) readStream(file app.File) {
	v.makeRoom()
	v.stream.task = app.Call(v.host, protocol.ReadUpdates, app.Request[protocol.LoadParams, protocol.None, protocol.Stream]{
		Params: protocol.LoadParams{Name: file.Name(), Options: graphio.Options{Unweighted: v.host.Source().Options.Unweighted}},
		Data:   file,
		Done: func(stream protocol.Stream, _ []byte, err error) {
			v.takeStream(file.Name(), stream, err)
			if protocol.Has(err, protocol.Refused) {
				v.host.OfferAsGraph(file, "“"+file.Name()+"” could not be read as updates.")
			}
		},
	})
}

func (v *View) generateStream(form map[string]string) {
	var counts [2]int
	for i, name := range []string{"insertions", "deletions"} {
		count, err := strconv.Atoi(cmp.Or(strings.TrimSpace(form[name]), strconv.Itoa(v.suggestedUpdates())))
		counts[i] = count
		if err != nil || count < 0 || count > protocol.MostUpdates/2 {
			v.stream.problem = "The number of " + name + " can’t be “" + form[name] + "”. Give a whole number from 0 to " + widget.Count(protocol.MostUpdates/2) + "."
			return
		}
	}
	v.plan.Pause()
	if v.plan.Later(func() { v.generateStream(form) }) {
		return
	}
	v.makeRoom()
	v.stream.task = app.CallAt(v.host, v.plan.Edits(), protocol.GenerateUpdates, app.Request[protocol.GenerateParams, protocol.None, protocol.Stream]{
		Params: protocol.GenerateParams{Insertions: counts[0], Deletions: counts[1], Seed: v.plan.Settings.Seed},
		Done: func(stream protocol.Stream, _ []byte, err error) {
			if len(stream.Updates) < counts[0]+counts[1] {
				stream.Notes = append(stream.Notes, "The graph has no room for more.")
			}
			v.takeStream("the generated stream", stream, err)
		},
	})
}

func (v *View) takeStream(name string, stream protocol.Stream, err error) {
	switch updates := stream.Updates; {
	case err != nil:
		v.stream.problem = plan.Setbacks.Text(protocol.AsError(err))
	case len(updates) == 0:
		v.stream.problem = "There are no updates in " + name + "."
	default:
		v.plan.Queue(name, updates)
		v.stream.note = "Play goes through the " + widget.Plural(len(updates), "update") + " of " + name + "."
		for _, note := range stream.Notes {
			v.stream.note += " " + plan.Setbacks.Controls.Say(remedy.Find(note, stream.Advice...))
		}
		v.host.Focus("change-play")
	}
}
