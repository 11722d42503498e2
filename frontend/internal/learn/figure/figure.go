// Package figure turns traces of the library's algorithms into the lesson's
// animations. A figure runs no algorithm itself: it asks package trace, and
// draws the answers.
package figure

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/kc/trace"
)

// Figure is one idea of the lesson, which can be shown on any sketch.
type Figure struct {
	ID      string // in links
	Title   string
	Preset  string // the sketch that it starts with
	Roll    int    // and the seed: one whose first steps show what there is to see
	Offers  Offer
	compose func(*script) error
}

// Offer is a set of the choices that make a difference to a figure.
type Offer uint8

// The choices of a [Choice].
const (
	Seed Offer = 1 << iota
	Root
	Start // Choice.Node, as the start of a walk
	Node
	Tree
)

// All lists the figures in the order of the lesson.
var All = []Figure{
	{"walk", "Trips to random targets", "kite", 13, Seed | Start, composeWalk},
	{"bottleneck", "A bottleneck against a clique", "barbell", 3, Seed, composeBottleneck},
	{"forests", "Every tree and every 2-forest", "diamond", 0, 0, composeForests},
	{"wilson", "Growing a random tree", "grid", 17, Seed | Root, composeWilson},
	{"uniform", "Every tree gets its share", "diamond", 0, Seed, composeUniform},
	{"ledger", "One tree’s ledger", "tail", 0, Root | Node | Tree, composeLedger},
	{"cancel", "The minuses cancel the surplus", "ladder", 0, Root | Node, composeCancel},
	{"fenwick", "One depth-first pass", "tail", 0, Root | Tree, composeFenwick},
	{"share", "One forest, several trees", "ladder", 0, Tree, composeShare},
	{"spread", "Two estimators, the same trees", "grid", 0, Seed, composeSpread},
	{"repair", "Link-cut and cut-link", "house", 1, Seed, composeRepair},
	{"weights", "Why trees need weights", "cycle", 0, 0, composeWeights},
	{"braess", "An edge that makes it worse", "fork", 0, 0, composeBraess},
}

// Find returns the figure with the given ID.
func Find(id string) (Figure, bool) {
	i := slices.IndexFunc(All, func(f Figure) bool { return f.ID == id })
	if i < 0 {
		return Figure{}, false
	}
	return All[i], true
}

// Choice is what a reader has chosen for a figure. Nodes and trees count from 1,
// and 0 leaves the choice to the figure, as does a number that the sketch lacks.
type Choice struct{ Seed, Root, Node, Tree int }

// Film is a figure worked out on one sketch.
type Film struct {
	// Choice is the reader's, with the figure's own where that was open.
	Choice Choice
	// Trees is how many there are to choose from.
	Trees int
	// Notice says what had to be left out, if anything.
	Notice string
	// Poster is the step that says most, for a film that nobody has played yet.
	Poster int
	shots  []shot
}

// Frame is one step of a film.
type Frame struct {
	Caption string
	Panels  []draw.Panel
}

// None is the item under the pointer, or lit, when there is none.
const None = -1

type shot struct {
	hold  time.Duration
	frame func(hover int) Frame
}

// How long frames show: one of a rapid series, one move, one line, a few lines.
const (
	flash  = 170 * time.Millisecond
	beat   = 600 * time.Millisecond
	glance = 1600 * time.Millisecond
	read   = 4 * time.Second
)

// Steps returns the number of frames.
func (f *Film) Steps() int { return len(f.shots) }

// Frame draws a step, with the item that the pointer is on lit.
func (f *Film) Frame(step, hover int) Frame { return f.shots[step].frame(hover) }

// Hold returns how long a step shows when the film plays at its usual speed.
func (f *Film) Hold(step int) time.Duration { return f.shots[step].hold }

// Film works the figure out on a sketch, in bounded time. Its error is a
// sentence for the reader.
func (f Figure) Film(s sketch.Sketch, choice Choice) (*Film, error) {
	script, err := newScript(s, choice)
	if err == nil {
		err = f.compose(script)
	}
	if err != nil {
		return nil, explain(s, err)
	}
	if script.Poster == 0 {
		script.poster()
	}
	return &script.Film, nil
}

// Kemeny returns a sketch's exact constant, or a sentence on why it has none.
func Kemeny(s sketch.Sketch) (float64, error) {
	script, err := newScript(s, Choice{})
	if err != nil {
		return 0, explain(s, err)
	}
	return script.kemeny, nil
}

// remark is an error that is shown to the reader as it stands.
type remark string

func (r remark) Error() string { return string(r) }

func explain(s sketch.Sketch, err error) error {
	switch {
	case len(s.Nodes) < 2:
		return remark("A walk needs somewhere to go. Give the graph at least two nodes.")
	case errors.Is(err, trace.ErrSteps):
		return remark("The walks on this graph are too long to run here: heavy edges can hold a walker for ages. Make the weights more even.")
	case errors.Is(err, trace.ErrDisconnected):
		g, _ := s.Graph() // it was traced, so it is a graph
		piece, sizes := g.Components()
		return remark(fmt.Sprintf("The graph is in %d pieces. A walker at A never reaches %s, so the average trip, κ, is infinite, and no tree spans the graph. Join the pieces with an edge.",
			len(sizes), sketch.Name(int32(slices.Index(piece, 1)))))
	}
	return err
}
