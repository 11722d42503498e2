package reading

import (
	"slices"
	"strings"
)

// Attribute is a named value on a node or an edge.
type Attribute struct{ Name, Value string }

// Attr makes an Attribute.
func Attr(name, value string) Attribute { return Attribute{name, value} }

// FindAttribute returns the place of the attribute with just that name, or else
// with that name in another case, or −1.
func FindAttribute(attributes []Attribute, name string) int {
	found := -1
	for i, a := range attributes {
		switch {
		case name == "":
		case a.Name == name:
			return i
		case found < 0 && strings.EqualFold(a.Name, name):
			found = i
		}
	}
	return found
}

// ValueOf returns the value of the first of the named attributes that is there.
func ValueOf(attributes []Attribute, names ...string) string {
	for _, name := range names {
		if i := FindAttribute(attributes, name); i >= 0 {
			return attributes[i].Value
		}
	}
	return ""
}

// TakeAttribute is [ValueOf], and removes that attribute.
func TakeAttribute(attributes *[]Attribute, names ...string) string {
	for _, name := range names {
		if i := FindAttribute(*attributes, name); i >= 0 {
			value := (*attributes)[i].Value
			*attributes = slices.Delete(*attributes, i, i+1)
			return value
		}
	}
	return ""
}

// WithDefaults adds to some attributes the defaults that they lack.
func WithDefaults(attributes, defaults []Attribute) []Attribute {
	own := attributes
	for _, d := range defaults {
		if FindAttribute(own, d.Name) < 0 {
			attributes = append(attributes, d)
		}
	}
	return attributes
}
