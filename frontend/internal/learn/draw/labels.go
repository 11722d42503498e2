package draw

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/internal/text/clip"
	"github.com/twoforest/twoforest/kc/graph"
)

type tag struct {
	node        int32
	class, text string
	sent        *svg.Point // where it has gone, to vanish
}

// Tag writes a few letters beside a node, wherever there is most room. A second tag joins the first.
func (s *Scene) Tag(u int32, class, text string) {
	if i := slices.IndexFunc(s.tags, func(t tag) bool { return t.node == u }); i >= 0 {
		s.tags[i].class += " " + class
		s.tags[i].text += ", " + text
		return
	}
	s.tags = append(s.tags, tag{node: u, class: class, text: text})
}

// Labels returns the weights and the names of a sketch, for a drawing that has it as it lies on its sheet.
func Labels(s sketch.Sketch) *svg.Element {
	l := newLabeller(s, svg.Rectangle(0, 0, sketch.Width, sketch.Height), s.Nodes, nil, nil)
	return svg.Group("", l.weights(func(graph.Edge) bool { return true }), l.names())
}

// Crowded reports whether a scene of the sketch has no room for all its weights.
func Crowded(s sketch.Sketch) bool {
	l := newLabeller(s, stage, NewScene(s).at, nil, nil)
	l.weights(func(graph.Edge) bool { return true })
	return l.omitted
}

// labeller finds each label of a drawing a place of its own. A label for which
// there is none is left out, so the most important are placed first.
type labeller struct {
	sketch  sketch.Sketch
	box     svg.Box
	at      []svg.Point
	rings   map[int32]float64
	taken   []svg.Box
	omitted bool
}

const lineHeight = 14

func newLabeller(s sketch.Sketch, box svg.Box, at []svg.Point, rings map[int32]float64, signs []svg.Point) *labeller {
	l := &labeller{sketch: s, box: box, at: at, rings: rings}
	for _, p := range at {
		l.taken = append(l.taken, svg.Around(p, 2*Radius, 2*Radius))
	}
	for _, p := range signs {
		l.taken = append(l.taken, svg.Around(p, 20, 20))
	}
	return l
}

func (l *labeller) free(b svg.Box) bool {
	return l.box.Holds(b) && !slices.ContainsFunc(l.taken, b.Meets)
}

func (l *labeller) tags(tags []tag) *svg.Element {
	group := svg.Group("")
	for _, t := range tags {
		at, found := t.sent, true
		if at == nil {
			at, found = l.beside(t.node, t.text)
		}
		if found {
			text := svg.Text("mid small halo "+t.class, 0, 0, t.text)
			group.Add(svg.Group("tag"+svg.If(t.sent != nil, "gone"), text).At(*at).Key("tag" + sketch.Name(t.node)))
		}
	}
	return group
}

func (l *labeller) names() *svg.Element {
	const longest = 14
	group := svg.Group("")
	for u, name := range l.sketch.Names {
		name = clip.Name(name, longest)
		if name == "" {
			continue
		}
		if at, found := l.beside(int32(u), name); found {
			group.Add(svg.Group("tag", svg.Text("mid small halo soft", 0, 0, name)).At(*at).Key("name" + sketch.Name(int32(u))))
		}
	}
	return group
}

func (l *labeller) weights(shown func(graph.Edge) bool) *svg.Element {
	group := svg.Group("")
	for _, e := range l.sketch.Edges {
		if e.Weight == 1 || !shown(e) {
			continue
		}
		text := Short(e.Weight)
		around := func(share float64) svg.Box {
			return svg.Around(l.at[e.U].Toward(l.at[e.V], share), 6+6.4*float64(len(text)), lineHeight)
		}
		i := slices.IndexFunc(weightShares, func(share float64) bool { return l.free(around(share)) })
		l.omitted = l.omitted || i < 0
		if i < 0 {
			continue
		}
		box := around(weightShares[i])
		l.taken = append(l.taken, box)
		group.Add(svg.Group("weight", svg.Rect("", svg.Around(svg.Point{}, box.W, box.H), 6), svg.Text("mid tiny", 0, 0, text)).
			At(box.Centre()).Key("weight" + sketch.Name(e.U) + sketch.Name(e.V)))
	}
	return group
}

// weightShares are the places along an edge that its weight tries. The first is
// off the middle, where diagonals cross.
var weightShares = []float64{0.43, 0.57, 0.5, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82}

// beside takes the roomiest free place around a node, close by or else a little further out.
func (l *labeller) beside(u int32, text string) (*svg.Point, bool) {
	const directions, circles = 16, 2
	width := max(textWidth(text), lineHeight)
	for circle := range circles {
		var best svg.Box
		most := math.Inf(-1)
		for i := range directions {
			way := svg.Polar(1, float64(i)/directions)
			centre := l.at[u].Plus(way.Times(max(l.rings[u], Radius+2) + 13 + 9*float64(circle)))
			box := svg.Around(centre.Plus(svg.Pt((width-lineHeight)/2*way.X, 0)), width, lineHeight)
			if !l.free(box) || !l.plainlyOf(u, box) {
				continue
			}
			// Among places with room enough, those straight above or below look tidiest.
			if room := min(l.room(box, u), 14) + math.Abs(way.Y); room > most+1e-6 {
				best, most = box, room
			}
		}
		if centre := best.Centre(); best.W > 0 {
			l.taken = append(l.taken, best)
			return &centre, true
		}
	}
	return nil, false
}

// plainlyOf reports whether a label is clearly nearer to one node than to any other.
func (l *labeller) plainlyOf(u int32, b svg.Box) bool {
	away := func(p svg.Point) float64 { return p.Minus(b.Clamp(p)).Length() }
	return !slices.ContainsFunc(l.at, func(p svg.Point) bool { return p != l.at[u] && away(p) < away(l.at[u])+3 })
}

// room returns how far a label is from the nearest edge, or from another node,
// whose label it could be taken for.
func (l *labeller) room(b svg.Box, own int32) float64 {
	centre, half, room := b.Centre(), svg.Pt((b.W-b.H)/2, 0), math.Inf(1)
	left, right := centre.Minus(half), centre.Plus(half)
	for _, e := range l.sketch.Edges {
		for _, p := range []svg.Point{left, centre, right} {
			room = min(room, p.DistanceToSegment(l.at[e.U], l.at[e.V])-b.H/2)
		}
	}
	for u, p := range l.at {
		if int32(u) != own {
			room = min(room, 3*(p.DistanceToSegment(left, right)-max(l.rings[int32(u)], Radius+4)-b.H/2))
		}
	}
	return room
}

// textWidth errs on the wide side for small text in any font.
func textWidth(text string) (width float64) {
	for _, letter := range text {
		switch {
		case letter >= 0x1100 || letter == 'M' || letter == 'W' || letter == 'm' || letter == 'w':
			width += 13
		case letter >= 'A' && letter <= 'Z':
			width += 9.5
		default:
			width += 7.8
		}
	}
	return width
}
