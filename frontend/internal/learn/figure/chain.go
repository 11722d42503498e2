package figure

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/hitting"
)

// chainFigure is the constant of a chain of three states, worked out from each start.
type chainFigure struct {
	percents [3][3]int
	shares   [3]float64  // of all days
	waits    [][]float64 // from each state to each
}

func composeChain(s *script) error {
	f := chainFigure{percents: s.Choice.Odds.percents()}
	rows := make([][]float64, len(Weathers))
	for from, row := range f.percents {
		for _, percent := range row {
			rows[from] = append(rows[from], float64(percent)/100)
		}
	}
	c, err := chain.FromMatrix(chain.Steps, rows)
	if err != nil {
		return err
	}
	names, waits, err := hitting.Table(context.Background(), c)
	if err != nil {
		return err
	}
	ranking, err := hitting.States(context.Background(), c, hitting.Options{Exact: true, Workers: 1})
	if err != nil {
		return err
	}
	f.waits = waits
	for _, state := range ranking.Top {
		f.shares[slices.Index(names, state.Name)] = state.Stationary
	}
	show := func(filled, lit int, caption string) {
		s.still(read*3/2, caption, func() []draw.Panel { return []draw.Panel{f.diagram(lit), f.table(filled, lit)} })
	}
	show(0, None, fmt.Sprintf("In the long run, %s of all days have sun, %s cloud and %s rain. Draw a target with those chances.",
		widget.Percent(f.shares[0]), widget.Percent(f.shares[1]), widget.Percent(f.shares[2])))
	for from, name := range Weathers {
		var terms []string
		for to, wait := range waits[from] {
			terms = append(terms, draw.Short(f.shares[to])+" × "+draw.Short(wait))
		}
		show(from+1, from, "From "+name+", the average wait for the target is "+strings.Join(terms, " + ")+" = "+draw.Number(f.average(from))+" days.")
	}
	show(len(Weathers), None, "Whatever today’s weather, the wait is κ = "+draw.Number(ranking.Kemeny)+" days. Drag a chance: all three averages move, and stay equal.")
	return nil
}

func (f chainFigure) average(from int) (days float64) {
	for to, wait := range f.waits[from] {
		days += f.shares[to] * wait
	}
	return days
}

func (f chainFigure) diagram(lit int) draw.Panel {
	const radius = 32
	at := [3]svg.Point{{X: 180, Y: 76}, {X: 304, Y: 250}, {X: 56, Y: 250}}
	arrows, states := svg.Group("chance"), svg.Group("state")
	for i := range len(Odds{}) {
		from, to := Ends(i)
		along, width := at[to].Minus(at[from]).Unit(), 1.2+float64(f.percents[from][to])/14
		aside := along.Normal().Times(-10)
		tail, tip := at[from].Plus(along.Times(radius+7)).Plus(aside), at[to].Minus(along.Times(radius+5)).Plus(aside)
		shaft, head := draw.Arrow(tail, tip, along, 9+width, 3+width/1.5)
		class, label := svg.If(from == lit, "far"), tail.Toward(tip, 0.5).Plus(aside.Times(2.1))
		arrows.Add(svg.Line(class, shaft...).Set("stroke-width", draw.Fixed(width, 1)), svg.Line("tip"+class, head...),
			svg.Text("mid small"+class, label.X, label.Y, widget.Count(f.percents[from][to])+"%"))
	}
	for i, name := range Weathers {
		stays := svg.Text("mid small soft", 0, map[bool]float64{true: -radius - 11, false: radius + 13}[i == 0], "stays "+widget.Count(f.percents[i][i])+"%")
		states.Add(svg.Group("bead"+svg.If(i == lit, "lit"), svg.Circle("", radius), svg.Text("mid strong", 0, 0, name), stays).At(at[i]))
	}
	return draw.NewPanel("From one day to the next", arrows, states)
}

func (f chainFigure) table(filled, lit int) draw.Panel {
	const top, height = 96, 48
	x := func(column int) float64 { return 122 + 60*float64(column) }
	head, body := svg.Group("stationary", svg.Text("small soft", 6, top-22, "share of days")), svg.Group("")
	for i, name := range Weathers {
		head.Add(svg.Text("mid small strong", x(i), top-46, "to "+name), svg.Text("mid small", x(i), top-22, widget.Percent(f.shares[i])))
		y := top + height*(float64(i)+0.5)
		row := svg.Group(svg.If(i >= filled, "faint"), svg.Text("small strong", 6, y, "from "+name), svg.Text("end large", draw.Width-6, y, draw.Number(f.average(i))))
		for to, wait := range f.waits[i] {
			row.Add(svg.Text("mid", x(to), y, draw.Short(wait)))
		}
		body.Add(draw.Card(svg.Rectangle(0, y-height/2, draw.Width, height), i == lit, row))
	}
	panel := draw.NewPanel("Days to wait, on average", head, svg.Text("small strong end", draw.Width-6, top-46, "average"), svg.Line("rule", svg.Pt(0, top-2), svg.Pt(draw.Width, top-2)), body)
	panel.Height = top + 3*height + 4
	return panel
}
