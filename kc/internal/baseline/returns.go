package baseline

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// abreast is the number of walks that move together, so that their waits for
// memory overlap.
const abreast = 32

// walk is a random walk that remembers where it began.
type walk struct{ at, home int32 }

func newWalk(start int32) walk { return walk{start, start} }

// advance moves every walk by the given number of steps, and counts those that end at home.
func advance(table *tree.WalkTable, walks []walk, steps int, source *random.Source) (returns int) {
	s := *source
	for range steps {
		for i := range walks {
			var x uint64
			s, x = s.Next()
			w := &walks[i]
			if w.at = table.Step(w.at, x); w.at == w.home {
				returns++
			}
		}
	}
	*source = s
	return returns
}

// returnCounter counts how often walks come back to their starts, which
// estimates the diagonal of P + P² + … + Pᴸ.
type returnCounter struct {
	table  *tree.WalkTable
	length int
	source random.Source
	walks  [abreast]walk
}

// count runs the given number of walks, walk i out of start(i). A return at the
// last step counts half. That averages the last two partial sums, which on a
// bipartite graph lie on either side of the limit for ever.
func (c *returnCounter) count(ctx context.Context, walks int, start func(i int) int32) (float64, error) {
	var halves, unpolled int
	for first := 0; first < walks; first += abreast {
		group := c.walks[:min(abreast, walks-first)]
		for i := range group {
			group[i] = newWalk(start(first + i))
		}
		for left := c.length; left > 0; {
			steps, worth := min(left-1, tree.StepsPerPoll/abreast), 2
			if left == 1 {
				steps, worth = 1, 1
			}
			halves += worth * advance(c.table, group, steps, &c.source)
			left -= steps
			if unpolled += steps * len(group); unpolled >= tree.StepsPerPoll {
				if err := ctx.Err(); err != nil {
					return 0, err
				}
				unpolled = 0
			}
		}
	}
	return float64(halves) / 2, nil
}

// fromTraces returns n − 1 + Σ (Tr Pᵏ − 1), given Σ Tr Pᵏ as count weighs it.
func (c *returnCounter) fromTraces(nodes int, traces float64) float64 {
	return float64(nodes-1) + traces - (float64(c.length) - 0.5)
}
