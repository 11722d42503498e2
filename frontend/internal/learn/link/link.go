// Package link writes the state of the lesson into the query of an address, and
// reads it back. The format is described in docs/teaching.md. Links outlive
// releases, so a change of meaning needs a new version.
package link

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
)

// Version is that of the format. Its key sorts after all others, so a link that
// was cut short has none.
const Version = "1"

// Playground is the place of the figure under the editor. Every other place has
// the ID of its figure.
const Playground = "playground"

// Own stands for the reader's own graph, where a preset's ID could.
const Own = "own"

// State is all that a link holds. The zero State is the lesson as it opens.
type State struct {
	Own      *sketch.Sketch
	Settings map[string]Setting // by place; one that is absent has its [Default]
	At       string             // the place to scroll to
	Embed    string             // the place to show alone
	Held     []string           // the places that wait on their first step for a prediction
}

// Query writes the state.
func (s State) Query() url.Values {
	query := url.Values{}
	for _, place := range slices.Sorted(maps.Keys(s.Settings)) {
		if setting := s.Settings[place]; setting != Default(place) {
			query.Add("figure", setting.text(place))
		}
	}
	if s.Own != nil {
		nodes, edges := s.Own.Text()
		query.Set("nodes", nodes)
		query.Set("edges", edges)
		for _, name := range s.Own.Names {
			query.Add("name", name)
		}
	}
	for key, place := range map[string]string{"at": s.At, "embed": s.Embed, "held": strings.Join(s.Held, "_")} {
		if place != "" {
			query.Set(key, place)
		}
	}
	if len(query) > 0 {
		query.Set("v", Version)
	}
	return query
}

// Parse reads a query. Its error says what is wrong with the link.
func Parse(query url.Values) (State, error) {
	if err := checkKeys(query); err != nil {
		return State{}, err
	}
	s := State{Settings: map[string]Setting{}, At: query.Get("at"), Embed: query.Get("embed")}
	for _, key := range []string{"at", "embed"} {
		if query.Has(key) && !IsPlace(query.Get(key)) {
			return State{}, fmt.Errorf("there is no figure %.20q", query.Get(key))
		}
	}
	if query.Has("held") {
		s.Held = strings.Split(query.Get("held"), "_")
	}
	if i := slices.IndexFunc(s.Held, func(place string) bool { return !IsPlace(place) }); i >= 0 {
		return State{}, fmt.Errorf("there is no figure %.20q", s.Held[i])
	}
	if query.Has("nodes") || query.Has("edges") || query.Has("name") {
		own, err := sketch.Parse(query.Get("nodes"), query.Get("edges"))
		if err == nil {
			own, err = own.WithNames(query["name"])
		}
		if err != nil {
			return State{}, err
		}
		s.Own = &own
	}
	for _, text := range query["figure"] {
		place, setting, err := parseSetting(text)
		if _, twice := s.Settings[place]; err == nil && twice {
			err = fmt.Errorf("the figure %q is given twice", place)
		}
		if err != nil {
			return State{}, err
		}
		s.Settings[place] = setting
	}
	return s, nil
}

func checkKeys(query url.Values) error {
	if len(query) == 0 || len(query) == 1 && len(query["embed"]) == 1 {
		return nil
	}
	switch version := query.Get("v"); version {
	case Version:
	case "":
		return errors.New("its end, with the version, is missing")
	default:
		return fmt.Errorf("it has version %.20q, and this page reads version %s", version, Version)
	}
	for _, key := range slices.Sorted(maps.Keys(query)) {
		if key == "figure" || key == "name" {
			continue
		}
		if !slices.Contains([]string{"at", "edges", "embed", "held", "nodes", "v"}, key) {
			return fmt.Errorf("%.20q is no part of a lesson’s link", key)
		}
		if len(query[key]) > 1 {
			return fmt.Errorf("%q is given twice", key)
		}
	}
	return nil
}

// IsPlace reports whether the lesson has a place of that name.
func IsPlace(name string) bool {
	_, found := figure.Find(name)
	return found || name == Playground
}
