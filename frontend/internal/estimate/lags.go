package estimate

import (
	"math"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// hasLags reports whether the chain is that of a sequence, as it was counted.
func (v *View) hasLags() bool {
	return v.host.Source().Options.Sequence && v.host.Edited() == ""
}

func (v *View) forgetLags() {
	v.counting.Drop()
	v.counting, v.lags = nil, nil
}

func (v *View) countLags() {
	v.counting = app.Call(v.host, protocol.Lags, app.Request[protocol.None, protocol.None, []protocol.Lagged]{
		Done: func(lags []protocol.Lagged, _ []byte, err error) {
			if v.lags = lags; err != nil {
				v.counting = nil // the next run tries again
			}
		},
	})
}

// byLag plots κ of the data, with its band, beside what the chain predicts.
func byLag(lags []protocol.Lagged) widget.Plot {
	counted := widget.Series{Label: "counted", Colour: "tree", Points: true}
	predicted := widget.Series{Label: "predicted", Colour: "exact", Dash: []int{6, 4}}
	for _, p := range lags {
		counted.X, counted.Y = append(counted.X, float64(p.Lag)), append(counted.Y, p.Kemeny)
		counted.Low, counted.High = append(counted.Low, p.Low), append(counted.High, p.High)
		if p.Predicted > 0 {
			predicted.X, predicted.Y = append(predicted.X, float64(p.Lag)), append(predicted.Y, p.Predicted)
		}
	}
	plot := widget.Plot{X: widget.Axis{Label: "lag", Whole: true}, Y: widget.Axis{Label: "κ in the file’s steps"}, Series: []widget.Series{counted}, Height: 260}
	if len(predicted.X) > 1 {
		plot.Series = append(plot.Series, predicted)
	}
	return plot
}

// lagVerdict compares the two. The band is that of the counts alone, so only a clear miss is named.
func lagVerdict(lags []protocol.Lagged) string {
	verdict := "With no memory beyond its lag, κ in the file’s steps would grow by about half a step for each state and each step of lag."
	for _, p := range lags[1:] {
		switch {
		case p.Predicted == 0:
		case math.Abs(math.Log(p.Predicted/p.Kemeny)) > 1.5*math.Log(p.High/p.Kemeny)+1e-9:
			return "At the lag " + widget.Count(p.Lag) + " the data part from what this chain predicts, so the states have a memory that it misses. Try a longer lag."
		default:
			verdict = "The data keep close to what this chain predicts for longer lags, as those of a Markov chain should."
		}
	}
	return verdict
}
