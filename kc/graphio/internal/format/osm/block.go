package osm

import (
	"math"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// block reads the nodes and ways in PBF's PrimitiveBlock, and reuses its buffers for the next.
type block struct {
	*extract
	strings                           [][]byte
	granularity, latOffset, lonOffset float64 // in billionths of a degree

	lists [11][]byte // the repeated fields of the current message, by number
	tags  tags
	refs  []int64
}

// The numbers of the fields that nodes and ways have.
const (
	idField                    = 1
	keysField, valuesField     = 2, 3
	latField, lonField         = 8, 9
	refsField                  = 8
	wayLatsField, wayLonsField = 9, 10
)

// read passes over a block twice, since its strings and its scale may come after what needs them.
func (b *block) read(content []byte) error {
	const stringTable, group, granularity, latOffset, lonOffset = 1, 2, 17, 19, 20
	b.strings, b.granularity, b.latOffset, b.lonOffset = b.strings[:0], 100, 0, 0
	err := eachField(content, func(f field) error {
		switch f.number {
		case stringTable:
			return eachField(f.data, b.addString)
		case granularity:
			b.granularity = float64(f.value)
		case latOffset:
			b.latOffset = float64(int64(f.value))
		case lonOffset:
			b.lonOffset = float64(int64(f.value))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return eachField(content, func(f field) error {
		if f.number != group {
			return nil
		}
		return eachField(f.data, b.readElement)
	})
}

func (b *block) addString(f field) error {
	const bytesAString = 24
	b.strings = append(b.strings, f.data)
	return b.fitsBlock(bytesAString * int64(len(b.strings)))
}

func (b *block) readElement(element field) error {
	const node, denseNodes, way = 1, 2, 3
	if element.number > way {
		return nil
	}
	for i := range b.lists {
		b.lists[i] = b.lists[i][:0]
	}
	err := eachField(element.data, func(f field) error {
		if f.number < uint64(len(b.lists)) {
			b.lists[f.number] = append(b.lists[f.number], f.data...)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if element.number == node || element.number == denseNodes { // One node is spelled just as a dense list of one.
		return b.readPoints(idField, latField, lonField, false)
	}
	return b.readWay()
}

func (b *block) list(number int) varints { return varints{rest: b.lists[number]} }

// readPoints takes three lists. On a way, a position off the globe marks a node that the writer lacked.
func (b *block) readPoints(idsAt, latsAt, lonsAt int, onWay bool) error {
	ids, lats, lons := b.list(idsAt), b.list(latsAt), b.list(lonsAt)
	scale := func(offset float64, value int64) float64 {
		return math.Round((offset + float64(b.granularity*float64(value))) / (1e9 / perDegree))
	}
	for len(ids.rest) > 0 && !lats.broken && !lons.broken {
		id := ids.nextSum()
		p, found := pointAt(id, scale(b.lonOffset, lons.nextSum()), scale(b.latOffset, lats.nextSum()))
		if !found && !onWay {
			return damaged("node %d is off the globe", id)
		}
		if found {
			if err := b.addPoint(p); err != nil {
				return err
			}
		}
	}
	if !ids.spent() || !lats.spent() || !lons.spent() {
		return damaged("the nodes' ids and positions do not pair up")
	}
	return nil
}

func (b *block) readWay() error {
	ids, keys, values, refs := b.list(idField), b.list(keysField), b.list(valuesField), b.list(refsField)
	id := int64(ids.next())
	clear(b.tags)
	for len(keys.rest) > 0 {
		key, value := keys.next(), values.next()
		if last := max(key, value); last >= uint64(len(b.strings)) {
			return damaged("way %d asks for string %d of %d", id, last, len(b.strings))
		}
		b.tags.set(fault.Clip(b.strings[key], mostTag), fault.Clip(b.strings[value], mostTag))
	}
	if !ids.spent() || !keys.spent() || !values.spent() {
		return damaged("way %d lacks its id, or half of a tag", id)
	}
	if !b.wants(b.tags) {
		return nil
	}
	for b.refs = b.refs[:0]; len(refs.rest) > 0; {
		b.refs = append(b.refs, refs.nextSum())
		if err := b.fits(bytesARef * len(b.refs)); err != nil {
			return err
		}
	}
	if refs.broken {
		return damaged("way %d has a malformed list of nodes", id)
	}
	if len(b.lists[wayLatsField]) > 0 {
		if err := b.readPoints(refsField, wayLatsField, wayLonsField, true); err != nil {
			return err
		}
	}
	return b.addWay(0, id, b.refs, b.tags)
}

// mostTag bounds the work for a string that many ways share. It has room for OpenStreetMap's 255 characters.
const mostTag = 1 << 10
