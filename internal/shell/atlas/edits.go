package atlas

import (
	"cmp"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/draw/layout"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// Change is an edge or an arc whose weight is not as it was loaded.
type Change struct {
	protocol.Item
	Before, After float64
}

// edits is what an edited version draws besides its largest component: the nodes and edges that it has lost, and its changes.
type edits struct {
	original *Atlas // nil in the original itself
	changes  []Change

	outside []string         // nodes; unless the sheet has clusters, their dots follow those of the component
	dots    map[string]int32 // of those
	lost    int              // the first so many were in the original's component
	lines   []line           // they follow those of the component
}

// line is drawn for an edge that has changed, or has been cut off.
type line struct {
	protocol.Item
	u, v  int32 // dots
	bends []float32
	style scene.Style
}

var (
	closedStyle   = scene.Style{Colour: "minus", Size: 3.5, Layer: 90, Mark: true, Dashed: true}
	addedStyle    = scene.Style{Colour: "plus", Size: 5, Layer: 91, Mark: true}
	reweighStyle  = scene.Style{Colour: "muted", Size: 3.5, Layer: 89, Mark: true}
	cutOffStyle   = scene.Style{Colour: "cut-off", Size: 1.2}
	changedLabels = []scene.Entry{{Label: "closed", Style: closedStyle}, {Label: "new", Style: addedStyle}, {Label: "with another weight", Style: reweighStyle}}
)

func (c Change) style() scene.Style {
	switch {
	case c.After == 0:
		return closedStyle
	case c.Before == 0:
		return addedStyle
	}
	return reweighStyle
}

func (c Change) String() string {
	switch {
	case c.After == 0:
		return "closed"
	case c.Before == 0:
		return "new"
	}
	return write(c.Before, 4) + " → " + write(c.After, 4)
}

func (a *Atlas) original() *Atlas { return cmp.Or(a.edits.original, a) }

// Follow makes the atlas of an edited version ready to be drawn, with every node where the original has it. Until it has
// scores of its own, it takes those of the version that was on show before it. Both of those must be ready.
func (a *Atlas) Follow(original, earlier *Atlas, changes []Change) {
	a.SetSource(original.file.Source)
	a.edits = edits{original: original, changes: changes, dots: map[string]int32{}}
	was := a.namesakes(original)
	if sheet := *original.sheet; sheet.cluster == nil {
		sheet.drawn, sheet.places = a.graph, a.carryPlaces(was, earlier)
		a.SetSheet(&sheet)
	} else {
		sheet.cluster, sheet.heads = a.carryClusters(was)
		a.SetSheet(&sheet)
	}
	a.keepLost(was)
	for _, c := range changes {
		a.addLine(c.Item, c.style())
	}
	if earlier != original {
		was = a.namesakes(earlier)
	}
	a.inherit(earlier, was)
}

// namesakes returns, for each node, the one of its name in another atlas, or −1.
func (a *Atlas) namesakes(other *Atlas) []int32 {
	return component.Namesakes(a.nodes.count, a.graph.Name, other.number)
}

// dot returns what is drawn for the node of a name.
func (a *Atlas) dot(name string) (dot int32, drawn bool) {
	if u, inside := a.number[name]; inside {
		return a.sheet.dot(u), true
	}
	dot, drawn = a.edits.dots[name]
	return dot, drawn
}

// guess returns the place of a node that the original does not draw: by its coordinates, or else NaN.
func (a *Atlas) guess(name string) []float32 {
	s := a.original().sheet
	if u := a.file.find(name); u >= 0 && s.placed() {
		x, y := s.projection.Place(a.file.X[u], a.file.Y[u])
		return s.fitting.Fit([]float32{x, y})
	}
	return []float32{float32(math.NaN()), float32(math.NaN())}
}

func (a *Atlas) carryPlaces(was []int32, earlier *Atlas) []float32 {
	original, places := a.edits.original.sheet, make([]float32, 0, 2*len(was))
	for u, old := range was {
		if old >= 0 {
			places = append(places, original.places[2*old:][:2]...)
		} else if dot, drawn := earlier.dot(a.graph.Name(int32(u))); drawn {
			places = append(places, earlier.sheet.places[2*dot:][:2]...)
		} else {
			places = append(places, a.guess(a.graph.Name(int32(u)))...)
		}
	}
	layout.Fill(a.graph, places, original.step())
	return places
}

// step is about the length of an edge.
func (s *Sheet) step() float64 { return min(layout.EdgeLength/s.fitting.Side, 0.2) }

// carryClusters gives a new node the cluster of a neighbour. A cluster with no nodes left has the head −1.
func (a *Atlas) carryClusters(was []int32) (cluster, heads []int32) {
	original := a.edits.original.sheet
	cluster, heads = component.Pick(original.cluster, was, 0), slices.Repeat([]int32{-1}, len(original.heads))
	for u, old := range was {
		for _, v := range a.graph.Neighbors(int32(u)) {
			if old < 0 && (was[v] >= 0 || int(v) < u) {
				cluster[u] = cluster[v]
			}
		}
		if c := cluster[u]; heads[c] < 0 || original.heads[c] == old {
			heads[c] = int32(u)
		}
	}
	return cluster, heads
}

// keepLost draws what only the original's component has, so that it can be joined again.
func (a *Atlas) keepLost(was []int32) {
	original := a.edits.original
	kept := make([]bool, original.nodes.count)
	for _, old := range was {
		if old >= 0 {
			kept[old] = true
		}
	}
	for u := range int32(len(kept)) {
		if dot := original.sheet.dot(u); !kept[u] {
			a.addOutside(original.graph.Name(u), original.sheet.places[2*dot:][:2], dot)
		}
	}
	a.edits.lost = len(a.edits.outside)
	changed := map[int]bool{}
	for _, c := range a.edits.changes {
		_, place := original.locate(&c.Item)
		changed[place] = true
	}
	for i, e := range original.links {
		if !(kept[e.U] && kept[e.V]) && !changed[i] && a.sheet.cluster == nil {
			a.addLine(original.item(true, i), cutOffStyle)
		}
	}
}

// addOutside draws a node at a place, or on a sheet of clusters counts it to a dot.
func (a *Atlas) addOutside(name string, place []float32, dot int32) {
	if s := a.sheet; s.cluster == nil {
		dot, s.places = int32(len(s.places)/2), append(s.places, place...)
	}
	a.edits.outside, a.edits.dots[name] = append(a.edits.outside, name), dot
}

// addLine brings any end that is not drawn yet, unless neither is.
func (a *Atlas) addLine(item protocol.Item, style scene.Style) {
	u, hasU := a.dot(item.U)
	v, hasV := a.dot(item.V)
	if !hasU && !hasV {
		return
	}
	if hasU != hasV {
		name, beside := item.V, u
		if hasV {
			name, beside = item.U, v
		}
		place := a.guess(name)
		if math.IsNaN(float64(place[0] + place[1])) {
			sin, cos := math.Sincos(float64(2*len(a.edits.outside) + 1))
			place = []float32{a.sheet.places[2*beside] + float32(a.sheet.step()*cos), a.sheet.places[2*beside+1] + float32(a.sheet.step()*sin)}
		}
		a.addOutside(name, place, beside)
	}
	a.edits.lines = append(a.edits.lines, a.lineOf(item, style))
}

// lineOf is for two nodes that are drawn. It follows the original's street between them, if there is one.
func (a *Atlas) lineOf(item protocol.Item, style scene.Style) line {
	l, original := line{Item: item, style: style}, a.original()
	if _, place := original.locate(&item); place >= 0 {
		l.Item, l.bends = original.item(true, place), original.bends(place)
	}
	l.u, _ = a.dot(l.U)
	l.v, _ = a.dot(l.V)
	return l
}

const staleMark = " (before the last edit)"

// inherit takes the columns that a map may be coloured by, and the bottlenecks.
func (a *Atlas) inherit(earlier *Atlas, was []int32) {
	links := slices.Repeat([]int32{-1}, len(a.links))
	for i, e := range a.links {
		if min(was[e.U], was[e.V]) >= 0 {
			links[i] = int32(earlier.place(was[e.U], was[e.V]))
		}
	}
	for edges, rows := range map[bool][]int32{false: was, true: links} {
		for _, c := range earlier.table(edges).columns {
			_, measured := findMeasure(c.key)
			if !measured && c.key != protocol.ClusterColumn && c.key != protocol.ContrastColumn || a.table(edges).find(c.key) != nil {
				continue
			}
			old := &column{key: c.key, label: c.label, order: c.order, signs: c.signs, stale: true}
			if !c.stale {
				old.label += staleMark
			}
			if c.texts != nil {
				old.texts = component.Pick(c.texts, rows, "")
			} else {
				old.numbers = component.Pick(c.numbers, rows, math.NaN())
			}
			if c.low != nil {
				old.low, old.high = component.Pick(c.low, rows, 0), component.Pick(c.high, rows, 0)
			}
			a.table(edges).put(old)
		}
	}
	if a.explanation == nil {
		a.inheritBottlenecks(earlier, was)
	}
}

func (a *Atlas) inheritBottlenecks(earlier *Atlas, was []int32) {
	now := slices.Repeat([]int32{-1}, earlier.nodes.count)
	for u, old := range was {
		if old >= 0 {
			now[old] = int32(u)
		}
	}
	a.stale = true
	for _, b := range earlier.bottlenecks {
		across := b.Across
		b.Side, b.Across = slices.DeleteFunc(component.Pick(now, b.Side, -1), func(u int32) bool { return u < 0 }), nil
		for _, e := range across {
			if e.U, e.V = now[e.U], now[e.V]; min(e.U, e.V) >= 0 {
				b.Across = append(b.Across, e)
			}
		}
		a.bottlenecks = append(a.bottlenecks, b)
	}
}

// label returns the file's own for an edge, if it has one.
func (a *Atlas) label(item protocol.Item) string {
	if _, place := a.original().locate(&item); place >= 0 {
		return a.original().edges.label(place)
	}
	return ""
}

// drawEdits adds all that to a painting that has been laid.
func (p *painting) drawEdits(noNames bool) {
	key, e := scene.Key{Title: "Edits"}, p.edits
	for i := 0; i < len(e.outside) && p.sheet.cluster == nil; i++ {
		title := p.Title(protocol.Item{U: e.outside[i]})
		if !noNames && p.worthWriting(title) {
			p.Named = append(p.Named, int32(len(p.Names)))
		}
		p.Names = append(p.Names, title)
		p.Nodes.Add(cutOffStyle)
	}
	for _, l := range e.lines {
		p.draw(l)
		if !l.style.Mark || len(e.changes) > mostNoted || noNames {
			continue
		}
		if _, place := p.original().locate(&l.Item); place < 0 {
			p.note("new", l)
		} else if label := p.label(l.Item); label != "" {
			p.note(label, l)
		}
	}
	for _, entry := range changedLabels {
		changed := slices.DeleteFunc(slices.Clone(e.changes), func(c Change) bool { return c.style() != entry.Style })
		if entry.Label, entry.Line = count(len(changed))+" "+entry.Label, true; len(changed) > 0 {
			key.Entries = append(key.Entries, entry)
		}
	}
	if e.lost > 0 {
		key.Entries = append(key.Entries, scene.Entry{Label: count(e.lost) + " cut off or taken out", Style: scene.Style{Colour: cutOffStyle.Colour, Size: 1.5}})
	}
	if key.Entries != nil {
		p.Legend = append(p.Legend, key)
	}
}

// Tell returns what goes with a scene.
func (a *Atlas) Tell(s *scene.Scene) protocol.Painted {
	e := a.edits
	told := protocol.Painted{Legend: s.Legend, Changed: len(e.changes), Lost: e.lost}
	for _, c := range e.changes[max(0, len(e.changes)-mostNoted):] {
		told.Changes = append(told.Changes, protocol.Ranked{Item: c.Item, Title: a.Title(c.Item), Score: c.String()})
	}
	for _, name := range e.outside[:min(e.lost, 3)] {
		told.CutOff = append(told.CutOff, protocol.Ranked{Item: protocol.Item{U: name}, Title: a.Title(protocol.Item{U: name})})
	}
	return told
}
