package change

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/drawing"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
)

// effects is what the removal of each edge would do to the present graph.
type effects struct {
	wanted   bool
	slow     bool // ranking takes too long to repeat unasked after each edit
	task     *app.Task
	progress protocol.Progress
	problem  string

	ranking *answers.EdgeEffects // nil until ranked
	deltas  []float64            // in the order of the graph's All, if it is drawn
}

const (
	listedEdges   = 6
	listedBridges = 3
	quickRanking  = 2 * time.Second
)

var bridgeStroke = drawing.Stroke{Colour: "ink", Width: 1.75}

// forget drops a ranking whose graph is gone.
func (f *effects) forget() {
	f.task.Drop()
	*f = effects{wanted: f.wanted && !f.slow}
}

func (v *View) handleEffects(e *app.Event) {
	switch f := &v.effects; e.Action {
	case "rank":
		f.task.Drop()
		*f = effects{wanted: e.Checked}
		v.mark()
		v.rankEdges()
	case "inspect":
		if i, err := strconv.Atoi(e.Arg); err == nil && i < len(f.rows()) {
			v.editor.from, v.editor.to, v.editor.weight = f.rows()[i].U, f.rows()[i].V, ""
			v.pairChanged(false)
			v.host.Focus("change-edit")
		}
	}
}

// rows returns the edges to list: those of the greatest effect, then the greatest bridges.
func (f *effects) rows() []answers.EdgeEffect {
	if f.ranking == nil {
		return nil
	}
	return slices.Concat(f.ranking.Top, f.ranking.Bridges[:min(len(f.ranking.Bridges), listedBridges)])
}

// rankEdges asks for a ranking if one is wanted and the graph is at rest.
func (v *View) rankEdges() {
	f := &v.effects
	if !f.wanted || f.ranking != nil || f.task.Running() || v.target != v.applied() || v.advancing() {
		return
	}
	f.progress = protocol.Progress{Phase: "starting", Fraction: -1}
	asked := v.present().Hash
	v.host.After(quickRanking, func() { f.slow = f.slow || f.task.Running() && v.present().Hash == asked })
	ask(v, &f.task, protocol.Edges, func(edits protocol.Edits) protocol.EdgesParams {
		return protocol.EdgesParams{Edits: edits, Top: listedEdges, All: v.drawn()}
	}, app.Request[protocol.EdgesParams, protocol.Progress, answers.EdgeEffects]{
		Progress: func(progress protocol.Progress) { f.progress = progress },
		Done: func(ranking answers.EdgeEffects, deltas []byte, err error) {
			if err != nil {
				f.wanted, f.problem = false, setbacks.Text(protocol.AsError(err))
				return
			}
			ranking.Top = slices.DeleteFunc(ranking.Top, func(e answers.EdgeEffect) bool { return e.Delta == nil })
			f.ranking, f.deltas = &ranking, protocol.UnpackDeltas(deltas)
			v.mark()
		},
	})
}

// strokes returns how to draw each edge of the graph that was ranked.
func (f *effects) strokes(g *graph.Graph) map[pair]drawing.Stroke {
	strokes, i := map[pair]drawing.Stroke{}, 0
	for e := range g.All() {
		switch ends, delta := newPair(g.Name(e.U), g.Name(e.V)), f.deltas[i]; {
		case math.IsInf(delta, 1):
			strokes[ends] = bridgeStroke
		case !math.IsNaN(delta):
			strokes[ends] = effectStroke(delta, *f.ranking.Top[0].Delta)
		}
		i++
	}
	return strokes
}

// effectStroke widens an edge with its effect, in a few grades.
func effectStroke(delta, greatest float64) drawing.Stroke {
	width := 0.75
	if greatest != 0 {
		width += math.Round(9*math.Abs(delta/greatest)) / 2
	}
	if delta < 0 {
		return drawing.Stroke{Colour: "minus", Width: width + 0.75, Dashed: true}
	}
	return drawing.Stroke{Colour: "plus", Width: width}
}
