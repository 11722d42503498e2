package draw

import (
	"math"
	"unicode/utf8"

	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
)

type tag struct {
	node        int32
	class, text string
}

// Tag writes a few letters beside a node, wherever there is most room.
func (s *Scene) Tag(u int32, class, text string) { s.tags = append(s.tags, tag{u, class, text}) }

// label is the room that a tag takes: all that is within half a line of a
// level segment.
type label struct{ left, right svg.Point }

const halfLine = 7

func (s *Scene) placeTags() *svg.Element {
	const directions, letterWidth = 16, 7.4
	tags := svg.Group("")
	var taken []label
	for _, t := range s.tags {
		half := svg.Pt(max(letterWidth*float64(utf8.RuneCountInString(t.text))/2-halfLine, 0), 0)
		var best label
		most := math.Inf(-1)
		for i := range directions {
			way := svg.Polar(1, float64(i)/directions)
			centre := s.at[t.node].Plus(way.Times(max(s.rings[t.node], Radius+2) + halfLine + 6)).Plus(half.Times(way.X))
			l := label{centre.Minus(half), centre.Plus(half)}
			// Among places with room enough, those straight above or below look tidiest.
			if room := min(s.room(l, t.node, taken), 14) + math.Abs(way.Y); room > most+1e-6 {
				best, most = l, room
			}
		}
		taken = append(taken, best)
		text := svg.Text("mid small halo "+t.class, 0, 0, t.text)
		tags.Add(svg.Group("tag", text).At(best.left.Toward(best.right, 0.5)).Key("tag" + sketch.Name(t.node)))
	}
	return tags
}

// room returns how far a label is from the nearest thing that it could hide.
// Covering an edge is bad, and covering a node or another label much worse.
func (s *Scene) room(l label, own int32, taken []label) float64 {
	const worse = 10
	room, inside := math.Inf(1), stage.Inset(halfLine+1)
	for _, p := range []svg.Point{l.left, l.left.Toward(l.right, 0.5), l.right} {
		if outside := p.Minus(inside.Clamp(p)).Length(); outside > 1e-6 {
			room = min(room, -worse*(1+outside))
		}
		for _, e := range s.sketch.Edges {
			room = min(room, p.DistanceToSegment(s.at[e.U], s.at[e.V])-halfLine)
			if e.Weight != 1 {
				room = min(room, worse*(p.Minus(weightPlace(s.at[e.U], s.at[e.V])).Length()-3*halfLine))
			}
		}
		for _, other := range taken {
			room = min(room, worse*(p.DistanceToSegment(other.left, other.right)-3*halfLine))
		}
	}
	for u, p := range s.at {
		if int32(u) != own {
			room = min(room, worse*(p.DistanceToSegment(l.left, l.right)-max(s.rings[int32(u)], Radius+4)-halfLine))
		}
	}
	return room
}
