// Package draw holds the parts from which the lesson's figures are made: a graph
// that can come apart, thumbnails, charts, tables and pseudocode.
//
// Each class has one meaning in every figure, and a shape or a sign to go with
// its colour: "near" is the tree or its side with the root (blue, round), "far"
// is whatever is not joined to the root (orange, square), "fixed" belongs to the
// reference tree (purple, dashed), and "plus" and "minus" add and take away.
package draw

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
)

// A panel is as wide as a phone, so its text is legible without scaling. Panels
// stand side by side where there is room.
const (
	Width  = 360
	Height = 320
)

// Panel is one drawing of a figure.
type Panel struct {
	Title  string
	Height float64
	parts  []*svg.Element
}

// NewPanel returns a panel of the usual height.
func NewPanel(title string, parts ...*svg.Element) Panel {
	return Panel{title, Height, parts}
}

func (p Panel) content(number int) *svg.Element {
	return svg.Group("", svg.Text("head", 2, 10, p.Title)).Add(p.parts...).Key("panel" + widget.Count(number))
}

// With returns the panel with further parts.
func (p Panel) With(parts ...*svg.Element) Panel {
	p.parts = append(slices.Clip(p.parts), parts...)
	return p
}

// Has reports whether the panel shows something of the class.
func (p Panel) Has(class string) bool { return svg.Group("", p.parts...).Has(class) }

// Light dims all in the panel that is not of the class.
func (p Panel) Light(class string) {
	for _, part := range p.parts {
		part.Light(class)
	}
}

// Document returns the panel, by its number in the figure, as an svg element of its own.
func (p Panel) Document(number int) *svg.Element {
	return svg.Document("plate", Width, p.Height, p.content(number)).Set("role", "img", "aria-label", p.Title)
}

// Sheet returns panels side by side over their caption, as one svg element.
func Sheet(panels []Panel, caption string) *svg.Element {
	const margin, gap, leading, letterWidth = 20, 28, 20, 7.4
	var parts []*svg.Element
	var height float64
	for i, p := range panels {
		parts = append(parts, p.content(i).At(svg.Pt(margin+float64(i)*(Width+gap), margin)))
		height = max(height, p.Height+margin+6)
	}
	width := float64(len(panels))*(Width+gap) - gap
	for _, line := range wrap(caption, int(width/letterWidth)) {
		height += leading
		parts = append(parts, svg.Text("", margin, height, line))
	}
	return svg.Document("plate", width+2*margin, height+margin+4, parts...)
}

// wrap breaks text at spaces into lines of at most the given number of letters.
func wrap(text string, letters int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < letters {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// Footer returns a line of text at the foot of a panel of the usual height.
func Footer(text string) *svg.Element { return svg.Text("mid soft", Width/2, Height-16, text) }

// Key is an entry of a legend: a stroke of some class, and what it means.
type Key struct{ Class, Meaning string }

// Legend returns keys in a row, centred in a panel.
func Legend(y float64, keys ...Key) *svg.Element {
	const letterWidth, sample, gap = 6.6, 28, 16
	legend, x := svg.Group("legend"), 0.0
	for _, key := range keys {
		legend.Add(svg.Line(key.Class, svg.Pt(x+2, 0), svg.Pt(x+sample-8, 0)), svg.Text("small soft", x+sample, 0, key.Meaning))
		x += sample + letterWidth*float64(utf8.RuneCountInString(key.Meaning)) + gap
	}
	return legend.At(svg.Pt((Width-x+gap)/2, y))
}

// Volumes returns a bar at the foot of a panel, divided between a forest's sides.
func Volumes(near, far float64) *svg.Element {
	const y, length = Height - 10, Width - 8
	divide := min(max(length*near/(near+far), 2), length-2)
	return svg.Group("volume",
		svg.Text("small near", 2, y-13, "● volume "+Number(near)),
		svg.Text("small far end", Width-2, y-13, "volume "+Number(far)+" ■"),
		svg.Rect("bar near", svg.Rectangle(2, y, divide, 7), 2),
		svg.Rect("bar far", svg.Rectangle(6+divide, y, length-divide, 7), 2),
	).Key("volumes")
}

// Listing returns pseudocode with one line marked as running. Leading spaces indent.
func Listing(lines []string, running int) *svg.Element {
	const top, lineHeight, indent = 44, 27, 8
	listing := svg.Group("", svg.Group("running",
		svg.Rect("band", svg.Rectangle(0, -lineHeight/2.0, Width, lineHeight), 5),
		svg.Line("pointer", svg.Pt(7, -4), svg.Pt(12, 0), svg.Pt(7, 4)),
	).At(svg.Pt(0, top+float64(running)*lineHeight)))
	for i, line := range lines {
		text := strings.TrimLeft(line, " ")
		x := 20 + indent*float64(len(line)-len(text))
		listing.Add(svg.Text("code"+svg.If(i != running, "soft"), x, top+float64(i)*lineHeight, text))
	}
	return listing
}

// Reading returns a large number over its name, centred on x.
func Reading(x, y float64, value, name string) *svg.Element {
	return svg.Group("", svg.Text("mid large", x, y, value), svg.Text("mid small soft", x, y+22, name))
}
