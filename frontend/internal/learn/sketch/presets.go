package sketch

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/kc/graph"
)

// Preset is a ready-made sketch. Links name it by its ID.
type Preset struct {
	ID, Title string
	Sketch    Sketch
}

// Presets lists the ready-made sketches. Links rely on their IDs and on their
// letters, so a preset may be added but never changed.
var Presets = []Preset{
	{"diamond", "Diamond", drawn("180.30_60.130_180.230_300.130", "AB_AC_AD_BC_CD")},
	{"weighted", "Weighted diamond", drawn("180.30_60.130_180.230_300.130", "AB3_AC_AD_BC2_CD")},
	{"kite", "Kite", drawn("30.130_110.50_110.210_190.130_260.130_330.130", "AB_AC_BC_BD_CD_DE_EF")},
	// The ladders are lettered so that the breadth-first path from the far corner
	// takes the middle rung, which one spanning tree crosses the other way.
	{"ladder", "Ladder", drawn("50.65_180.65_50.195_180.195_310.65_310.195", "AB_AC_BD_BE_CD_DF_EF")},
	{"tail", "Ladder with a tail", drawn("24.72_128.72_24.188_128.188_232.72_232.188_336.188", "AB_AC_BD_BE_CD_DF_EF_FG")},
	{"house", "House", drawn("180.24_100.104_260.104_100.236_260.236", "AB_AC_BC_BD_CE_DE")},
	{"fork", "Fork", drawn("30.130_110.130_190.130_270.130_330.60_330.200", "AB_BC_CD_DE_DF")},
	{"barbell", "Barbell", drawn("24.130_78.60_78.200_132.130_228.130_282.60_282.200_336.130", "AB_AC_AD_BC_BD_CD_DE_EF_EG_EH_FG_FH_GH")},
	{"cycle", "Cycle", Ring(graph.Cycle(6))},
	{"clique", "Clique", Ring(graph.Complete(5))},
	{"grid", "Grid", grid(3, 4)},
}

// Find returns the preset with the given ID.
func Find(id string) (Preset, bool) {
	i := slices.IndexFunc(Presets, func(p Preset) bool { return p.ID == id })
	if i < 0 {
		return Preset{}, false
	}
	return Presets[i], true
}

// Ring draws a graph with its nodes on a circle. The graph must be within the
// limits of a sketch.
func Ring(g *graph.Graph) Sketch {
	s := Sketch{Edges: slices.Collect(g.All())}
	for u := range g.Nodes() {
		s.Nodes = append(s.Nodes, onSheet(svg.Polar(Height/2-margin, float64(u)/float64(g.Nodes())).Plus(svg.Pt(Width/2, Height/2))))
	}
	return s
}

// FromGraph draws a graph from elsewhere with its names, if it is within the limits once
// its weights are divided by the divisor. Its nodes lie at the given places, x and y in
// turn, or without any in a ring.
func FromGraph(g *graph.Graph, places []float32) (s Sketch, divisor float64, err error) {
	if g.Nodes() > MaxNodes {
		return s, 1, errTooLarge
	}
	if divisor, err = weightDivisor(g); err != nil {
		return s, 1, err
	}
	at := Ring(g).Nodes
	if len(places) == 2*len(at) {
		for u := range at {
			at[u] = svg.Pt(float64(places[2*u]), float64(places[2*u+1]))
		}
		at = svg.Rectangle(0, 0, Width, Height).Inset(margin+10).Fit(at, math.Inf(1))
	}
	order, names := lettering(g)
	for _, u := range order {
		s, _ = s.WithNode(at[u]) // there are few enough
	}
	s, _ = s.WithNames(names) // at most one for each
	for e := range g.All() {
		// Twelve digits drop what the division adds, and keep a link short.
		weight := ParseWeight(strconv.FormatFloat(e.Weight/divisor, 'g', 12, 64))
		if s, err = s.WithEdge(int32(slices.Index(order, e.U)), int32(slices.Index(order, e.V)), weight); err != nil {
			return s, 1, fmt.Errorf("the edge between %.20q and %.20q can't be drawn here: %w", g.Name(e.U), g.Name(e.V), err)
		}
	}
	return s, divisor, nil
}

// weightDivisor returns what brings the weights within the limits: 1 or another power of ten, if any will do.
func weightDivisor(g *graph.Graph) (float64, error) {
	low, high := math.Inf(1), 0.0
	for e := range g.All() {
		low, high = min(low, e.Weight), max(high, e.Weight)
	}
	least, most := high/MaxWeight, low/MinWeight
	if least <= 1 && most >= 1 {
		return 1, nil
	}
	if least > most {
		return 1, fmt.Errorf("the heaviest edge weighs over %v times as much as the lightest, too much for the lesson: use the Estimate view", MaxWeight/MinWeight)
	}
	if power := math.Pow(10, math.Ceil(math.Log10(least))); power <= most {
		return power, nil
	}
	return least, nil
}

// lettering returns a graph's nodes in the order of their letters, and the names to show
// beside those. A node that is named with one of the letters gets it, and needs no name.
func lettering(g *graph.Graph) (order []int32, names []string) {
	order, names = slices.Repeat([]int32{-1}, g.Nodes()), make([]string, g.Nodes())
	var others []int32
	for u := range int32(g.Nodes()) {
		name := g.Name(u)
		if i := strings.Index("abcdefghijklmnopqrstuvwxyz"[:len(order)], strings.ToLower(name)); len(name) == 1 && i >= 0 && order[i] < 0 {
			order[i] = u
		} else {
			others = append(others, u)
		}
	}
	for _, u := range others {
		i := slices.Index(order, -1)
		order[i], names[i] = u, g.Name(u)
	}
	if others == nil {
		names = nil
	}
	return order, names
}

func grid(rows, columns int) Sketch {
	const pitch = 96
	s := Sketch{Edges: slices.Collect(graph.Grid(rows, columns).All())}
	for u := range rows * columns {
		s.Nodes = append(s.Nodes, svg.Pt(float64(36+u%columns*pitch), float64(34+u/columns*pitch)))
	}
	return s
}

func drawn(nodes, edges string) Sketch {
	s, err := Parse(nodes, edges)
	if err != nil {
		panic("sketch: a preset is malformed: " + err.Error())
	}
	return s
}
