package learn

import (
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

// pollTrees is how many trees a poll draws.
const pollTrees = 5000

// poll runs the real estimator on the large grid, in the engine's workers.
type poll struct {
	host    *app.Host
	task    *app.Task
	runs    uint64
	exact   float64 // 0 until it is known
	path    []kc.Point
	workers []kc.WorkerProgress
	earlier bool // the path is that of the last run, until this one has a point
	problem string
}

// start runs the poll with new trees, unless it is running.
func (p *poll) start() {
	if p.task.Running() {
		return
	}
	p.runs++
	p.earlier, p.problem = true, ""
	if p.exact != 0 {
		p.sample()
		return
	}
	p.call(protocol.Settings{Method: kc.Exact}, func(exact kc.Result) {
		p.exact = exact.Kemeny
		p.sample()
	})
}

func (p *poll) sample() {
	p.call(protocol.Settings{Method: kc.TTF, Samples: pollTrees, Seed: p.runs}, func(r kc.Result) {
		if p.earlier || p.path[len(p.path)-1].Samples < r.Samples {
			p.extend(kc.Point{Samples: r.Samples, Kemeny: r.Kemeny, Low: r.Low, High: r.High})
		}
	})
}

func (p *poll) extend(points ...kc.Point) {
	if p.earlier {
		p.path, p.earlier = nil, false
	}
	p.path = append(p.path, points...)
}

func (p *poll) call(settings protocol.Settings, done func(kc.Result)) {
	grid, _ := figure.LargeGrid().MarshalBinary() // every graph has that form
	p.task = app.Call(p.host, protocol.Poll, app.Request[protocol.Settings, kc.Progress, kc.Result]{
		Params: settings,
		Data:   p.host.NewFile("grid", grid),
		Quiet:  true,
		Progress: func(update kc.Progress) {
			if len(update.Path) > 0 {
				p.extend(update.Path...)
				p.workers = update.Workers
			}
			p.host.Patch("poll", p.render)
		},
		Done: func(result kc.Result, _ []byte, err error) {
			if err != nil {
				p.problem = "The run failed (" + err.Error() + "). Try again."
				return
			}
			done(result)
		},
	})
}

func (p *poll) caption() string {
	if len(p.path) == 0 {
		return "Score " + widget.Count(pollTrees) + " random trees of the large grid, here on this device, and watch their average."
	}
	last := p.path[len(p.path)-1]
	return fmt.Sprintf("After %s from %s, the average is %s, and κ is 95%% sure to lie between %s and %s. Linear algebra gives %s.",
		widget.Plural(last.Samples, "tree"), widget.Plural(max(len(p.workers), 1), "worker"), draw.Number(last.Kemeny), draw.Number(last.Low), draw.Number(last.High), draw.Number(p.exact))
}

func (p *poll) panel() draw.Panel {
	const title = "The average score"
	if p.exact == 0 {
		return draw.NewPanel(title, svg.Rect("vacant", svg.Rectangle(2, 30, draw.Width-4, draw.Height-40), 6), svg.Text("mid soft", draw.Width/2, draw.Height/2, "no trees yet"))
	}
	chart := draw.Running(pollTrees, 0.7*p.exact, 1.3*p.exact)
	var means, belt []svg.Point
	for _, point := range p.path {
		x := float64(point.Samples)
		means, belt = append(means, svg.Pt(x, point.Kemeny)), slices.Concat([]svg.Point{chart.At(x, point.Low)}, belt, []svg.Point{chart.At(x, point.High)})
	}
	return draw.NewPanel(title, chart.YAxis(), chart.XAxis("trees"), svg.Line("belt near", belt...), chart.Kemeny(p.exact), chart.Series("near", means))
}
