package sketch

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
)

// Text returns the sketch in characters that a URL need not escape: nodes as
// "40.60_120.60", and edges as "AB_BC2.5", a weight of 1 left out.
func (s Sketch) Text() (nodes, edges string) {
	var places, pairs []string
	for _, p := range s.Nodes {
		places = append(places, strconv.Itoa(int(p.X))+"."+strconv.Itoa(int(p.Y)))
	}
	for _, e := range s.Edges {
		pair := Name(e.U) + Name(e.V)
		if e.Weight != 1 {
			pair += strconv.FormatFloat(e.Weight, 'f', -1, 64)
		}
		pairs = append(pairs, pair)
	}
	return strings.Join(places, "_"), strings.Join(pairs, "_")
}

// Parse reads what [Sketch.Text] writes.
func Parse(nodes, edges string) (Sketch, error) {
	var s Sketch
	var err error
	for _, place := range items(nodes) {
		if s, err = s.withPlace(place); err != nil {
			return Sketch{}, fmt.Errorf("node %.20q: %w", place, err)
		}
	}
	for _, pair := range items(edges) {
		if s, err = s.withPair(pair); err != nil {
			return Sketch{}, fmt.Errorf("edge %.20q: %w", pair, err)
		}
	}
	return s, nil
}

func items(list string) []string {
	if list == "" {
		return nil
	}
	return strings.Split(list, "_")
}

func (s Sketch) withPlace(place string) (Sketch, error) {
	across, down, _ := strings.Cut(place, ".")
	x, errX := strconv.Atoi(across)
	y, errY := strconv.Atoi(down)
	if errX != nil || errY != nil || x < 0 || x > Width || y < 0 || y > Height {
		return s, fmt.Errorf("a place is x.y, from 0.0 to %d.%d", Width, Height)
	}
	return s.WithNode(svg.Pt(float64(x), float64(y)))
}

func (s Sketch) withPair(pair string) (Sketch, error) {
	cut := min(len(pair), 2)
	u, foundU := s.Node(pair[:cut/2])
	v, foundV := s.Node(pair[cut/2 : cut])
	if !foundU || !foundV {
		return s, fmt.Errorf("it must start with the letters of two of the %d nodes", len(s.Nodes))
	}
	if s.Weight(u, v) != 0 {
		return s, fmt.Errorf("%s is given twice", EdgeName(u, v))
	}
	if pair[cut:] == "" {
		return s.WithEdge(u, v, 1)
	}
	return s.WithEdge(u, v, ParseWeight(pair[cut:]))
}

// ParseWeight reads a weight. Text that is no number gives 0, which
// [Sketch.WithEdge] refuses with the allowed range.
func ParseWeight(text string) float64 {
	weight, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		return 0
	}
	return weight
}
