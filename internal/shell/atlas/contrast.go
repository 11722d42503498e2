package atlas

import (
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/chain"
)

// Contrast sets the atlas beside that of another version, and gives each node the change in its hitting time. Both must have their
// hitting times and bottlenecks. The names are those of the other version, and of this one.
func (a *Atlas) Contrast(other *Atlas, names [2]string) {
	now, then, was := a.nodes.find(protocol.HittingColumn), other.nodes.find(protocol.HittingColumn), a.namesakes(other)
	before := component.Pick(then.numbers, was, math.NaN())
	found := &protocol.Contrast{Before: other.summary(names[0]), After: a.summary(names[1]), Sampled: now.low != nil || then.low != nil}
	c := &column{key: protocol.ContrastColumn, label: "Change in hitting time", signs: true, numbers: make([]float64, len(was))}
	if found.After.Kind != chain.Rates {
		c.label += ", in steps"
	}
	sure := slices.Repeat([]float64{math.NaN()}, len(was))
	for u, old := range was {
		change, radius := now.numbers[u]-before[u], 0.0
		if math.Abs(change) <= 1e-9*before[u] && !math.IsInf(change, 0) {
			change = 0
		}
		if old >= 0 { // The two errors may be tied in any way, so their sum is the bound.
			radius = now.radius(u) + then.radius(int(old))
		}
		if c.numbers[u] = change; found.Sampled {
			c.low, c.high = append(c.low, change-radius), append(c.high, change+radius)
		}
		switch {
		case change > radius:
			found.Lose, sure[u] = found.Lose+1, change
		case change < -radius:
			found.Gain, sure[u] = found.Gain+1, change
		}
	}
	a.nodes.put(c)
	a.nodes.put(&column{key: "hitting_before", label: "Hitting time in " + names[0], order: minor, numbers: before})
	a.findings.Contrast = found
	own := map[Change]bool{}
	for _, c := range a.edits.changes {
		if own[c] = true; !a.directed {
			own[Change{protocol.Item{U: c.V, V: c.U}, c.Before, c.After}] = true
		}
	}
	a.unshared = slices.DeleteFunc(slices.Clone(other.edits.changes), func(c Change) bool { return own[c] })
	a.worse, a.better = first(rank.Descending(sure), min(found.Lose, 3)), first(rank.Ascending(sure), min(found.Gain, 3))
}

func (c *column) radius(i int) float64 {
	if c.low == nil {
		return 0
	}
	return c.high[i] - c.numbers[i]
}

func (a *Atlas) summary(name string) protocol.Summary {
	s := protocol.Summary{Name: name, Explanation: *a.Explanation()}
	for _, b := range a.bottlenecks[:min(len(a.bottlenecks), mostNoted)] {
		s.Places = append(s.Places, a.edgeTitle(int(a.across(b)[0])))
	}
	return s
}

// contrastKey heads the legend of a map of who gains and who loses, so that a figure says what it compares.
func (a *Atlas) contrastKey() scene.Key {
	c := a.findings.Contrast
	value := func(s protocol.Summary) string {
		if s.Exact {
			return write(s.Kemeny, 5)
		}
		return digits.PlusMinus(s.Kemeny, s.High-s.Kemeny)
	}
	return scene.Key{Title: "κ: " + value(c.Before) + " in " + c.Before.Name + ", " + value(c.After) + " in " + c.After.Name, Entries: []scene.Entry{}}
}

var unsharedStyle = scene.Style{Colour: "ink", Size: 3, Layer: 88, Mark: true, Dashed: true}

// drawContrast marks where only the other version is edited. Where names would crowd that out, only the best and the worst off keep theirs.
func (p *painting) drawContrast(noNames bool) {
	const fewNames = 60
	if len(p.Named) > fewNames {
		p.Named = slices.DeleteFunc(p.Named, func(u int32) bool { return !slices.Contains(p.worse, u) && !slices.Contains(p.better, u) })
	}
	for _, c := range p.unshared {
		_, hasU := p.dot(c.U)
		if _, hasV := p.dot(c.V); hasU && hasV {
			l := p.lineOf(c.Item, unsharedStyle)
			if p.draw(l); len(p.unshared) <= mostNoted && !noNames {
				p.note(strings.TrimPrefix(p.label(c.Item)+", ", ", ")+c.String()+" there", l)
			}
		}
	}
	if len(p.unshared) > 0 {
		entry := scene.Entry{Label: count(len(p.unshared)) + " edited only there", Line: true, Style: unsharedStyle}
		p.Legend = append(p.Legend, scene.Key{Title: "Against " + p.findings.Contrast.Before.Name, Entries: []scene.Entry{entry}})
	}
}

// sides is the number of classes each way of a column that has both signs.
const sides = 3

// bySign steps evenly away from 0. The bounds ignore the few greatest changes, and one that its interval leaves in doubt counts as none.
func bySign(c *column) classes {
	var sizes []float64
	for _, x := range c.numbers {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			sizes = append(sizes, math.Abs(x))
		}
	}
	step := 1.0
	if order := rank.Ascending(sizes); len(order) > 0 && sizes[order[len(order)-1]] > 0 {
		usual := max(sizes[order[(len(order)-1)*19/20]], sizes[order[len(order)-1]]/100)
		step = rounded(usual/sides, 1)
	}
	bounds, level := [sides]float64{step / 5, step, 2 * step}, "about the same"
	if c.low != nil {
		level = "no clear change"
	}
	found := classes{title: c.label, of: make([]byte, len(c.numbers)), signs: true, labels: make([]string, 2*sides+1)}
	for i, x := range c.numbers {
		if math.IsNaN(x) {
			found.of[i], found.rest = 2*sides+1, "only in this one"
			continue
		}
		size, at := slices.BinarySearch(bounds[:], math.Abs(x))
		if at {
			size++
		}
		if math.Abs(x) <= c.radius(i) {
			size = 0
		}
		class := sides + int(math.Copysign(float64(size), x))
		if found.of[i] = byte(class); found.labels[class] != "" {
			continue
		}
		word := map[bool]string{true: " sooner", false: " later"}[x < 0]
		switch size {
		case 0:
			found.labels[class] = level
		case sides:
			found.labels[class] = write(bounds[size-1], 2) + " or more" + word
		default:
			found.labels[class] = write(bounds[size-1], 2) + " to " + write(bounds[size], 2) + word
		}
	}
	return found
}
