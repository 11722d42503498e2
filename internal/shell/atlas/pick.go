package atlas

import (
	"errors"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/nearest"
)

// Pick finds an item. A search takes a node's name or title, or an edge's label, in any case. The
// second node of a pair need not be drawn.
func (a *Atlas) Pick(p protocol.PickParams) (picked protocol.Picked, err error) {
	var item protocol.Item
	switch {
	case p.Item != nil:
		item = *p.Item
	case p.Node != nil:
		item = a.nodeAt(*p.Node)
	case p.Edge != nil:
		item = a.lineAt(*p.Edge)
	default:
		typed := strings.TrimSpace(p.Search)
		found, near := a.search(typed, p.From == "")
		if found == nil {
			picked.Nearest, picked.Outside = near, a.file.has(typed)
			return picked, nil
		}
		if p.After != nil {
			picked.Match = (slices.Index(found, *p.After) + 1) % len(found)
		}
		item, picked.Matches = found[picked.Match], len(found)
	}
	if p.From != "" && item.U != "" && item.V == "" && (item.U != p.From || p.Node == nil) {
		item = protocol.Item{U: p.From, V: item.U}
	}
	u, hasU := a.dot(item.U)
	v, hasV := a.dot(item.V)
	if !hasU && !hasV {
		return picked, errors.New("that is not in the drawing")
	}
	if !hasU {
		u = v
	} else if !hasV {
		v = u
	}
	picked.Camera, picked.Usual, picked.TwoWay = a.sheet.aroundDots([]int32{u, v}), a.findings.MedianWeight, a.directed && a.sheet.placed()
	picked.X = float64(a.sheet.places[2*u]+a.sheet.places[2*v]) / 2
	edge, place := a.locate(&item)
	if place < 0 {
		picked.Row = protocol.Row{Item: item, Title: a.Title(item)}
		if metres := a.metres() * apart(a.sheet.places[2*u:], a.sheet.places[2*v:]); metres > 0 && a.sheet.cluster == nil {
			picked.Length = write(rounded(metres, 3), 3) + " m"
		}
		return picked, nil
	}
	t := a.table(edge)
	picked.Row, picked.Columns = a.row(edge, place), t.describe()
	if last := slices.IndexFunc(t.columns, func(c *column) bool { return c.order == shownElsewhere }); last >= 0 {
		picked.Cells = picked.Cells[:last]
	}
	return picked, nil
}

// nodeAt returns what a dot of the scene stands for, or nothing.
func (a *Atlas) nodeAt(dot int) protocol.Item {
	if u := a.sheet.nodeAt(dot); u >= 0 {
		return a.item(false, u)
	}
	if i := slices.IndexFunc(a.edits.outside, func(name string) bool { return int(a.edits.dots[name]) == dot }); i >= 0 {
		return protocol.Item{U: a.edits.outside[i]}
	}
	return protocol.Item{}
}

// lineAt is the same for a line.
func (a *Atlas) lineAt(line int) protocol.Item {
	own := len(a.links)
	if a.sheet.cluster != nil {
		own = a.sheet.drawn.Edges()
	}
	if line >= own && line-own < len(a.edits.lines) {
		return a.edits.lines[line-own].Item
	}
	if i := a.edgeAt(line); i >= 0 && line >= 0 {
		return a.item(true, i)
	}
	return protocol.Item{}
}

// search looks among the nodes that are drawn, and perhaps the edges, closed ones too. If it finds none, it gives the nearest names.
func (a *Atlas) search(typed string, edges bool) (found []protocol.Item, near []string) {
	if _, drawn := a.dot(typed); drawn {
		return []protocol.Item{{U: typed}}, nil
	}
	var names []string
	seen := map[string]bool{"": true}
	matches := func(title string) bool {
		if !seen[title] {
			seen[title], names = true, append(names, title)
		}
		return title != "" && strings.EqualFold(title, typed)
	}
	for u := range a.nodes.count {
		if matches(a.nodeTitle(u)) || strings.EqualFold(a.graph.Name(int32(u)), typed) {
			found = append(found, a.item(false, u))
		}
	}
	for _, name := range a.edits.outside {
		if matches(a.Title(protocol.Item{U: name})) {
			found = append(found, protocol.Item{U: name})
		}
	}
	for _, version := range slices.Compact([]*Atlas{a, a.original()}) {
		for i := 0; i < len(version.edges.labels) && edges; i++ {
			if item := version.item(true, i); matches(version.edges.labels[i]) {
				if _, place := a.locate(&item); version == a || place < 0 {
					found = append(found, item)
				}
			}
		}
	}
	if found != nil {
		return found, nil
	}
	return nil, append([]string{}, nearest.Names(typed, len(names), func(i int32) string { return names[i] })...)
}
