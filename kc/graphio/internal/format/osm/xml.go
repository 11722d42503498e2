package osm

import (
	"math"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/geometry"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/markup"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// xmlFile reads the XML of the API, of planet extracts, of Overpass and of JOSM.
type xmlFile struct {
	*extract
	// These are of the latest node or way.
	kind, version string
	id            int64
	line          int

	inWay    bool // that is an open way, and not a deleted one
	tags     tags
	refs     []int64
	placed   []point // those of its points whose positions it gives itself
	nameless bool    // some of them have no id
}

func (e *extract) readXML() error {
	x := &xmlFile{extract: e, tags: tags{}}
	return markup.Walk(e.Reading, "osm", x.start, x.end)
}

func (x *xmlFile) start(name, parent string, attributes []reading.Attribute) error {
	switch {
	case parent == "osm" && (name == "node" || name == "way"):
		return x.startElement(name, attributes)
	case parent == "osm" && name == "action": // of Overpass's augmented diff
		return fault.Changes()
	case parent != "way" || !x.inWay:
	case name == "tag":
		x.tags.set(reading.ValueOf(attributes, "k"), reading.ValueOf(attributes, "v"))
	case name == "nd" && reading.ValueOf(attributes, "ref") == "":
		x.nameless = true
	case name == "nd":
		ref, err := idOf("a way's node", reading.ValueOf(attributes, "ref"))
		if err != nil {
			return err
		}
		p, found, err := position(ref, attributes)
		if err != nil {
			return err
		}
		if found {
			x.placed = append(x.placed, p)
		}
		x.refs = append(x.refs, ref)
		return x.fits(bytesARef*len(x.refs) + bytesAPoint*len(x.placed))
	}
	return nil
}

func (x *xmlFile) startElement(kind string, attributes []reading.Attribute) error {
	id, err := idOf("a "+kind, reading.ValueOf(attributes, "id"))
	if err != nil {
		return err
	}
	version := reading.ValueOf(attributes, "version")
	if kind == x.kind && id == x.id && version != x.version && version != "" && x.version != "" {
		return history(0, "%s %d comes in several versions", kind, id)
	}
	x.kind, x.id, x.version, x.line = kind, id, version, x.Text.Number()
	if reading.ValueOf(attributes, "action") == "delete" || reading.ValueOf(attributes, "visible") == "false" {
		return nil
	}
	if kind == "way" {
		x.inWay, x.refs, x.placed, x.nameless = true, x.refs[:0], x.placed[:0], false
		clear(x.tags)
		return nil
	}
	p, found, err := position(id, attributes)
	if !found {
		return err
	}
	return x.addPoint(p)
}

func (x *xmlFile) end(name, text string) error {
	switch {
	case name == "remark" && strings.HasPrefix(text, "runtime error"), name == "error":
		return fault.At(0, "the server stopped before the map was complete, and said %q", fault.Clip(text, 120)).Fix("Ask it for a smaller area, or allow it more time")
	case name != "way" || !x.inWay:
		return nil
	}
	x.inWay = false
	if !x.wants(x.tags) {
		return nil
	}
	if x.nameless {
		return fault.At(x.line, "way %d does not give the ids of its nodes, which show where streets meet", x.id).Fix(withNodes)
	}
	for _, p := range x.placed {
		if err := x.addPoint(p); err != nil {
			return err
		}
	}
	return x.addWay(x.line, x.id, x.refs, x.tags)
}

func idOf(what, text string) (int64, error) {
	id, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	if err != nil {
		return 0, fault.At(0, "the id %s of %s is not a whole number", fault.Quote(text), what).Fix("Mend it, or export the map again")
	}
	return id, nil
}

// position reports whether an element has one.
func position(id int64, attributes []reading.Attribute) (p point, found bool, err error) {
	lon, lat := reading.ValueOf(attributes, "lon"), reading.ValueOf(attributes, "lat")
	if lon == "" && lat == "" {
		return p, false, nil
	}
	if at, ok := geometry.ParsePoint(strings.TrimSpace(lon), strings.TrimSpace(lat)); ok {
		p, found = pointAt(id, math.Round(at.X*perDegree), math.Round(at.Y*perDegree))
	}
	if !found {
		err = fault.At(0, "node %d has the latitude %s and the longitude %s, which is no place", id, fault.Quote(lat), fault.Quote(lon)).Fix("Give both in degrees, as in 47.25, or export the map again")
	}
	return p, found, err
}
