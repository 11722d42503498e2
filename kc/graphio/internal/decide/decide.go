// Package decide works out what a table means. It proposes every plausible layout,
// tries each on the first rows, and adds up points for the evidence: the header's
// words, whether columns draw on one set of names, how much of the table the
// layout explains, and what graph it gives. A layout wins only by a clear margin.
//
// A point is roughly a doubling of the odds. The values come from judgement, and
// the tests hold them to tables whose meaning is known.
package decide

import (
	"cmp"
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Kind is a way of laying a graph out in rows and columns.
type Kind int

// The kinds.
const (
	List      Kind = iota // an edge in each row
	Segments              // an edge in each row, between two points
	Matrix                // an edge in each cell
	Adjacency             // a node in each row, and then its neighbours
	Relations             // the same, with the name of a relation in between: Cytoscape's SIF
)

// Layout is one way to read a table.
type Layout struct {
	Kind Kind
	// Source and Target are the columns of a List's ends. For Segments they are
	// those of the points' coordinates, or Source alone holds whole lines.
	Source, Target []int
	// Tie is the column of a List that says which pairs are edges, or [NoTie] or [AllTied].
	Tie int
	// TwoMode is the option of that name, if the layout depends on it.
	TwoMode string
	// Header reports that the first row of an Adjacency holds no node.
	Header bool
	// Named reports that the header's words vouch for a List's ends.
	Named bool
	// Shared reports that some names are in both of those columns.
	Shared bool

	tally
	unsure     bool    // it may be offered, but can't win
	fractional bool    // an end holds fractions
	scrappy    bool    // its graph is in scraps
	reach      float64 // the nodes of its largest piece, if both ends are words
	doubt      string  // what to say if it is among the rivals
}

// The values of [Layout.Tie] that are not columns.
const (
	NoTie   = -1 // the question does not arise
	AllTied = -2 // every row is an edge, though a column might have said otherwise
)

const (
	// margin is the lead that a winner needs over every other layout.
	margin = 2
	// floor is the least that a winner may have.
	floor = 1
	// certain is what a layout gets that the file all but declares.
	certain = 12
	// mostOffered bounds the layouts that a refusal names.
	mostOffered = 4
)

// Verdict is the layout that won, or else the rivals and what is in doubt.
type Verdict struct {
	Layout
	Rivals  []Layout // the likeliest first; nil if there is a winner
	Problem string
	// Seconds are other lists that come close to a winner which the header does not vouch for.
	Seconds []Layout
}

// Weigh compares one or more layouts.
func Weigh(layouts []Layout) Verdict {
	slices.SortStableFunc(layouts, func(a, b Layout) int { return cmp.Compare(b.points, a.points) })
	best := layouts[0]
	if !best.unsure && best.points >= floor && (len(layouts) == 1 || best.points-layouts[1].points >= margin) {
		return Verdict{Layout: best, Seconds: seconds(best, layouts[1:])}
	}
	rivals := layouts[:min(len(layouts), mostOffered)]
	for len(rivals) > 2 && rivals[len(rivals)-1].points < best.points-2*margin {
		rivals = rivals[:len(rivals)-1]
	}
	return Verdict{Rivals: rivals, Problem: problem(rivals)}
}

func seconds(best Layout, others []Layout) (near []Layout) {
	for _, l := range others {
		if best.Kind == List && l.Kind == List && !l.fractional && best.points < certain && l.points >= floor && (l.points >= best.points-2*margin && !l.unsure || best.scrappy && !l.scrappy) {
			near = append(near, l)
		}
	}
	if best.scrappy && len(others) > 0 {
		if widest := slices.MaxFunc(others, func(a, b Layout) int { return cmp.Compare(a.reach, b.reach) }); !widest.scrappy && widest.reach > 2*best.reach {
			near = slices.Insert(near, 0, widest)
		}
	}
	return near[:min(len(near), 2)]
}

func problem(rivals []Layout) string {
	var kinds []Kind
	for _, l := range rivals {
		if l.doubt != "" {
			return l.doubt
		}
		kinds = append(kinds, l.Kind)
	}
	switch {
	case slices.Contains(kinds, Matrix) && slices.Contains(kinds, List):
		return "the table could be a matrix or a list of edges"
	case slices.Contains(kinds, Adjacency) || slices.Contains(kinds, Relations):
		return "a row could hold one edge, or a node and all its neighbours"
	}
	return "it is not clear which columns hold the ends of the edges"
}

// trust discounts what values show when there are few rows.
func trust(rows table.Sample) float64 { return float64(len(rows)) / float64(len(rows)+4) }

// slowTrust is trust for what a few small numbers often show by chance.
func slowTrust(rows table.Sample) float64 { return share(len(rows)*len(rows), len(rows)*len(rows)+100) }

// share returns part/whole, or 0 of nothing.
func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// when returns the points that a piece of evidence is worth, if it is there.
func when(found bool, points float64) float64 {
	if found {
		return points
	}
	return 0
}
