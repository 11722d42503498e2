package learn

import (
	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/link"
	"github.com/twoforest/twoforest/frontend/internal/learn/player"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
)

// stage is a place of the lesson, with the film that plays there.
type stage struct {
	view    *View
	place   string
	setting link.Setting // its Step and Speed are where the player started

	sketch  sketch.Sketch
	film    *figure.Film // nil if there is a problem
	problem string
	stale   bool // the film is of an earlier setting or graph

	player   player.Player
	hover    int
	pointed  string // the class of the term that the reader is on, in the text
	visible  bool
	tuning   bool // the pickers are out
	due      bool // the film is to play as soon as it is in sight
	stopTick func()

	exporting      bool
	shared, status string // the last link or markup given out, and what became of it
}

func newStage(v *View, place string, setting link.Setting) *stage {
	usual := link.Default(place)
	return &stage{view: v, place: place, setting: setting, hover: figure.None, stopTick: func() {},
		tuning: place == link.Playground || setting.Graph != usual.Graph || setting.Choice != usual.Choice}
}

func (s *stage) figure() figure.Figure {
	f, _ := figure.Find(s.setting.Figure) // a setting names only figures that exist
	return f
}

// develop works out the film, and reports whether it has all that the setting
// asks for. What it lacks is dropped from the setting.
func (s *stage) develop(own sketch.Sketch) (fits bool) {
	s.sketch, s.problem, s.stale, s.hover = own, "", false, figure.None
	if preset, found := sketch.Find(s.setting.Graph); found {
		s.sketch = preset.Sketch
	}
	s.player = player.Player{Speed: s.setting.Speed, Resting: true}
	var err error
	if s.film, err = s.figure().Film(s.sketch, s.setting.Choice); err != nil {
		s.problem = err.Error()
		return true
	}
	s.player.Steps, s.player.Step = s.film.Steps(), s.film.Poster
	fits = s.setting.Step <= s.film.Steps()
	if fits && s.setting.Step > 0 {
		s.player = s.player.Seek(s.setting.Step - 1)
	}
	for asked, given := range map[*int]int{&s.setting.Root: s.film.Choice.Root, &s.setting.Node: s.film.Choice.Node, &s.setting.Tree: s.film.Choice.Tree} {
		if *asked != 0 && *asked != given {
			*asked, fits = 0, false
		}
	}
	return fits
}

// rewind stops the film, and marks it as stale.
func (s *stage) rewind() {
	s.stopTick()
	s.player.Playing, s.player.Resting, s.player.Mode = false, true, player.Steered
	s.setting, s.stale, s.shared = s.unstarted(), true, ""
}

// rest stops the film on its poster, as if nobody had played it.
func (s *stage) rest() {
	if s.film != nil {
		s.stopTick()
		s.player = s.player.Seek(s.film.Poster)
		s.player.Resting = true
	}
}

func (s *stage) refresh() {
	if s.stale {
		s.develop(s.view.editor.Sketch())
		s.redraw()
	}
}

// redraw draws the stage again. That is far less work than the whole lesson.
func (s *stage) redraw() { s.view.host.Patch(s.id("stage"), s.render) }

// unstarted returns the setting that gives this film, resting on its poster.
func (s *stage) unstarted() link.Setting {
	setting := s.setting
	setting.Step, setting.Speed = 0, s.player.Speed
	return setting
}

// current returns the setting that gives the frame on screen.
func (s *stage) current() link.Setting {
	setting := s.unstarted()
	if !s.player.Resting && s.player.Mode != player.Unasked {
		setting.Step = s.player.Step + 1
	}
	return setting
}

// seek shows the player's new state and, if it plays, sets the clock for the next frame.
func (s *stage) seek(p player.Player) {
	s.stopTick()
	s.player = p
	s.view.host.Patch(s.id("screen"), s.screen)
	if p.Playing {
		s.stopTick = s.view.host.After(p.Wait(s.film.Hold(p.Step)), s.tick)
	}
}

func (s *stage) tick() {
	s.seek(s.player.Tick())
	if !s.player.Playing {
		s.view.writeAddress()
	}
}

// frame returns what the screen shows.
func (s *stage) frame() figure.Frame {
	if s.pointed != "" {
		return s.film.Pointing(s.player.Step, s.pointed)
	}
	return s.film.Frame(s.player.Step, s.hover)
}

// id names an element or an action of the stage.
func (s *stage) id(part string) string { return s.place + "-" + part }
