package atlas

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/text/digits"
)

// classes sorts a column's values into a few that a legend can list.
type classes struct {
	title   string
	labels  []string
	of      []byte // by row; len(labels) for one with no value, or a rare one
	ordered bool
	signs   bool   // the middle class is no change; one with no rows has no label
	rest    string // what to call those, if there are any
	notable bool   // so that they must not be faint
}

const (
	steps = 6 // of the ramp in tokens.css
	kinds = 7 // its colours that have no order
)

// classify returns no classes for a nil column. It keeps those of any other, since every pick paints again.
func classify(c *column, count int) classes {
	switch {
	case c == nil:
		return classes{of: make([]byte, count)}
	case c.classes.of != nil:
	case c.numbers == nil:
		c.classes = byKind(c)
	case c.signs:
		c.classes = bySign(c)
	default:
		c.classes = bySize(c)
	}
	return c.classes
}

func byKind(c *column) classes {
	counts := map[string]int{}
	for _, text := range c.texts {
		counts[text]++
	}
	found := classes{title: c.label, of: make([]byte, len(c.texts))}
	if counts[""] > 0 {
		found.rest = "none"
	}
	delete(counts, "")
	inOrder := func(a, b string) int {
		return cmp.Or(strings.Compare(naturalKey(a), naturalKey(b)), strings.Compare(a, b))
	}
	found.labels = slices.SortedFunc(maps.Keys(counts), inOrder)
	if len(counts) > kinds {
		if c.order >= ofFile { // The bottlenecks are numbered by their importance already.
			slices.SortStableFunc(found.labels, func(a, b string) int { return counts[b] - counts[a] })
		}
		found.labels, found.rest = found.labels[:kinds], "other"
	}
	for i, text := range c.texts {
		found.of[i] = byte((slices.Index(found.labels, text) + len(found.labels) + 1) % (len(found.labels) + 1))
	}
	return found
}

func bySize(c *column) classes {
	var sorted []float64
	for _, i := range rank.Ascending(c.numbers) {
		if x := c.numbers[i]; !math.IsNaN(x) && !math.IsInf(x, 0) {
			sorted = append(sorted, x)
		}
	}
	found := classes{title: c.label, of: make([]byte, len(c.numbers)), ordered: true}
	var bounds []float64 // from which each class but the first begins
	if distinct := slices.CompactFunc(slices.Clone(sorted), alike); len(distinct) <= steps {
		for i, x := range distinct {
			found.labels = append(found.labels, write(x, 4))
			if i > 0 {
				bounds = append(bounds, (x+distinct[i-1])/2)
			}
		}
	} else {
		bounds, found.labels = roundBounds(sorted)
	}
	for i, x := range c.numbers {
		class, at := slices.BinarySearch(bounds, x)
		if at {
			class++
		}
		if math.IsNaN(x) {
			class, found.rest, found.notable = len(found.labels), cmp.Or(c.blank, "none"), c.blank != ""
		}
		found.of[i] = byte(class)
	}
	return found
}

// alike reports whether two values differ only by rounding.
func alike(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(a) }

func write(x float64, significant int) string {
	return digits.Group(digits.Significant(x, significant))
}

// writeWithin writes a value as far as the half-width of its interval supports, and then that.
func writeWithin(x, radius float64) string {
	value, rest := digits.Round(x, radius)
	return digits.Group(value) + " ± " + digits.Group(rest)
}

func rounded(x float64, significant int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', significant-1, 64), 64) // It has just been written.
	return x
}

// roundBounds steps evenly from the least value to the greatest. Where a few are far above the
// rest, it steps by a factor instead, and from the median, so that those few stand out.
func roundBounds(sorted []float64) (bounds []float64, labels []string) {
	least, median, most := sorted[0], sorted[len(sorted)/2], sorted[len(sorted)-1]
	if positive, _ := slices.BinarySearch(sorted, math.SmallestNonzeroFloat64); least < 0 && most > -least { // The rises are what stands out.
		least, median = 0, sorted[(positive+len(sorted))/2]
	}
	skewed := median > 0 && most-least > 8*(median-least) && most > 4*median
	for significant := 2; ; significant++ {
		bounds, labels = nil, nil
		for step := 1.0; step < steps; step++ {
			bound := least + (most-least)*step/steps
			if skewed {
				bound = median * math.Pow(most/median, step/steps)
			}
			bound = rounded(bound, significant)
			bounds, labels = append(bounds, bound), append(labels, write(bound, significant))
		}
		if len(slices.Compact(slices.Clone(bounds))) == len(bounds) && bounds[0] > least && bounds[len(bounds)-1] <= most || significant > 12 {
			break
		}
	}
	ranges := []string{"under " + labels[0]}
	for i := 1; i < len(labels); i++ {
		ranges = append(ranges, labels[i-1]+" to "+labels[i])
	}
	return bounds, append(ranges, labels[len(labels)-1]+" or more")
}

// level returns how far up the order a class is, from 0 to 1.
func (c classes) level(class int) float64 {
	if class >= len(c.labels) || len(c.labels) == 1 {
		return 0
	}
	if c.signs {
		return math.Abs(float64(class-sides)) / sides
	}
	return float64(class) / float64(len(c.labels)-1)
}

// colour returns that of a class, or the other given if there are no classes.
func (c classes) colour(class int, otherwise string) string {
	switch {
	case c.labels == nil && !c.notable:
		return otherwise
	case class >= len(c.labels) && c.notable:
		return "ink"
	case class >= len(c.labels):
		return "edge"
	case c.signs:
		return []string{"gain-3", "gain-2", "gain-1", "edge", "loss-1", "loss-2", "loss-3"}[class]
	case c.ordered:
		return "ramp-" + strconv.Itoa(int(math.Round(c.level(class)*(steps-1))))
	}
	return "kind-" + strconv.Itoa(class)
}
