// Package svg builds the lesson's drawings as trees of elements.
//
// A figure is mostly arithmetic on coordinates, which reads better as Go than as
// a template. Elements carry classes and no colours: the style sheet paints
// them, and makes them glide when a redraw moves them.
package svg

import (
	"context"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/a-h/templ"
)

// Element is a node of an SVG document. A nil Element draws nothing.
type Element struct {
	tag, class string
	attributes []string // names and values in turn
	key, text  string
	on         string // the kind of event that the element reports
	children   []*Element
}

func element(tag, class string, attributes ...string) *Element {
	return &Element{tag: tag, class: class, attributes: attributes}
}

// Document returns an svg element whose own units span the given size.
func Document(class string, width, height float64, children ...*Element) *Element {
	return element("svg", class, "viewBox", "0 0 "+number(width)+" "+number(height)).Add(children...)
}

// Group returns a group of the given elements.
func Group(class string, children ...*Element) *Element {
	return element("g", class).Add(children...)
}

// Line returns the line through the given points.
func Line(class string, points ...Point) *Element { return Lines(class, points) }

// Lines returns many lines as one element. A line from a point to itself shows
// as a dot.
func Lines(class string, lines ...[]Point) *Element {
	var d strings.Builder
	for _, line := range lines {
		command := "M"
		for _, p := range line {
			d.WriteString(command + number(p.X) + " " + number(p.Y))
			command = "L"
		}
	}
	return element("path", class, "d", d.String())
}

// Rect returns a rectangle whose corners are rounded to the given radius.
func Rect(class string, b Box, radius float64) *Element {
	return element("rect", class, "x", number(b.X), "y", number(b.Y),
		"width", number(max(b.W, 0)), "height", number(max(b.H, 0)), "rx", number(radius))
}

// Circle returns a circle around the origin, to be placed with [Element.At].
func Circle(class string, radius float64) *Element {
	return element("circle", class, "r", number(radius))
}

// Text returns one line of text, centred vertically on y. It starts at x, unless
// its class is "mid" or "end".
func Text(class string, x, y float64, text string) *Element {
	e := element("text", class, "x", number(x), "y", number(y), "dy", ".35em")
	e.text = text
	return e
}

// Span returns a run of text, to be added to a [Text].
func Span(class, text string) *Element {
	e := element("tspan", class)
	e.text = text
	return e
}

// Add appends children.
func (e *Element) Add(children ...*Element) *Element {
	e.children = append(e.children, children...)
	return e
}

// Set adds attributes, given as names and values in turn.
func (e *Element) Set(attributes ...string) *Element {
	e.attributes = append(e.attributes, attributes...)
	return e
}

// At moves the element's origin to p, by a style, so that the move can glide.
func (e *Element) At(p Point) *Element {
	return e.Set("style", "transform:translate("+number(p.X)+"px,"+number(p.Y)+"px)")
}

// Key gives the element an identity from one drawing to the next, under that of
// the nearest ancestor with one. Elements without one are matched by their place
// among their siblings.
func (e *Element) Key(key string) *Element {
	e.key = key
	return e
}

// On makes the element report a kind of event, "hover" or "click", with the
// number as its argument. The action is named after the kind.
func (e *Element) On(kind string, number int) *Element {
	e.on = kind
	return e.Set("data-arg", strconv.Itoa(number))
}

// Component returns the element's markup. Keys become ids, and these and the
// actions start with the prefix, so that a page can hold many drawings.
func (e *Element) Component(prefix string) templ.Component {
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		var markup strings.Builder
		e.write(&markup, prefix, prefix)
		_, err := io.WriteString(w, markup.String())
		return err
	})
}

func (e *Element) write(w *strings.Builder, prefix, scope string) {
	if e == nil {
		return
	}
	w.WriteString("<" + e.tag)
	if e.key != "" {
		writeAttribute(w, "id", scope+e.key)
		scope += e.key + "-"
	}
	if e.on != "" {
		writeAttribute(w, "data-"+e.on, prefix+e.on)
	}
	if class := strings.TrimSpace(e.class); class != "" {
		writeAttribute(w, "class", class)
	}
	for i := 0; i+1 < len(e.attributes); i += 2 {
		writeAttribute(w, e.attributes[i], e.attributes[i+1])
	}
	w.WriteString(">" + templ.EscapeString(e.text))
	for _, child := range e.children {
		child.write(w, prefix, scope)
	}
	w.WriteString("</" + e.tag + ">")
}

func writeAttribute(w *strings.Builder, name, value string) {
	w.WriteString(" " + name + `="` + templ.EscapeString(value) + `"`)
}

// If returns the class, with a space before it, if the condition holds.
func If(condition bool, class string) string {
	if condition {
		return " " + class
	}
	return ""
}

func number(x float64) string {
	if whole := int(x); float64(whole) == x { // a large drawing has thousands, and this is far quicker
		return strconv.Itoa(whole)
	}
	return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64)
}
