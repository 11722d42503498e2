package figure

import (
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
)

// walkFigure follows a few trips step by step, and then many from every start.
type walkFigure struct {
	*script
	start  int32
	trips  [][]int32   // the first few from start
	means  [][]float64 // by start: the mean length after each trip
	counts []int
}

func composeWalk(s *script) error {
	const followed, rounds = 4, 10_000
	if s.Choice.Node < 1 || s.Choice.Node > s.graph.Nodes() {
		s.Choice.Node = 1
	}
	f := &walkFigure{script: s, start: int32(s.Choice.Node - 1), means: make([][]float64, s.graph.Nodes())}
	done, err := s.repeat(rounds, "trip", func() error {
		for u := range f.means {
			trip, err := s.tracer.Trip(int32(u))
			if err != nil {
				return err
			}
			if int32(u) == f.start && len(f.trips) < followed {
				f.trips = append(f.trips, trip)
			}
			f.means[u] = withMean(f.means[u], float64(len(trip)-1))
		}
		return nil
	})
	if err != nil {
		return err
	}
	f.counts = milestones(done)
	for i := range min(len(f.trips), done) {
		f.follow(i)
	}
	for _, count := range f.counts {
		if count > followed || count == done {
			f.summarise(count, count == done)
		}
	}
	return nil
}

// follow adds the steps of one trip. Of a long one it skips the middle.
func (f *walkFigure) follow(i int) {
	const shown = 24
	trip := f.trips[i]
	last, target := len(trip)-1, sketch.Name(trip[len(trip)-1])
	for step := range trip {
		hold, caption := glance, ""
		switch {
		case last == 0:
			caption = fmt.Sprintf("Trip %d. The target is %s, where the walker already stands: 0 steps.", i+1, target)
		case step == 0:
			caption = fmt.Sprintf("Trip %d. The walker sets out from %s, and the target drawn is %s.", i+1, sketch.Name(f.start), target)
		case step == last:
			caption = fmt.Sprintf("It arrives at %s after %s. The average trip so far is %s.", target, widget.Plural(last, "step"), draw.Short(f.means[f.start][i]))
		case step <= shown:
			hold, caption = beat, fmt.Sprintf("Step %d: from %s to a random neighbour, %s.", step, sketch.Name(trip[step-1]), sketch.Name(trip[step]))
		default:
			continue
		}
		f.add(hold, func(int) Frame {
			scene := traveller(f.sketch, trip[:step+1], trip[last])
			scene.Pickable()
			footer := draw.Footer(fmt.Sprintf("trip %d · %s", i+1, widget.Plural(step, "step")))
			// The trip under way counts with its steps so far, so the mean climbs as the walker goes.
			means := withMean(slices.Clone(f.means[f.start][:i]), float64(step))
			return frame(caption, draw.NewPanel("A random walk", scene.Element(), footer), f.chart(means, nil))
		})
	}
}

// traveller draws a walker at the end of its trail, and its target.
func traveller(s sketch.Sketch, trail []int32, target int32) *draw.Scene {
	scene, at := draw.NewScene(s), trail[len(trail)-1]
	scene.Path(trail, "trail")
	scene.Path(trail[max(len(trail)-2, 0):], "far")
	scene.Node(at, "visited walker")
	scene.Ring(target, "target", draw.Radius+8)
	scene.Ring(at, "walker", draw.Radius+3)
	scene.Node(target, "target")
	scene.Tag(target, "strong target", "target")
	return scene
}

func (f *walkFigure) summarise(count int, last bool) {
	f.add(flash, func(int) Frame {
		scene := draw.NewScene(f.sketch)
		scene.Pickable()
		scene.Node(f.start, "visited")
		low, high := f.means[0][count-1], f.means[0][count-1]
		for u, means := range f.means {
			low, high = min(low, means[count-1]), max(high, means[count-1])
			scene.Tag(int32(u), "strong"+svg.If(int32(u) == f.start, "far"), draw.Fixed(means[count-1], 1))
		}
		caption := fmt.Sprintf("After %s from every node, the averages lie between %s and %s.", widget.Plural(count, "trip"), draw.Short(low), draw.Short(high))
		if last {
			caption += " Wherever the walker starts, they close in on one number: κ = " + draw.Number(f.kemeny) + "."
		}
		footer := draw.Footer(widget.Plural(count, "trip") + " from every node")
		return frame(caption, draw.NewPanel("The average trip from each start", scene.Element(), footer), f.chart(f.means[f.start][:count], f.means))
	})
}

// chart draws the means from the chosen start, over as many from other starts.
func (f *walkFigure) chart(own []float64, rivals [][]float64) draw.Panel {
	top := 2 * f.kemeny
	for _, means := range f.means {
		for _, trips := range f.counts {
			top = max(top, means[trips-1])
		}
	}
	chart := draw.Running(f.counts[len(f.counts)-1], 0, top)
	others := svg.Group("")
	for _, means := range rivals {
		others.Add(chart.Means("other", means[:len(own)], f.counts))
	}
	return draw.NewPanel("Average steps a trip", chart.YAxis(), chart.XAxis("trips"), others,
		chart.Kemeny(f.kemeny), chart.Means("far", own, f.counts))
}
