package passage

import (
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/clip"
)

// point is a place in the diagram, whose viewBox is 520 by 390.
type point = complex128

// diagram is a chain's states on a ring, and its arcs as arrows.
type diagram struct {
	states []state
	arrows []arrow
	box    string
}

type state struct {
	name, label, anchor, style string
	at, labelAt                point
	radius                     float64
}

type arrow struct {
	line, head, title, label string
	labelAt                  point
	share                    float64 // of the heaviest
}

func polar(length, angle float64) point {
	return complex(length*math.Cos(angle), length*math.Sin(angle))
}

func towards(from, to point, length float64) point {
	return from + (to-from)*complex(length/math.Hypot(real(to-from), imag(to-from)), 0)
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }
func xy(p point) string       { return number(real(p)) + " " + number(imag(p)) }

// newDiagram widens an arrow with its entry, and labels it with its number in shown.
func newDiagram(names []string, entries, shown [][]float64) (d diagram) {
	const fewArcs, fewStates = 16, 24 // up to which each has room for its label
	n := len(names)
	d.box = "0 0 520 390"
	centre, ring, radius := 260+195i, 125.0, min(13, 200/float64(n))
	var heaviest float64
	arcs, loops := 0, false
	for u, row := range entries {
		heaviest, loops = max(heaviest, slices.Max(row)), loops || row[u] > 0
		arcs += len(slices.DeleteFunc(slices.Clone(row), func(x float64) bool { return x == 0 }))
	}
	loop := 3.6 * radius // how far out its curve is pulled
	if n > 8 || !loops {
		ring = 145
	}
	first := -math.Pi / 2
	switch n {
	case 2:
		first = math.Pi
	case 3:
		centre, ring = 260+235i, 160
	}
	angle := func(u int) float64 { return first + 2*math.Pi*float64(u)/float64(n) }
	for u, name := range names {
		s := state{name: name, anchor: "middle", at: centre + polar(ring, angle(u)), radius: radius}
		gap := radius + 10
		if entries[u][u] > 0 {
			gap = 0.8*loop + 14
		}
		s.labelAt = s.at + polar(gap, angle(u)) + 4i
		if math.Abs(math.Cos(angle(u))) > 0.2 {
			s.anchor = map[bool]string{true: "start", false: "end"}[math.Cos(angle(u)) > 0]
		}
		most := 12
		if n > fewStates {
			most = 4
		}
		s.label = clip.Name(name, most)
		d.states = append(d.states, s)
	}
	for u, row := range entries {
		for v, weight := range row {
			if weight == 0 {
				continue
			}
			from, to := d.states[u].at, d.states[v].at
			a := arrow{title: names[u] + " → " + names[v] + ": " + brief(shown[u][v], 4), share: weight / heaviest}
			size := min(radius, 7+4*a.share)
			// Each arrow bends to its own right, so the way back has a path of its own.
			bend := (from+to)/2 + (to-from)*0.16i
			out, back := bend, bend
			a.labelAt = towards((from+to)/2+(to-from)*0.08i, bend, 16) + 4i
			if u == v {
				out, back = from+polar(1.2*loop, angle(u)-0.6), from+polar(1.2*loop, angle(u)+0.6)
				a.labelAt = from + polar(0.62*loop, angle(u)-1.15) + 4i
			}
			start, tip := towards(from, out, radius), towards(to, back, radius+1)
			base := towards(tip, back, size)
			a.line = "M" + xy(start) + "Q" + xy(bend) + " " + xy(base)
			if u == v {
				a.line = "M" + xy(start) + "C" + xy(out) + " " + xy(back) + " " + xy(base)
			}
			side := (tip - base) * 0.45i
			a.head = "M" + xy(tip) + "L" + xy(base+side) + "L" + xy(base-side) + "Z"
			if arcs <= fewArcs {
				a.label = brief(shown[u][v], 2)
			}
			d.arrows = append(d.arrows, a)
		}
	}
	return d
}

// clusterDiagram has an arrow for each passage between a few clusters, and among more only for the quickest from each.
func clusterDiagram(c *answers.Clustering, names []string) diagram {
	const few, coloured = 4, 7
	times, speeds := make([][]float64, len(names)), make([][]float64, len(names))
	for u, row := range c.Times {
		times[u], speeds[u] = plain(row), make([]float64, len(row))
		sorted := slices.DeleteFunc(slices.Sorted(slices.Values(times[u])), func(time float64) bool { return time <= 0 })
		for v, time := range times[u] {
			if time > 0 && (len(names) <= few || time <= sorted[min(len(sorted), max(1, 16/len(names)))-1]) {
				speeds[u][v] = 1 / time
			}
		}
	}
	d := newDiagram(names, speeds, times)
	d.box = "-40 15 600 360" // It is shown narrower, where labels take more of it.
	for u := range d.states {
		d.states[u].style = "fill:var(--edge)"
		if u < coloured {
			d.states[u].style = "fill:var(--kind-" + strconv.Itoa(u) + ")"
		}
	}
	return d
}

// plain gives −1 for an infinite time.
func plain(times []answers.Time) (all []float64) {
	for _, time := range times {
		if math.IsInf(float64(time), 0) {
			time = -1
		}
		all = append(all, float64(time))
	}
	return all
}

func (a arrow) style() string {
	return "stroke-width:" + number(0.8+2.4*a.share) + ";opacity:" + number(0.3+0.7*math.Sqrt(a.share))
}
