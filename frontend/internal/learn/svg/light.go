package svg

import (
	"slices"
	"strings"
)

// Has reports whether the element, or one inside it, has the class and is not "gone".
func (e *Element) Has(class string) bool {
	return e != nil && !e.is("gone") && (e.is(class) || slices.ContainsFunc(e.children, func(child *Element) bool { return child.Has(class) }))
}

// Light adds the class "pointed" to what has the given class, and "dim" to all
// else in the element.
func (e *Element) Light(class string) {
	switch {
	case e == nil || e.is("gone"):
	case e.is(class):
		e.class += " pointed"
	case !e.Has(class):
		e.class += " dim"
	default:
		for _, child := range e.children {
			child.Light(class)
		}
	}
}

func (e *Element) is(class string) bool { return slices.Contains(strings.Fields(e.class), class) }
