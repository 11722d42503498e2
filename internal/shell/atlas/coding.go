package atlas

import (
	"slices"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/kc/graph"
)

// coding is the colours and the sizes of the nodes or of the edges.
type coding struct {
	colours, sizes classes
	lines          bool
	sides          bool // the colours are those of a bottleneck's two
	bold           bool // the colours are pale, and need wider lines
}

func (a *Atlas) newCoding(edges bool, colour, size string) coding {
	t := a.table(edges)
	c := coding{colours: classify(t.find(colour), t.count), lines: edges}
	sized := t.find(size)
	if sized != nil && sized.numbers == nil {
		sized = nil
	}
	c.sizes = classify(sized, t.count)
	return c
}

func (c coding) style(colour, size int) scene.Style {
	s := scene.Style{Colour: c.colours.colour(colour, "node"), Size: 1, Layer: size}
	if c.lines {
		s.Colour = c.colours.colour(colour, "edge")
	}
	if c.sides {
		s.Colour = []string{"tree", "walk"}[colour]
	}
	if level := c.sizes.level(size); c.lines {
		s.Size += 3.5 * level * level
	} else if c.sizes.labels != nil {
		s.Size = 0.7 + 1.5*level
	}
	if c.bold {
		s.Size++
	}
	if c.colours.signs && !c.sides {
		s.Layer += int(30 * c.colours.level(colour))
	} else if colour < len(c.colours.labels) && !c.sides {
		s.Layer += 10 * (colour + 1)
	}
	return s
}

// follow gives edges the colours of their ends, since on a map the nodes are too small to show theirs.
func (c *coding) follow(nodes coding, links []graph.Edge) {
	c.colours, c.sides = nodes.colours, nodes.sides
	c.colours.of, c.colours.notable = make([]byte, len(links)), false
	c.bold = c.colours.signs
	for i, e := range links {
		u, v := nodes.colours.of[e.U], nodes.colours.of[e.V]
		c.colours.of[i] = max(u, v)
		if c.colours.signs && c.colours.level(int(min(u, v))) > c.colours.level(int(max(u, v))) {
			c.colours.of[i] = min(u, v)
		} else if u != v && !c.colours.ordered && !c.colours.signs && !c.sides {
			c.colours.of[i] = byte(len(c.colours.labels))
		}
	}
}

// apply gives every row its style.
func (c coding) apply() (s scene.Styled) {
	var numbers [kinds + 1][kinds + 1]int // from 1
	s.Of = make([]byte, len(c.colours.of))
	for i, colour := range c.colours.of {
		number := &numbers[colour][c.sizes.of[i]]
		if *number == 0 {
			*number = 1 + int(s.Number(c.style(int(colour), int(c.sizes.of[i]))))
		}
		s.Of[i] = byte(*number - 1)
	}
	return s
}

func (c coding) keys() (keys []scene.Key) {
	together := c.colours.title == c.sizes.title && !c.sides
	if c.colours.labels != nil && !c.sides {
		key := scene.Key{Title: c.colours.title}
		for class, label := range append(slices.Clone(c.colours.labels), c.colours.rest) {
			style := c.style(class, 0)
			style.Size = 1.5
			if together {
				style = c.style(class, class)
			}
			if label != "" {
				key.Entries = append(key.Entries, scene.Entry{Label: label, Line: c.lines, Style: style})
			}
		}
		keys = append(keys, key)
	}
	if c.sizes.labels != nil && !together {
		key := scene.Key{Title: c.sizes.title}
		for class, label := range c.sizes.labels {
			if label != "" {
				key.Entries = append(key.Entries, scene.Entry{Label: label, Line: c.lines, Style: scene.Style{Colour: "node", Size: c.style(0, class).Size}})
			}
		}
		keys = append(keys, key)
	}
	return keys
}
