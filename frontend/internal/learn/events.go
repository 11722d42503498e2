package learn

import (
	"fmt"
	"html"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/link"
	"github.com/twoforest/twoforest/frontend/internal/learn/player"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
)

func (s *stage) handle(verb string, e *app.Event) {
	e.Quiet()
	if e.Type != "hide" {
		s.refresh()
	}
	switch verb {
	case "visible":
		s.sighted(e.Type == "show")
	case "set":
		s.choose(e.Name, e.Value)
	case "click":
		if item, err := strconv.Atoi(e.Arg); err == nil && s.film != nil {
			s.click(item)
		}
	case "tune":
		s.tuning = !s.tuning
		s.redraw()
	case "drag":
		s.drag(e.Name, e.Value)
	case "reseed":
		s.choose("seed", strconv.Itoa(s.setting.Seed+1))
		if s.film != nil && !s.view.host.ReducedMotion() {
			s.seek(s.player.Do(player.Toggle))
		}
	case "share":
		s.share(e.Arg == "embed")
	default:
		if s.film != nil {
			s.operate(verb, e)
		}
	}
}

// operate takes the events that need a film, and redraw no more than its screen.
func (s *stage) operate(verb string, e *app.Event) {
	switch verb {
	case "command":
		s.steer(s.player.Do(player.Command(e.Arg)))
	case "seek":
		if step, err := strconv.Atoi(e.Value); err == nil {
			s.steer(s.player.Seek(step))
		}
	case "key":
		if command, known := player.Keys[e.Key]; known && !e.Ctrl && !e.Alt && !ownsKey(e.Tag, e.Key) {
			e.Consume()
			s.steer(s.player.Do(command))
		}
	case "hover":
		s.hover = figure.None
		if item, err := strconv.Atoi(e.Arg); err == nil && e.Type == "enter" {
			s.hover = item
		}
		s.view.host.Patch(s.id("screen"), s.screen)
	case "term":
		s.pointed = ""
		if e.Type == "enter" {
			s.pointed = e.Arg
		}
		s.view.host.Patch(s.id("screen"), s.screen)
	case "export":
		s.export(e.Arg)
	}
}

// ownsKey reports whether an element with the tag has its own use for a key.
func ownsKey(tag, key string) bool {
	return tag == "select" || key == " " && (tag == "button" || tag == "summary")
}

// steer moves the player as the reader asked.
func (s *stage) steer(p player.Player) {
	if p.Mode != player.Held { // A change of speed does not end the wait.
		p.Mode = player.Steered
	}
	s.due, s.hover, s.pointed = false, figure.None, ""
	s.seek(p)
	s.view.touched(s.place)
}

// click plays what the film has for an item, or else picks it as a node.
func (s *stage) click(item int) {
	cue, found := s.film.Cue(item)
	switch {
	case !found:
		s.choose("node", sketch.Name(int32(item)))
	case cue.From == cue.To || s.view.host.ReducedMotion():
		s.steer(s.player.Seek(cue.To))
	default:
		s.steer(s.player.Seek(cue.From).Do(player.Toggle))
		s.player.Mode, s.player.Until = player.Cued, cue.To
	}
}

// drag changes one chance of the chain, which is named by its number, and stays on the step.
func (s *stage) drag(name, value string) {
	i, errName := strconv.Atoi(name)
	percent, errValue := strconv.Atoi(value)
	if errName != nil || errValue != nil || i < 0 || i >= len(s.setting.Odds) {
		return
	}
	before := s.player
	s.choose("odds", s.setting.Odds.With(i, percent).String())
	if !before.Resting {
		s.steer(s.player.Seek(before.Step))
	}
}

// start plays the film from its beginning, as soon as the reader can see it.
func (s *stage) start() {
	s.due = !s.visible
	if s.visible && s.film != nil {
		s.steer(s.player.Seek(0).Do(player.Toggle))
	}
}

// sighted stops a film that has scrolled away. The lesson's first starts by
// itself, so that the page opens on something alive.
func (s *stage) sighted(visible bool) {
	s.visible = visible
	untouched := s.player.Resting && s.place == figure.All[0].ID && !s.view.Standalone() && !s.view.host.ReducedMotion()
	switch {
	case s.film == nil:
	case !visible && s.player.Playing:
		s.seek(s.player.Pause())
	case visible && s.due:
		s.start()
	case visible && !s.player.Playing && (untouched || s.player.Mode == player.Unasked):
		playing := s.player.Do(player.Toggle)
		playing.Mode = player.Unasked
		s.seek(playing)
	}
}

// choose changes one part of the setting, named as in a link.
func (s *stage) choose(name, value string) {
	if !s.setting.Set(name, value) {
		return
	}
	switch name {
	case "graph", "show":
		s.setting.Choice = figure.Choice{Seed: s.figure().Roll}
	case "seed":
		s.setting.Tree = 0
	}
	s.rewind()
	s.refresh()
	s.view.touched(s.place)
}

// share copies a link to the present frame, or the markup of an iframe that shows
// it. The text is shown too, since a browser may refuse the clipboard.
func (s *stage) share(embed bool) {
	if s.player.Mode == player.Held {
		s.player = s.player.Seek(0)
	}
	s.steer(s.player.Pause())
	s.shared, s.status = s.view.linkTo(s.place, s.current(), embed), ""
	if embed {
		s.shared = fmt.Sprintf(`<iframe src="%s" title="%s" width="100%%" height="%d" style="border:0"></iframe>`,
			html.EscapeString(s.shared), html.EscapeString(s.figure().Title), s.embedHeight())
	}
	s.redraw()
	s.view.host.Copy(s.shared, func(err error) {
		s.status = "Copied to the clipboard:"
		if err != nil {
			s.status = "The browser refused the clipboard. Copy this by hand:"
		}
	})
}

// embedHeight is enough, in pixels, for the stage in a column of text.
func (s *stage) embedHeight() int {
	switch {
	case s.place == link.Playground:
		return 1200
	case s.figure().Offers&figure.Chances != 0:
		return 720
	case s.film != nil && len(s.film.Frame(0, figure.None).Panels) > 2:
		return 800 // the third panel goes below the others
	}
	return 600
}

// export draws the panels and their caption as one picture, just long enough for
// the shell to copy it.
func (s *stage) export(format string) {
	s.exporting = true
	s.redraw()
	s.view.host.WhenDrawn(func() {
		s.view.host.ExportFigure(s.id("export-sheet"), "kemeny-"+s.setting.Figure+"."+format)
		s.exporting = false
		s.redraw()
	})
}

func (s *stage) sheet() *svg.Element {
	frame := s.film.Frame(s.player.Step, figure.None)
	return draw.Sheet(frame.Panels, frame.Caption).Key("sheet").Set("role", "img", "aria-label", s.figure().Title+". "+frame.Caption)
}
