package figure

import (
	"fmt"
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

var wilsonCode = []string{
	"the tree is just the root",
	"while some node is outside the tree:",
	"  start a walk there, and repeat:",
	"    step to a random neighbour",
	"    if that closes a loop, erase the loop",
	"  on meeting the tree, join it as a branch",
	"return the tree",
}

// The lines of wilsonCode.
const (
	wilsonBegins = iota
	_
	wilsonStarts
	wilsonSteps
	wilsonErases
	wilsonJoins
	wilsonEnds
)

// wilsonState is how far the algorithm has come.
type wilsonState struct {
	tree         []graph.Edge // U is the end away from the root
	path, loop   []int32
	steps, loops int
}

func composeWilson(s *script) error {
	// A traced step keeps its whole path, so it costs more than a plain one.
	const budget, shown = stepBudget / 40, 400
	if err := s.retrace(s.root, budget); err != nil {
		return err
	}
	_, steps, err := s.tracer.Wilson()
	if err != nil {
		return err
	}
	var now wilsonState
	richest := 0
	show := func(hold time.Duration, line int, caption string) {
		if state := now; state.steps <= shown || line == wilsonEnds {
			s.add(hold, func(int) Frame { return frame(caption, state.scene(s), state.listing(line)) })
			if shows := len(state.loop) * len(state.path) * (1 + len(state.tree)); shows > richest {
				richest = shows
				s.poster()
			}
		}
	}
	show(glance, wilsonBegins, "The tree begins as the root, "+sketch.Name(s.root)+", alone.")
	for _, step := range steps {
		if now.path == nil {
			now.path = []int32{step.From}
			show(glance, wilsonStarts, sketch.Name(step.From)+" is outside the tree, so a walk starts there.")
		}
		now.take(step, show)
	}
	if len(steps) > shown {
		s.Notice = fmt.Sprintf("This tree took %s. The figure shows the first %d, and then the result.", widget.Plural(len(steps), "step"), shown)
	}
	show(read, wilsonEnds, fmt.Sprintf("Every node has joined: a random spanning tree, after %s and %s.", widget.Plural(now.steps, "step"), widget.Plural(now.loops, "erased loop")))
	return nil
}

func (w *wilsonState) take(step trace.Step, show func(time.Duration, int, string)) {
	w.steps++
	w.path, w.loop = step.Path, step.Loop
	to := sketch.Name(step.To)
	switch {
	case step.Loop != nil:
		w.loops++
		show(glance, wilsonErases, "The walk is back at "+to+". The loop "+spell(step.Loop)+" is erased.")
		w.loop = nil
	case step.Joins:
		show(beat, wilsonSteps, "It steps to "+to+", which is in the tree.")
		w.tree, w.path = slices.Clone(w.tree), nil
		for i, v := range step.Path[1:] {
			w.tree = append(w.tree, graph.Edge{U: step.Path[i], V: v})
		}
		show(glance, wilsonJoins, "What is left of the walk, "+spell(step.Path)+", joins the tree as a branch.")
	default:
		show(beat, wilsonSteps, "It steps from "+sketch.Name(step.From)+" to "+to+".")
	}
}

func (w *wilsonState) scene(s *script) draw.Panel {
	scene := draw.TreeScene(s.sketch, w.tree)
	scene.Node(s.root, "near")
	scene.Root(s.root)
	scene.Path(w.loop, "severed")
	scene.Path(w.path, "far")
	for _, u := range w.path {
		if u != s.root && !slices.ContainsFunc(w.tree, func(e graph.Edge) bool { return e.U == u }) {
			scene.Node(u, "far")
		}
	}
	if w.path != nil {
		scene.Ring(w.path[len(w.path)-1], "walker", draw.Radius+7)
	}
	return draw.NewPanel("A tree grows", scene.Element(), draw.Legend(draw.Height-16,
		draw.Key{Class: "edge near", Meaning: "● tree"}, draw.Key{Class: "edge far", Meaning: "■ walk"}, draw.Key{Class: "edge severed", Meaning: "erased loop"}))
}

func (w *wilsonState) listing(line int) draw.Panel {
	return draw.NewPanel("Wilson’s algorithm", draw.Listing(wilsonCode, line),
		draw.Reading(60, 270, widget.Count(w.steps), "steps"),
		draw.Reading(175, 270, widget.Count(w.loops), "loops erased"),
		draw.Reading(295, 270, widget.Count(len(w.tree)+1), "nodes in the tree"))
}
