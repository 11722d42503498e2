// Package scene is a drawing of a graph, with every choice of style made, in the form that the
// page's painter takes. The painter, frontend/js/paint, only fits it to a window.
package scene

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"
)

// Style is how some nodes or edges are drawn.
type Style struct {
	Colour string  `json:"colour"` // a custom property of tokens.css, without its dashes
	Size   float64 `json:"size"`   // against a plain node's radius or edge's width, which follow the zoom
	Layer  int     `json:"layer"`  // the higher is drawn later
	Mark   bool    `json:"mark"`   // Size is in pixels, and it glows
	Dashed bool    `json:"dashed"`
}

// Key is one part of a legend.
type Key struct {
	Title   string  `json:"title"`
	Entries []Entry `json:"entries"`
}

// Entry is a sample of a style, and its meaning.
type Entry struct {
	Label string `json:"label"`
	Line  bool   `json:"line"` // or else a dot
	Style
}

// Note is a label that comes before any name, at a place.
type Note struct {
	Text string  `json:"text"`
	X    float32 `json:"x"`
	Y    float32 `json:"y"`
	Over bool    `json:"over"` // it goes over the place rather than beside it, where an edge runs
}

// Camera is what a window shows: its middle, in places that a [Fitting] has scaled, and how many times
// larger that is than when all fits. The zero value shows all. Its JSON is a stored format.
type Camera struct {
	X    float64 `json:"x,omitempty"`
	Y    float64 `json:"y,omitempty"`
	Zoom float64 `json:"zoom,omitempty"`
}

// Scene has its places as a [Fitting] leaves them.
type Scene struct {
	Places []float32
	Ends   []int32
	Arrows bool // each line leads from its first end to its second
	Names  []string
	Named  []int32 // the nodes that get a label where there is room, by their claim to it
	Notes  []Note
	Legend []Key

	// Bends has x and y of the points that the lines pass through, and line i has those from Bent[i] up to Bent[i+1].
	// Lines past the end of Bent are straight.
	Bends []float32
	Bent  []int32

	Size   *[2]float64 // of the box that fits the window; nil for that around the places
	Metres float64     // in a unit of places, if that is known
	Credit string

	Nodes, Edges Styled
}

// Styled gives each of some nodes or edges a style, of at most 256.
type Styled struct {
	Styles []Style
	Of     []byte
}

// Number returns the place of a style in Styles, and adds it if it is new.
func (s *Styled) Number(style Style) byte {
	i := slices.Index(s.Styles, style)
	if i < 0 {
		i, s.Styles = len(s.Styles), append(s.Styles, style)
	}
	return byte(i)
}

// Add gives the next node or edge a style.
func (s *Styled) Add(style Style) { s.Of = append(s.Of, s.Number(style)) }

// Bounds returns the corners of the box around some places.
func Bounds(places []float32) (low, high [2]float64) {
	low, high = [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for i, x := range places {
		low[i%2], high[i%2] = min(low[i%2], float64(x)), max(high[i%2], float64(x))
	}
	return low, high
}

// Fitting moves places so that the origin is at the middle of a box, and its longer side is 1.
type Fitting struct {
	Middle [2]float64
	Side   float64
}

// NewFitting is for the box around some places.
func NewFitting(places []float32) Fitting {
	low, high := Bounds(places)
	return Fitting{[2]float64{(low[0] + high[0]) / 2, (low[1] + high[1]) / 2}, max(high[0]-low[0], high[1]-low[1], 1e-30)}
}

// Fit returns the places as they then are.
func (f Fitting) Fit(places []float32) []float32 {
	fitted := make([]float32, len(places))
	for i, x := range places {
		fitted[i] = float32((float64(x) - f.Middle[i%2]) / f.Side)
	}
	return fitted
}

// Line adds one, with any bends.
func (s *Scene) Line(u, v int32, bends []float32) {
	if len(bends) > 0 {
		for len(s.Bent) <= len(s.Ends)/2 {
			s.Bent = append(s.Bent, int32(len(s.Bends)))
		}
		s.Bends = append(s.Bends, bends...)
		s.Bent = append(s.Bent, int32(len(s.Bends)))
	}
	s.Ends = append(s.Ends, u, v)
}

// Pack returns the scene as parts that each follow their length, padded to four bytes: a head in
// JSON, the names in JSON, and then Places, Ends, Named, the two lists of styles, Bends and Bent, little-endian.
// A scene with no Places only gives new styles, notes and a legend to the one before it.
func (s *Scene) Pack() (data []byte) {
	head, _ := json.Marshal(map[string]any{ // Every number is finite.
		"nodeStyles": s.Nodes.Styles, "edgeStyles": s.Edges.Styles, "notes": s.Notes, "legend": s.Legend, "arrows": s.Arrows,
		"size": s.Size, "metres": s.Metres, "credit": s.Credit,
	})
	names, _ := json.Marshal(s.Names)
	parts, size := []any{head, names, s.Places, s.Ends, s.Named, s.Nodes.Of, s.Edges.Of, s.Bends, s.Bent}, 0
	for _, part := range parts {
		size += binary.Size(part) + 8
	}
	data = make([]byte, 0, size)
	for _, part := range parts {
		data = binary.LittleEndian.AppendUint32(data, uint32(binary.Size(part)))
		data, _ = binary.Append(data, binary.LittleEndian, part) // Each is a slice of numbers.
		data = append(data, make([]byte, -len(data)&3)...)
	}
	return data
}
