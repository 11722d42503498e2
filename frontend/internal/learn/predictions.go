package learn

import (
	"strconv"

	"github.com/a-h/templ"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/learn/player"
)

// prediction is a question to answer before a figure plays. It is about the figure's usual graph.
type prediction struct {
	question string
	options  []string
	right    int
	answer   string
}

// predictions are listed by the place of their figures.
var predictions = map[string]prediction{
	"walk": {"From which start is the average trip shortest?",
		[]string{"D, in the middle", "F, at the far end", "It makes no difference"}, 2,
		"F is far from most targets. But F is also the hardest target to find, and a walker who starts there is spared that search. In the long run the two effects cancel exactly, on every graph."},
	"forests": {"Which 2-forests are worth most?",
		[]string{"Those with two equal sides", "Those that cut off one node", "All are worth the same"}, 0,
		"The two volumes always add up to V, and a product is largest when its factors are equal. So a graph that falls easily into halves has a high κ."},
	"wilson": {"Once the tree has grown large, what happens to the walks?",
		[]string{"They get longer", "They get shorter", "They stay alike"}, 1,
		"The first walk has just one node to find, the root. Later ones may stop anywhere on the tree. That is why the algorithm is quick."},
	"overcount": {"A 2-forest has three edges across its gap. If we cut every edge of every spanning tree, how often does it come up?",
		[]string{"Twice", "Three times", "Six times"}, 1,
		"Each edge across mends the forest into a different tree, and cutting that tree there gives it back."},
	"work": {"The graph gets larger and larger. What happens to the pass’s lead over following every path?",
		[]string{"It shrinks", "It stays the same", "It grows"}, 2,
		"Paths get longer as the graph grows, and every node has two. The pass still goes along each edge of the tree just twice, and touches a few cells each time."},
	"share": {"A tree yields a forest worth 24, with one edge across, and a forest worth 48, with three. Which adds more to its score?",
		[]string{"The one worth 24", "The one worth 48", "They add the same"}, 0,
		"No other tree yields the first forest, so this one takes all 24. Three trees yield the second, and each takes 16."},
	"fair": {"Could we do without the weights, by storing many more trees?",
		[]string{"Yes, the errors would average out", "No"}, 1,
		"The same trees would still come up too often, so the average would settle on the wrong number."},
	"modes": {"The barbell has seven modes. How much of κ comes from the slowest alone?",
		[]string{"About a seventh", "About a third", "More than half"}, 2,
		"Within each end the walkers mix in a step or so. But a crowd in one end can drain only over the bridge, and that one slow mode outweighs all the rest."},
	"chain": {"We wait for a kind of weather, drawn as often as it occurs. If every chance of a change were halved, what would the average wait do?",
		[]string{"Stay the same", "Grow by half", "Double"}, 2,
		"The same changes would come in the same order, with twice as long between them. Halve all six chances below to check."},
}

// hold makes the figures at some places wait on their first step, if their predictions are open.
func (v *View) hold(places []string) {
	for _, place := range places {
		_, guessed := v.guesses[place]
		if s := v.stages[place]; !guessed && s != nil && s.film != nil && s.player.Resting {
			s.player.Mode, s.player.Step = player.Held, 0
		}
	}
}

// release lets every figure that waits show its poster.
func (v *View) release() {
	for _, s := range v.stages {
		s.release()
	}
}

func (s *stage) release() {
	if s.player.Mode == player.Held {
		s.player.Mode, s.player.Step = player.Steered, s.film.Poster
	}
}

// recall takes back saved answers, but none in place of one given since.
func (v *View) recall(guesses map[string]int) {
	for place, option := range guesses {
		if _, given := v.guesses[place]; given || option < 0 || option >= len(predictions[place].options) {
			continue
		}
		v.guesses[place] = option
		if s := v.stages[place]; s != nil {
			s.release()
		}
	}
}

// guess takes the reader's prediction, and lets the figure answer.
func (v *View) guess(s *stage, e *app.Event) {
	e.Quiet()
	option, err := strconv.Atoi(e.Arg)
	if err != nil || option < 0 || option >= len(predictions[s.place].options) {
		return
	}
	_, again := v.guesses[s.place]
	v.guesses[s.place] = option
	v.host.Save()
	v.host.Patch(s.id("prediction"), func() templ.Component { return v.predict(s.place) })
	s.refresh()
	if v.host.ReducedMotion() {
		s.release()
		s.redraw()
		v.touched(s.place)
	} else if !again {
		s.start()
	}
}
