// Package osm makes a graph of the streets in OpenStreetMap's XML or PBF: a node at each
// junction and dead end, and an edge along the street between two of them.
//
// It follows "OSM XML" and "PBF Format" in the OpenStreetMap wiki, and uses no library for
// PBF. That of github.com/paulmach/osm inflates a block without a bound, and indexes the
// table of strings unchecked in goroutines of its own, whose panics no caller can recover.
// It would also bring protobuf's reflection into the browser, for a dozen fields.
package osm

import (
	"cmp"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/geometry"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

const credit = "© OpenStreetMap contributors"

// perDegree is the precision to which OpenStreetMap keeps a position: about a centimetre.
const perDegree = 1e7

// point is what OpenStreetMap calls a node. Most only give a way its shape.
type point struct {
	id       int64
	lon, lat int32
}

// pointAt reports whether a position, in units of 1/perDegree, is on the globe.
func pointAt(id int64, lon, lat float64) (point, bool) {
	if -180*perDegree <= lon && lon <= 180*perDegree && -90*perDegree <= lat && lat <= 90*perDegree {
		return point{id, int32(lon), int32(lat)}, true
	}
	return point{}, false
}

func (p point) degrees() geometry.Point {
	return geometry.Point{X: float64(p.lon) / perDegree, Y: float64(p.lat) / perDegree}
}

// way is one that was chosen.
type way struct {
	id            int64
	line          int
	refs          []int64 // the ids of its points, as traffic passes them if it is one-way
	name, highway string
	oneWay        bool
}

// extract holds all of a file's points, since a way may name any, before or after it.
type extract struct {
	*reading.Reading
	travel travel
	points reading.Pile[point]
	ways   reading.Pile[way]
	words  map[string]string // one copy of each name
	bytes  int64

	seen, streets int // the ways of any kind, and those that are some kind of street
}

// Read takes either form of the file.
func Read(r *reading.Reading) error {
	e := &extract{Reading: r, travel: travels[cmp.Or(r.Options.Streets, "drive")], words: map[string]string{}}
	read := e.readXML
	if r.PBF != nil {
		read = e.readPBF
	}
	if err := read(); err != nil {
		return err
	}
	ways := e.ways.Drain()
	if len(ways) == 0 {
		return e.noStreets()
	}
	m, err := e.connect(ways)
	if err != nil {
		return err
	}
	r.DescribeGraph(reading.Attribution, credit)
	r.Note("The map is %s, under the Open Database License.", credit)
	r.Note("Used %s %s, of %s in the file. For others, use %s.", fault.Count(len(m.ways), "way"), e.travel.title, fault.Digits(e.seen), e.travel.others())
	return m.addStreets()
}

func (e *extract) noStreets() error {
	switch {
	case e.streets > 0:
		return fault.At(0, "the map has no way %s", e.travel.title).Use("For its other streets and paths, use %s", remedy.Set("streets", "all"))
	case e.seen > 0:
		return fault.At(0, `none of the map's ways has the tag "highway" of a street in use`).Fix("Export an area that has streets, with their tags")
	}
	return fault.At(0, "the map has no ways").Fix("Export an area that has streets; if this one has, the file is cut short, so download it again")
}

// fits checks that there is room for so many bytes more.
func (e *extract) fits(bytes int) error {
	if limit := e.Options.Limits.Document; e.bytes+int64(bytes) > limit {
		f := fault.Limit(0, "document", "the map's points and streets take more than %s bytes", limit)
		return f.Use("Keep only the streets, with: osmium tags-filter FILE w/highway -o streets.osm.pbf. %s", f.Remedy).Blame(f.Option)
	}
	return nil
}

func (e *extract) hold(bytes int) error {
	err := e.fits(bytes)
	e.bytes += int64(bytes)
	return err
}

// What is counted against the limit on a document.
const bytesAPoint, bytesARef, bytesAWay = 16, 8, 80

func (e *extract) addPoint(p point) error {
	e.points.Push(p)
	return e.hold(bytesAPoint)
}

// wants counts a way, and reports whether it is of the kind that was asked for.
func (e *extract) wants(t tags) bool {
	e.seen++
	if !t.isStreet() {
		return false
	}
	e.streets++
	return e.travel.allows(t)
}

// addWay takes a way that is wanted, and copies its refs.
func (e *extract) addWay(line int, id int64, refs []int64, t tags) error {
	direction := 0
	if !e.travel.bothWays {
		direction = t.direction()
	}
	w := way{id, line, make([]int64, len(refs)), e.word(cmp.Or(t["name"], t["ref"])), e.word(t["highway"]), direction != 0}
	for i, ref := range refs {
		if direction < 0 {
			i = len(refs) - 1 - i
		}
		w.refs[i] = ref
	}
	e.ways.Push(w)
	return e.hold(bytesAWay + bytesARef*len(refs))
}

func (e *extract) word(text string) string {
	word, found := e.words[text]
	if !found {
		text = strings.Clone(text) // It may be part of a whole block's strings.
		word = strings.ToValidUTF8(text, "\ufffd")
		e.words[text] = word
		e.bytes += int64(len(text))
	}
	return word
}

// history is the error for a file that has more than one state of the map.
func history(line int, format string, args ...any) error {
	return fault.At(line, format+", so this is a history and not one map", args...).Fix("Keep its latest state, with: osmium time-filter FILE -o map.osm.pbf")
}
