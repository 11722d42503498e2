package learn

import (
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/player"
)

// present fills the screen with one figure, on its first step or its last. With no place it returns to the lesson.
func (v *View) present(place string, atEnd bool) {
	left := v.presenting
	v.Leave()
	s := v.stages[place]
	if s == nil {
		if left != "" {
			v.host.Focus(left + "-panels")
			v.host.ScrollTo(left)
		}
		return
	}
	if before := v.stages[left]; before != nil {
		before.rest()
	}
	v.presenting = place
	s.refresh()
	if s.film != nil && atEnd {
		s.steer(s.player.Do(player.Last))
	} else if s.film != nil {
		s.steer(s.player.Do(player.First))
	}
	v.host.Focus("present")
}

// print puts each figure that is on its first step, which says little, on its poster.
func (v *View) print() {
	for _, s := range v.stages {
		if s.player.Step == 0 {
			s.rest()
		}
	}
	v.writeAddress()
}

// slide returns the number of the figure that fills the screen, from 0.
func (v *View) slide() int {
	return slices.IndexFunc(figure.All, func(f figure.Figure) bool { return f.ID == v.presenting })
}

// neighbour returns the place so many figures on, or the present one if there is none.
func (v *View) neighbour(by int) string {
	return figure.All[min(max(v.slide()+by, 0), len(figure.All)-1)].ID
}

// presentKey runs through the steps of all figures as if they were one, and reports whether it took the key.
func (v *View) presentKey(e *app.Event) bool {
	s := v.stages[v.presenting]
	// A presenter's remote control sends PageUp and PageDown, whatever has the focus.
	anywhere := e.Key == "Escape" || e.Key == "PageUp" || e.Key == "PageDown"
	onChance := e.Tag == "input" && e.Action == s.id("slide")
	if e.Ctrl || e.Alt || !anywhere && (onChance || ownsKey(e.Tag, e.Key)) {
		return false
	}
	turn := func(by int, atEnd bool) {
		if place := v.neighbour(by); place != v.presenting {
			v.present(place, atEnd)
		}
	}
	forward, back := e.Key == "ArrowRight" || e.Key == "PageDown", e.Key == "ArrowLeft" || e.Key == "PageUp"
	command, known := player.Keys[e.Key]
	switch {
	case e.Key == "Escape":
		v.present("", false)
	case e.Key == "ArrowDown" || forward && (s.film == nil || s.player.AtEnd()):
		turn(+1, false)
	case e.Key == "ArrowUp" || back && (s.film == nil || s.player.Step == 0):
		turn(-1, back)
	case forward:
		s.steer(s.player.Do(player.Forward))
	case back:
		s.steer(s.player.Do(player.Back))
	case known && s.film != nil:
		s.steer(s.player.Do(command))
	default:
		return false
	}
	return true
}
