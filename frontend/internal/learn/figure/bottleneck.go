package figure

import (
	"errors"
	"fmt"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
)

// tour is a walk from target to target.
type tour struct {
	*script
	at, target []int32 // after each step
	trips      []int   // finished after each step
}

// composeBottleneck races a walker on the sketch against one on a clique of the same size.
func composeBottleneck(s *script) error {
	const followed, steps = 60, 20_000
	clique, err := newScript(sketch.Ring(graph.Complete(s.graph.Nodes())), s.Choice)
	if err != nil {
		return err
	}
	own, rival := &tour{script: s}, &tour{script: clique}
	if err := errors.Join(own.walk(steps), rival.walk(steps)); err != nil {
		return err
	}
	show := func(hold time.Duration, step int, caption string) {
		s.add(hold, func(int) Frame {
			most := max(own.trips[max(step, followed)], rival.trips[max(step, followed)])
			return frame(caption, own.panel("This graph", step, most), rival.panel("A clique of the same size", step, most))
		})
	}
	score := func(step int) string {
		return fmt.Sprintf("After %s, the first walker has finished %s and the one on the clique %s.",
			widget.Plural(step, "step"), widget.Plural(own.trips[step], "trip"), widget.Count(rival.trips[step]))
	}
	show(glance, 0, "Two walkers move in step. Each gets a new target as soon as it reaches the last one.")
	for step := 1; step <= followed; step++ {
		show(beat*2/3, step, score(step))
	}
	for _, step := range milestones(steps) {
		if step > followed && step < steps {
			show(flash, step, score(step))
		}
	}
	show(read, steps, fmt.Sprintf("%s In the long run a trip takes κ = %s steps here, and %s on the clique.", score(steps), draw.Number(s.kemeny), draw.Number(clique.kemeny)))
	return nil
}

func (t *tour) walk(steps int) error {
	t.at, t.target, t.trips = make([]int32, 0, steps+1), make([]int32, 0, steps+1), make([]int, 0, steps+1)
	for at, finished := int32(0), 0; len(t.at) <= steps; finished++ {
		trip, err := t.tracer.Trip(at)
		if err != nil {
			return err
		}
		at = trip[len(trip)-1]
		for _, u := range trip[:min(len(trip)-1, steps+1-len(t.at))] {
			t.at, t.target, t.trips = append(t.at, u), append(t.target, at), append(t.trips, finished)
		}
	}
	return nil
}

func (t *tour) panel(title string, step, most int) draw.Panel {
	const y, length = draw.Height - 10, draw.Width - 4
	scene := traveller(t.sketch, t.at[max(step-1, 0):step+1], t.target[step])
	pace := ""
	if trips := t.trips[step]; trips > 0 {
		pace = draw.Fixed(float64(step)/float64(trips), 1) + " steps a trip"
	}
	return draw.NewPanel(title, scene.Element(),
		svg.Text("strong end", draw.Width-2, 10, "κ = "+draw.Number(t.kemeny)),
		svg.Text("small", 2, y-13, widget.Plural(t.trips[step], "trip")+" finished"),
		svg.Text("small soft end", draw.Width-2, y-13, pace),
		svg.Rect("bar groove", svg.Rectangle(2, y, length, 7), 2),
		svg.Rect("bar far", svg.Rectangle(2, y, length*float64(t.trips[step])/float64(max(most, 1)), 7), 2))
}
