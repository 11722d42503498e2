package decide

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// tally is a layout's points, and what each was given for.
type tally struct {
	points  float64
	reasons []reason
}

type reason struct {
	points float64
	name   string
}

func (t *tally) add(points float64, name string) {
	if points != 0 {
		t.points, t.reasons = t.points+float64(points), append(slices.Clip(t.reasons), reason{points, name}) // Copies of a layout share the list.
	}
}

func (t *tally) addIf(found bool, points float64, name string) { t.add(when(found, points), name) }

// raise gives a layout at least so many points.
func (t *tally) raise(least float64, name string) {
	t.add(max(least-t.points, 0), name)
	t.points = max(t.points, least) // whatever the rounding
}

// Evidence writes a line for each of the first few layouts that [Weigh] has put in order.
func Evidence(t *table.Table, layouts []Layout) (lines []string) {
	for _, l := range layouts[:min(len(layouts), mostOffered)] {
		var reasons []string
		for _, r := range l.reasons {
			reasons = append(reasons, fmt.Sprintf("%+.1f, %s", r.points, r.name))
		}
		if l.unsure {
			reasons = append(reasons, "it is too unusual to be taken unasked")
		}
		lines = append(lines, fmt.Sprintf("%.1f points for %s: %s.", l.points, l.Choice(t, reading.Options{}).Title, strings.Join(reasons, "; ")))
	}
	return lines
}
