package atlas

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
)

// mostNoted is the most edges across a bottleneck that are named.
const mostNoted = 12

var (
	fadedStyle    = scene.Style{Colour: "faded", Size: 0.8, Layer: -1}
	acrossStyle   = scene.Style{Colour: "ink", Size: 4, Layer: 100, Mark: true}
	proposedStyle = scene.Style{Colour: "plus", Size: 3.5, Layer: 101, Mark: true, Dashed: true}
	pickedEdge    = scene.Style{Colour: "minus", Size: 5, Layer: 102, Mark: true}
	pickedNode    = scene.Style{Colour: "minus", Size: 6.5, Layer: 102, Mark: true}
)

// painting is a scene while its styles are still those of the graph's own nodes and edges.
type painting struct {
	*Atlas
	scene.Scene
}

// Paint returns the scene of an atlas that has its sheet.
func (a *Atlas) Paint(look protocol.Look) *scene.Scene {
	p := &painting{Atlas: a}
	nodes, edges := a.newCoding(false, look.NodeColour, look.NodeSize), a.newCoding(true, look.EdgeColour, look.EdgeSize)
	var across []int32
	if look.Bottleneck > 0 && look.Bottleneck <= len(a.bottlenecks) {
		across = p.showSides(look.Bottleneck, &nodes, &edges)
	}
	contrasted := nodes.colours.signs && a.findings.Contrast != nil
	if contrasted {
		p.Legend = append(p.Legend, a.contrastKey())
	}
	p.Legend = slices.Concat(p.Legend, edges.keys(), nodes.keys())
	if edges.colours.labels == nil {
		edges.follow(nodes, a.links)
	}
	p.Nodes, p.Edges = nodes.apply(), edges.apply()
	p.fade(look.Table)
	_, picked := a.locate(look.Picked)
	for _, i := range across {
		p.Edges.Of[i] = p.Edges.Number(acrossStyle)
		if label := a.edges.label(int(i)); label != "" && len(across) <= mostNoted && !look.NoNames && (int(i) != picked || look.Picked.V == "") {
			p.note(label, a.lineOf(a.item(true, int(i)), acrossStyle))
		}
	}
	p.lay(nodes.sizes, look.NoNames)
	p.drawEdits(look.NoNames)
	if contrasted {
		p.drawContrast(look.NoNames)
	}
	p.propose(look.Proposed)
	if look.Picked != nil {
		p.mark(*look.Picked)
	}
	return &p.Scene
}

// showSides colours a bottleneck's sides, and returns the edges across.
func (p *painting) showSides(number int, nodes, edges *coding) []int32 {
	b := p.bottlenecks[number-1]
	across, link := p.across(b), map[bool]string{false: "edge", true: "arc"}[p.directed]
	nodes.colours, edges.colours = classify(nil, p.nodes.count), classify(nil, p.edges.count)
	nodes.sides = true
	for _, u := range b.Side {
		nodes.colours.of[u] = 1
	}
	title := "Bottleneck " + strconv.Itoa(number) + ": " + digits.Percent(b.Share, 2) + " of κ"
	if p.stale {
		title += staleMark
	}
	p.Legend = []scene.Key{{Title: title, Entries: []scene.Entry{
		{Label: count(len(b.Side)) + " " + digits.Noun(len(b.Side), "node") + " on one side", Style: scene.Style{Colour: "walk", Size: 1.5}},
		{Label: count(p.nodes.count-len(b.Side)) + " on the other", Style: scene.Style{Colour: "tree", Size: 1.5}},
		{Label: count(len(across)) + " " + digits.Noun(len(across), link) + " across", Line: true, Style: acrossStyle},
	}}}
	return across
}

func count(n int) string { return digits.Group(strconv.Itoa(n)) }

// fade dims what a table's filter leaves out, and whatever of the other kind touches nothing that it keeps.
func (p *painting) fade(t protocol.Table) {
	if t.Filter == "" {
		return
	}
	nodes, edges := make([]bool, p.nodes.count), make([]bool, p.edges.count)
	for _, i := range p.table(t.Edges).list(t) {
		if t.Edges {
			edges[i], nodes[p.links[i].U], nodes[p.links[i].V] = true, true, true
		} else {
			nodes[i] = true
		}
	}
	fadedNode, fadedEdge := p.Nodes.Number(fadedStyle), p.Edges.Number(fadedStyle)
	for i, e := range p.links {
		if !edges[i] && (t.Edges || !nodes[e.U] || !nodes[e.V]) {
			p.Edges.Of[i] = fadedEdge
		}
	}
	for u, kept := range nodes {
		if !kept {
			p.Nodes.Of[u] = fadedNode
		}
	}
	label := "not “" + t.Filter + "”"
	if c, _ := p.table(t.Edges).bound(t); c != nil {
		label = c.label + " not " + t.Filter
	}
	p.Legend = append(p.Legend, scene.Key{Title: "Filter", Entries: []scene.Entry{{Label: label, Line: t.Edges, Style: fadedStyle}}})
}

// mark shows what is picked: a node, an edge, or two nodes that might be joined. Its label comes before all others.
func (p *painting) mark(item protocol.Item) {
	u, hasU := p.dot(item.U)
	v, hasV := p.dot(item.V)
	others := p.Notes
	p.Notes = nil
	switch _, place := p.locate(&item); {
	case hasU && hasV && place >= 0:
		l := p.lineOf(item, pickedEdge)
		p.draw(l)
		p.note(cmp.Or(p.edges.label(place), p.edgeTitle(place)), l)
	case hasU && hasV:
		p.draw(p.lineOf(item, proposedStyle))
		p.Nodes.Of[u], p.Nodes.Of[v] = p.Nodes.Number(pickedNode), p.Nodes.Number(pickedNode)
	case hasU:
		p.Nodes.Of[u] = p.Nodes.Number(pickedNode)
		p.note(p.Title(protocol.Item{U: item.U}), line{u: u, v: u})
	}
	for _, note := range others {
		if len(p.Notes) == 0 || note != p.Notes[0] {
			p.Notes = append(p.Notes, note)
		}
	}
}

// draw adds a line to a painting that has been laid.
func (p *painting) draw(l line) {
	p.Line(l.u, l.v, l.bends)
	p.Edges.Add(l.style)
}

// noteAt returns a label for halfway along a line.
func (p *painting) noteAt(text string, l line) scene.Note {
	from, to := p.sheet.places[2*l.u:], p.sheet.places[2*l.v:]
	across, down := to[0]-from[0], to[1]-from[1]
	note := scene.Note{Text: text, X: (from[0] + to[0]) / 2, Y: (from[1] + to[1]) / 2, Over: across*across > down*down}
	if middle := len(l.bends) / 4 * 2; l.bends != nil {
		note.X, note.Y = l.bends[middle], l.bends[middle+1]
	}
	return note
}

// note adds that, unless the same is near, as for a street's two directions.
func (p *painting) note(text string, l line) {
	note := p.noteAt(text, l)
	if !slices.ContainsFunc(p.Notes, func(n scene.Note) bool {
		return n.Text == text && apart([]float32{n.X, n.Y}, []float32{note.X, note.Y}) < p.sheet.step()
	}) {
		p.Notes = append(p.Notes, note)
	}
}

// lay puts the painting on the sheet. The larger a node, or else the more neighbours, the sooner it is named.
func (p *painting) lay(sizes classes, noNames bool) {
	s := p.sheet
	p.Places, p.Size, p.Metres, p.Arrows = s.places, &s.size, p.metres(), p.directed && s.cluster == nil
	p.Credit = p.file.credit
	p.Ends = make([]int32, 0, 2*(len(p.links)+len(p.edits.lines)+mostNoted))
	if s.cluster != nil {
		for e := range s.drawn.All() {
			p.Line(e.U, e.V, nil)
		}
	} else {
		for i, e := range p.links {
			p.Line(e.U, e.V, p.bends(i))
		}
	}
	claims := make([]float64, s.drawn.Nodes())
	p.Names = make([]string, len(claims))
	for dot := range claims {
		if u := s.nodeAt(dot); u >= 0 {
			p.Names[dot], claims[dot] = p.nodeTitle(u), 1e9*sizes.level(int(sizes.of[u]))+float64(len(p.graph.Neighbors(int32(u))))
		}
	}
	if s.cluster != nil {
		p.mergeNodes()
		p.mergeLinks()
	}
	if !noNames && s.cluster == nil {
		p.Named = slices.DeleteFunc(rank.Descending(claims), func(u int32) bool {
			return p.Nodes.Styles[p.Nodes.Of[u]] == fadedStyle || !p.worthWriting(p.Names[u])
		})
	}
}

// worthWriting leaves nodes that are on no named street off a map of streets.
func (p *painting) worthWriting(title string) bool {
	return p.file.streets == nil || !isID(title) && !strings.HasPrefix(title, nearMark)
}

// mergeLinks gives a line the topmost style of the edges or arcs that it stands for.
func (p *painting) mergeLinks() {
	lines, top, seen := p.lines(), make([]byte, len(p.Ends)/2), make([]bool, len(p.Ends)/2)
	for i, style := range p.Edges.Of {
		if line := lines(i); line >= 0 && (!seen[line] || p.Edges.Styles[style].Layer > p.Edges.Styles[top[line]].Layer) {
			top[line], seen[line] = style, true
		}
	}
	p.Edges.Of = top
}

// mergeNodes gives a cluster the style of most of its nodes.
func (p *painting) mergeNodes() {
	cutOff := int(p.Nodes.Number(cutOffStyle))
	s, styles := p.sheet, len(p.Nodes.Styles)
	votes := make([]int, s.drawn.Nodes()*styles)
	for u, style := range p.Nodes.Of {
		votes[int(s.cluster[u])*styles+int(style)]++
	}
	for _, dot := range p.edits.dots {
		votes[int(dot)*styles+cutOff]++
	}
	p.Nodes.Of = nil
	for cluster := range slices.Chunk(votes, styles) {
		p.Names[len(p.Nodes.Of)] = "around " + p.Names[len(p.Nodes.Of)]
		p.Nodes.Of = append(p.Nodes.Of, byte(slices.Index(cluster, slices.Max(cluster))))
	}
	size := write(float64(len(s.cluster)/s.drawn.Nodes()), 2)
	p.Legend = append(p.Legend, scene.Key{Title: "Each dot", Entries: []scene.Entry{{Label: size + " nodes, on average", Style: scene.Style{Colour: "node", Size: 1.5}}}})
}

func (p *painting) propose(proposed []protocol.Item) {
	drawn := len(p.Ends)
	for i, item := range proposed {
		_, hasU := p.dot(item.U)
		if _, hasV := p.dot(item.V); hasU && hasV {
			l := p.lineOf(item, proposedStyle)
			p.draw(l)
			p.note("new "+strconv.Itoa(i+1), l)
		}
	}
	if len(p.Ends) > drawn {
		p.Legend = append(p.Legend, scene.Key{Title: "Suggested", Entries: []scene.Entry{{Label: "a new edge", Line: true, Style: proposedStyle}}})
	}
}
