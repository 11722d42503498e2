package draw

import (
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
)

// Route draws arrows beside a path. Those of the class "fixed" keep to one side
// of each edge and all others to the other, so two routes never hide each other.
func (s *Scene) Route(path []int32, class string) {
	for i := 1; i < len(path); i++ {
		u, v := path[i-1], path[i]
		along := s.at[v].Minus(s.at[u]).Unit()
		aside := along.Normal().Times(9)
		if (u < v) == (class == "fixed") {
			aside = aside.Times(-1)
		}
		tail := s.at[u].Plus(along.Times(Radius + 4)).Plus(aside)
		tip := s.at[v].Minus(along.Times(Radius + 4)).Plus(aside)
		shaft, head := Arrow(tail, tip, along, 7, 3.5)
		s.marks = append(s.marks, svg.Group("arrow", svg.Line("route "+class, shaft...), svg.Line("tip "+class, head...)).Key(class+sketch.Name(u)+sketch.Name(v)))
	}
}

// Arrow returns the two lines of an arrow. Its head points along a unit vector, and has
// the given length, and the given width on each side.
func Arrow(tail, tip, along svg.Point, length, width float64) (shaft, head []svg.Point) {
	back, barb := tip.Minus(along.Times(length)), along.Normal().Times(width)
	return []svg.Point{tail, back}, []svg.Point{back.Plus(barb), tip, back.Minus(barb), back.Plus(barb)}
}

// Arc draws an edge that the sketch lacks. It bows as far as it must to pass the
// nodes in its way.
func (s *Scene) Arc(u, v int32, class string) {
	var best []svg.Point
	most := -1e9
	for _, bow := range []float64{0, 0.12, -0.12, 0.2, -0.2, 0.3, -0.3} {
		arc, room := bowed(s.at[u], s.at[v], bow), 2.0*Radius
		for _, p := range arc {
			for w, q := range s.at {
				if int32(w) != u && int32(w) != v {
					room = min(room, p.Minus(q).Length())
				}
			}
			room = min(room, 2*Radius-p.Minus(stage.Clamp(p)).Length())
		}
		if room > most {
			best, most = arc, room
		}
	}
	s.marks = append(s.marks, svg.Group("arrow", svg.Line("edge "+class, best...)).Key("arc"+sketch.Name(u)+sketch.Name(v)))
}

// bowed returns a parabola from a to b whose height is a share of its span.
func bowed(a, b svg.Point, share float64) []svg.Point {
	const pieces = 32
	arc := make([]svg.Point, pieces+1)
	for i := range arc {
		t := float64(i) / pieces
		arc[i] = a.Toward(b, t).Plus(b.Minus(a).Normal().Times(4 * share * t * (1 - t)))
	}
	return arc
}

// SignClass returns the class of a term with the given sign.
func SignClass(sign int) string {
	if sign < 0 {
		return "minus"
	}
	return "plus"
}

// Sign puts a plus or a minus in a disc on the middle of an edge.
func (s *Scene) Sign(u, v int32, sign int) {
	strokes := [][]svg.Point{{svg.Pt(-4.5, 0), svg.Pt(4.5, 0)}}
	if sign > 0 {
		strokes = append(strokes, []svg.Point{svg.Pt(0, -4.5), svg.Pt(0, 4.5)})
	}
	disc := svg.Group("sign "+SignClass(sign), svg.Circle("", 10), svg.Lines("", strokes...))
	s.tokens = append(s.tokens, disc.At(s.at[u].Toward(s.at[v], 0.5)).Key("sign"+sketch.Name(u)+sketch.Name(v)))
	s.signs = append(s.signs, s.at[u].Toward(s.at[v], 0.5))
	s.edges[ends(u, v)] += " signed"
}

// Ring draws a ring around a node. There is one of each class, which glides from
// node to node.
func (s *Scene) Ring(u int32, class string, radius float64) {
	s.rings[u] = max(s.rings[u], radius)
	s.tokens = append(s.tokens, svg.Circle("ring "+class, radius).At(s.at[u]).Key(class))
}

// Choose rings the node that a figure is about.
func (s *Scene) Choose(u int32) { s.Ring(u, "chosen", Radius+6) }

// Root marks the root.
func (s *Scene) Root(u int32) {
	s.Node(u, "root")
	s.Tag(u, "strong root", "root")
}

// Sense makes an edge report hovering. The spot stays put when the scene comes
// apart, or the pointer would lose the edge at once.
func (s *Scene) Sense(u, v int32, item int) {
	a, b := s.home[u], s.home[v]
	s.senses = append(s.senses, svg.Line("sense", a.Toward(b, 0.25), a.Toward(b, 0.75)).On("hover", item))
}

// Clickable makes an edge, where it is drawn, report clicks.
func (s *Scene) Clickable(u, v int32, item int) {
	s.senses = append(s.senses, svg.Line("sense", s.at[u], s.at[v]).On("click", item))
}
