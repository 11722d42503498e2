// Package figure turns traces of the library's algorithms into the lesson's
// animations. A figure runs no algorithm itself: it asks package trace, and
// draws the answers.
package figure

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/kc/trace"
)

// Figure is one idea of the lesson, which can be shown on any sketch.
type Figure struct {
	ID      string // in links
	Title   string
	Preset  string // the sketch that it starts with; none if it brings a graph of its own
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
	Chances // Choice.Odds
)

// All lists the figures in the order of the lesson.
var All = []Figure{
	{"snap", "One tree, two trees", "grid", 5, Seed, composeSnap},
	{"walk", "Trips to random targets", "kite", 13, Seed | Start, composeWalk},
	{"forests", "Every tree and every 2-forest", "diamond", 0, 0, composeForests},
	{"wilson", "Growing a random tree", "grid", 17, Seed | Root, composeWilson},
	{"uniform", "Every tree gets its share", "diamond", 0, Seed, composeUniform},
	{"thousands", "A tree on thousands of nodes", "", gridSeed, Seed, composeThousands},
	{"cut", "Cut a tree", "tail", 0, Tree, composeCut},
	{"overcount", "Where a forest comes from", "tail", 0, Tree, composeOvercount},
	{"paths", "One node’s two paths", "tail", 0, Root | Node, composePaths},
	{"sign", "Plus or minus", "tail", 0, Root | Node | Tree, composeSign},
	{"term", "What a shared edge adds", "tail", 0, Root | Node | Tree, composeTerm},
	{"ledger", "One tree’s ledger", "tail", 0, Root | Node | Tree, composeLedger},
	{"cancel", "The minuses cancel the surplus", "ladder", 0, Root | Node, composeCancel},
	{"rows", "The fixed tree, as rows", "tail", 0, Root, composeRows},
	{"pass", "One pass, with plain totals", "tail", 0, Root | Tree, composePass},
	{"fenwick", "One depth-first pass", "tail", 0, Root | Tree, composeFenwick},
	{"work", "The work saved", "", gridSeed, Seed, composeWork},
	{"share", "One forest, several trees", "ladder", 0, Tree, composeShare},
	{"spread", "Two estimators, the same trees", "grid", 0, Seed, composeSpread},
	{"bsm", "BSM draws some trees anew", "house", 7, Seed, composeRedraw},
	{"linkcut", "ISM after an insertion", "house", 1, Seed, composeLinkCut},
	{"cutlink", "ISM after a deletion", "house", 7, Seed, composeCutLink},
	{"rescale", "ISM scales the weights", "house", 7, Seed, composeRescale},
	{"fair", "Every way that ISM can mend", "house", 0, 0, composeFair},
	{"upkeep", "BSM, ISM and balanced", "cycle", 1, Seed, composeUpkeep},
	{"weights", "Every way that balanced can mend", "cycle", 0, 0, composeWeights},
	{"stream", "A stream of changes", "grid", 1, Seed, composeStream},
	{"repair", "Link-cut and cut-link", "house", 1, Seed, composeRepair},
	{"bottleneck", "A bottleneck against a clique", "barbell", 3, Seed, composeBottleneck},
	{"modes", "The slow modes", "barbell", 0, 0, composeModes},
	{"braess", "An edge that makes it worse", "fork", 0, 0, composeBraess},
	{"chain", "The weather, as a Markov chain", "", 0, Chances, composeChain},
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
type Choice struct {
	Seed, Root, Node, Tree int
	Odds                   Odds
}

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
	cues   map[int]Cue
}

// Cue is a run of steps that a click on some item plays.
type Cue struct{ From, To int }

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

// Cue returns what a click on an item plays, if the item is not a node.
func (f *Film) Cue(item int) (cue Cue, found bool) {
	cue, found = f.cues[item]
	return cue, found
}

// Pointing draws a step with all but one class of things dimmed. If that step has
// nothing of the class, it takes the poster, or else the first step that does.
func (f *Film) Pointing(step int, class string) Frame {
	const farthest = 40 // a film introduces its ideas early
	steps := []int{step, f.Poster}
	for i := range min(f.Steps(), farthest) {
		steps = append(steps, i)
	}
	for _, i := range steps {
		frame := f.Frame(i, None)
		if slices.ContainsFunc(frame.Panels, func(p draw.Panel) bool { return p.Has(class) }) {
			for _, panel := range frame.Panels {
				panel.Light(class)
			}
			return frame
		}
	}
	return f.Frame(step, None)
}

// Hold returns how long a step shows when the film plays at its usual speed.
func (f *Film) Hold(step int) time.Duration { return f.shots[step].hold }

// Film works the figure out on a sketch, in bounded time. Its error is a
// sentence for the reader.
func (f Figure) Film(s sketch.Sketch, choice Choice) (*Film, error) {
	script, err := &script{Film: Film{Choice: choice}}, error(nil)
	if f.Preset != "" {
		script, err = newScript(s, choice)
	}
	if err == nil {
		err = f.compose(script)
	}
	if err != nil {
		return nil, explain(s, err)
	}
	if f.Preset != "" && draw.Crowded(s) {
		script.Notice = strings.TrimSpace(script.Notice + " There is no room to show every weight. To see one, select its edge in the playground.")
	}
	if !script.posted {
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
