package nodelink

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// item is the plain values of a node or an edge.
type item struct {
	attributes []reading.Attribute
	numericID  bool // its id is a number, not a string
}

// flatten returns an item's own values, and then those that its library keeps one
// level down. An end that is a whole node stands for its id.
func (j *walker) flatten(open json.Token) (flat item, err error) {
	var lower []reading.Attribute
	add := func(key, value string) { flat.attributes = append(flat.attributes, reading.Attr(key, value)) }
	err = j.each(open, func(key string, first json.Token) error {
		isEnd := key == "source" || key == "target"
		switch {
		case first == nil:
		case first == array && (isEnd || key == "id" || key == "" && open == array):
			tuple, err := j.tuple(first)
			add(key, tuple)
			return err
		case first == object && isEnd:
			inner, err := j.flatten(first)
			add(key, reading.ValueOf(inner.attributes, "id", "index", "name"))
			return err
		case first == object && slices.Contains([]string{"", "data", "attributes", "metadata", "properties", "position"}, key):
			inner, err := j.flatten(first)
			lower = append(lower, inner.attributes...)
			return err
		case isNested(first):
			return j.pass(key, first)
		default:
			add(key, scalar(first))
			if key == "id" {
				_, flat.numericID = first.(json.Number)
			}
		}
		return nil
	})
	flat.attributes = append(flat.attributes, lower...)
	return flat, err
}

// pass is skip for a part of one item, which counts towards that item's length.
func (j *walker) pass(_ string, first json.Token) error { return j.each(first, j.pass) }

// tuple spells an array as Python spells the tuple that it was.
func (j *walker) tuple(open json.Token) (string, error) {
	if !isNested(open) {
		return scalar(open), nil
	}
	var members []string
	err := j.each(open, func(_ string, first json.Token) error {
		member, err := j.tuple(first)
		members = append(members, member)
		return err
	})
	return "(" + strings.Join(members, ", ") + ")", err
}

func scalar(token json.Token) string {
	switch value := token.(type) {
	case json.Number:
		if whole, ok := names.Whole(value.String()); ok {
			return strconv.Itoa(whole)
		}
		return value.String()
	case bool:
		return strconv.FormatBool(value)
	}
	text, _ := token.(string)
	return text
}

// endKeys returns the keys under which an edge has its ends, or two empty strings.
func endKeys(attributes []reading.Attribute, o reading.Options) [2]string {
	has := func(key string) bool { return reading.FindAttribute(attributes, key) >= 0 }
	for _, keys := range [][2]string{{o.Source, o.Target}, {"source", "target"}, {"from", "to"}} {
		if has(keys[0]) && has(keys[1]) {
			return keys
		}
	}
	var keys []string
	for _, a := range attributes {
		keys = append(keys, a.Name)
	}
	pairs := slices.DeleteFunc(table.Pairs(keys), func(p table.Pair) bool {
		axis, _, _ := table.Axis(keys[p.A])
		return p.Bond == table.Run || axis != 0 || table.IsMeasureName(keys[p.A])
	})
	if len(pairs) != 1 {
		return [2]string{}
	}
	return [2]string{keys[pairs[0].A], keys[pairs[0].B]}
}
