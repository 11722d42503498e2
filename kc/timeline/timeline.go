// Package timeline follows the Kemeny constant of a window that slides over
// timestamped contacts.
//
// Window i holds the contacts from first + i·step up to, but not including,
// that time plus the window's length, where first is the earliest contact. The
// last window is the last that starts by the latest contact. A window's graph
// joins those who met in it, and its κ is that of the largest component. A
// window in which nobody met is a gap.
package timeline

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/twoforest/twoforest/kc/graph"
)

// MaxWindows is the most windows that a timeline may have.
const MaxWindows = 1_000_000

// Contacts says that the nodes From[i] and To[i] met at Times[i], in any order
// and any unit of time. A contact of a node with itself is ignored.
type Contacts struct {
	Names    []string // by node; nil if nodes go by their numbers
	Times    []float64
	From, To []int32
}

// Options shape the windows.
type Options struct {
	// Window is the length of a window, in the unit of the contacts' times.
	Window float64
	// Step is the time from the start of one window to the next. The default is
	// Window, so that each contact is in one window.
	Step float64
	// Weighted gives each pair the number of its contacts in the window as its
	// weight. Otherwise a pair that met at all has one plain edge.
	Weighted bool
}

// Timeline is a series of windows. It never changes, so goroutines may share one.
type Timeline struct {
	options Options
	names   []string
	pairs   [][2]int32 // each pair that ever met, once
	events  []event    // by time
	windows int
	slack   float64 // the rounding error of a window's edge
}

type event struct {
	time float64
	pair int32
}

// New sorts the contacts into windows. It keeps only their names.
func New(c Contacts, o Options) (*Timeline, error) {
	o.Step = cmp.Or(o.Step, o.Window)
	if !(min(o.Window, o.Step) > 0) || math.IsInf(o.Window+o.Step, 0) {
		return nil, fmt.Errorf("the window is %v and the step %v: both must be positive and finite", o.Window, o.Step)
	}
	t := &Timeline{options: o, names: c.Names}
	if err := t.index(c); err != nil {
		return nil, err
	}
	first, last := t.events[0].time, t.events[len(t.events)-1].time
	t.slack = float64(max(math.Abs(first), math.Abs(last)) * 0x1p-51)
	steps := math.Floor((last - first + t.slack) / o.Step)
	switch {
	case !(steps < MaxWindows):
		return nil, fmt.Errorf("a step of %g over times that span %g makes %.3g windows, and the most is %d: take a step above %.3g, or check the column of times",
			o.Step, last-first, steps+1, MaxWindows, (last-first)/MaxWindows)
	case min(o.Window, o.Step) < 4*t.slack:
		return nil, fmt.Errorf("times near %g are too coarse for a window of %g and a step of %g: make both above %.3g", last, o.Window, o.Step, 4*t.slack)
	case math.IsInf(last+o.Window, 0):
		return nil, fmt.Errorf("a window of %g is too long for times near %g: take a shorter one", o.Window, last)
	}
	t.windows = int(steps) + 1
	return t, nil
}

// index numbers the pairs and sorts the contacts.
func (t *Timeline) index(c Contacts) error {
	if len(c.From) != len(c.Times) || len(c.To) != len(c.Times) {
		return fmt.Errorf("%d times, %d sources and %d targets: give arrays of one length", len(c.Times), len(c.From), len(c.To))
	}
	numbers := map[[2]int32]int32{}
	t.events = make([]event, 0, len(c.Times))
	for i, time := range c.Times {
		pair := [2]int32{min(c.From[i], c.To[i]), max(c.From[i], c.To[i])}
		switch {
		case math.IsNaN(time) || math.IsInf(time, 0):
			return fmt.Errorf("contact %d has the time %v: times must be finite", i, time)
		case pair[0] < 0 || c.Names != nil && int(pair[1]) >= len(c.Names):
			return fmt.Errorf("contact %d is between nodes %d and %d: nodes are numbered from 0, and with names each needs one", i, c.From[i], c.To[i])
		case pair[0] == pair[1]:
			continue
		}
		number, seen := numbers[pair]
		if !seen {
			number = int32(len(t.pairs))
			numbers[pair], t.pairs = number, append(t.pairs, pair)
		}
		t.events = append(t.events, event{time, number})
	}
	if len(t.events) == 0 {
		return errors.New("there are no contacts between two different nodes: give at least one")
	}
	slices.SortFunc(t.events, func(a, b event) int { return cmp.Compare(a.time, b.time) })
	return nil
}

// Len returns the number of windows.
func (t *Timeline) Len() int { return t.windows }

// span returns when window i starts and ends, and where its contacts lie in events.
func (t *Timeline) span(i int) (start, end float64, from, to int) {
	start = t.events[0].time + float64(float64(i)*t.options.Step)
	end = start + t.options.Window
	// With a step of 0.1, a contact at 0.3 must fall in the window that starts
	// at 0.30000000000000004.
	after := func(time float64) int {
		return sort.Search(len(t.events), func(e int) bool { return t.events[e].time >= time-t.slack })
	}
	return start, end, after(start), after(end)
}

// Graph returns the whole graph of window i, with names. It has only the nodes
// that met someone, and so none for a gap.
func (t *Timeline) Graph(i int) (*graph.Graph, error) {
	if i < 0 || i >= t.windows {
		return nil, fmt.Errorf("there is no window %d: they are numbered 0 to %d", i, t.windows-1)
	}
	w := t.newWindow()
	_, _, from, to := t.span(i)
	w.moveTo(from, to)
	return w.graph()
}
