package learn

import (
	"fmt"
	"maps"
	"net/url"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/link"
	"github.com/twoforest/twoforest/frontend/internal/learn/player"
)

// Enter shows what the address says, or if that is damaged, the lesson as it opens.
func (v *View) Enter(query url.Values) {
	followed := v.stages == nil || query.Encode() != v.address
	if followed {
		if err := v.follow(query); err != nil {
			v.host.Notify("This link is damaged: " + err.Error() + ". Check that it was copied whole. What follows is the default.")
			// An iframe keeps its figure, where the link still names one.
			embed := query.Get("embed")
			query = (url.Values{})
			if link.IsPlace(embed) {
				query.Set("embed", embed)
			}
			_ = v.follow(query) // the default state always fits
			v.host.SetQuery(query)
			v.host.ScrollTo("")
		}
		v.address = query.Encode()
	}
	if v.at != "" && v.embed == "" {
		v.host.ScrollTo(v.at)
		// A shared frame of the playground lies below the editor.
		if followed && v.at == link.Playground && (query.Has("nodes") || query.Has("figure")) {
			v.host.Reveal(v.stages[v.at].id("stage"))
		}
	}
}

func (v *View) follow(query url.Values) error {
	v.Leave()
	v.release()
	state, err := link.Parse(query)
	if err != nil {
		return err
	}
	own := v.editor.Sketch()
	if state.Own != nil {
		own = *state.Own
	}
	kept := v.stages
	v.at, v.embed, v.stages = state.At, state.Embed, map[string]*stage{}
	for _, place := range v.places() {
		setting, given := state.Settings[place]
		if !given {
			setting = link.Default(place)
		}
		if s := kept[place]; s != nil && s.current() == setting && !s.stale && (setting.Graph != link.Own || s.sketch.Equal(own)) {
			v.stages[place] = s
			continue
		}
		s := newStage(v, place, setting)
		s.visible = kept[place] != nil && kept[place].visible
		if !s.develop(own) {
			return fmt.Errorf("the figure %q has no such step, node or tree", place)
		}
		v.stages[place] = s
	}
	if state.Own != nil {
		v.editor.Replace(own, "")
		v.linked = !own.Equal(v.drawings.own)
	}
	if len(query) == 0 {
		state.Held = slices.Collect(maps.Keys(predictions))
	}
	v.hold(state.Held)
	return nil
}

// places lists those that are on the page.
func (v *View) places() []string {
	if v.embed != "" {
		return []string{v.embed}
	}
	places := []string{link.Playground}
	for _, f := range figure.All {
		places = append(places, f.ID)
	}
	return places
}

// touched notes where the reader is, and brings the address up to date.
func (v *View) touched(place string) {
	if v.embed == "" {
		v.at = place
	}
	v.writeAddress()
}

func (v *View) writeAddress() {
	state := link.State{At: v.at, Embed: v.embed, Settings: map[string]link.Setting{}}
	for place, s := range v.stages {
		state.Settings[place] = s.current()
		if s.player.Mode == player.Held {
			state.Held = append(state.Held, place)
		}
		if own := v.editor.Sketch(); !own.Equal(firstSketch()) || s.setting.Graph == link.Own && s.current() != link.Default(place) {
			state.Own = &own
		}
	}
	slices.Sort(state.Held)
	v.address = state.Query().Encode()
	v.host.SetQuery(state.Query())
}

// linkTo returns the full address of a place with a setting, in the lesson or alone.
func (v *View) linkTo(place string, setting link.Setting, alone bool) string {
	state := link.State{At: place, Settings: map[string]link.Setting{place: setting}}
	if alone {
		state.At, state.Embed = "", place
	}
	if own := v.editor.Sketch(); setting.Graph == link.Own {
		state.Own = &own
	}
	return v.host.Link(state.Query())
}
