package atlas

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/graphio"
)

// file is the atlas's part of its source.
type file struct {
	*Source
	nodes, links []int32 // by row: its number there, or −1
}

// SetSource adds a column for each of the file's attributes. Of links that repeat a pair, the first counts.
func (a *Atlas) SetSource(s *Source) {
	if a.file.Source == s {
		return
	}
	a.file = file{s, component.Namesakes(a.nodes.count, a.graph.Name, s.number), slices.Repeat([]int32{-1}, a.edges.count)}
	inside := slices.Repeat([]int32{-1}, s.Graph.Nodes())
	for u, was := range a.file.nodes {
		if was >= 0 {
			inside[was] = int32(u)
		}
	}
	for i, from := range slices.Backward(s.From) {
		u, v := inside[from], inside[s.To[i]]
		if min(u, v) < 0 {
			continue
		}
		if place := a.place(u, v); place >= 0 {
			a.file.links[place] = int32(i)
		}
		if place := a.place(v, u); place >= 0 && (s.Directed == nil || !s.Directed[i]) {
			a.file.links[place] = int32(i)
		}
	}
	a.nodes.addAttributes(s.NodeAttributes, a.file.nodes)
	a.edges.addAttributes(s.LinkAttributes, a.file.links)
}

// coordinates returns those of the atlas's nodes, or nil.
func (f file) coordinates() (x, y []float64) {
	if f.X == nil {
		return nil, nil
	}
	return component.Pick(f.X, f.nodes, math.NaN()), component.Pick(f.Y, f.nodes, math.NaN())
}

func (t *table) addAttributes(attributes []graphio.Attribute, places []int32) {
	t.labels = nil
	for _, attribute := range attributes {
		c := &column{key: "file:" + attribute.Name, label: attribute.Name, order: ofFile, texts: component.Pick(attribute.Values, places, "")}
		if named("geometry")(attribute.Name) || !slices.ContainsFunc(c.texts, func(text string) bool { return text != "" }) {
			continue
		}
		c.numbers = asNumbers(c.texts)
		if t.labels == nil && isLabel(attribute.Name) {
			t.labels, c.order = c.texts, shownElsewhere
		} else if isCoordinate(attribute.Name) {
			c.order = shownElsewhere
		}
		t.put(c)
	}
	t.bearers = map[string]int{}
	for _, label := range t.labels {
		t.bearers[label]++
	}
}

func isCoordinate(name string) bool {
	return slices.Contains([]string{"x", "y", "lon", "lat", "longitude", "latitude"}, strings.ToLower(strings.TrimRight(name, "12")))
}

// asNumbers returns nil unless each text is a finite number, or says that there is none.
func asNumbers(texts []string) []float64 {
	numbers := make([]float64, len(texts))
	for i, text := range texts {
		x, err := strconv.ParseFloat(text, 64)
		switch {
		case text == "" || text == "NA" || text == "null":
			x = math.NaN()
		case err != nil || math.IsInf(x, 0):
			return nil
		}
		numbers[i] = x
	}
	return numbers
}
