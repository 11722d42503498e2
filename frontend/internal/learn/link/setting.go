package link

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/player"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
)

// Setting is what one place of the lesson shows.
type Setting struct {
	Figure string // an ID; only the playground can show another than its own
	Graph  string // a preset's ID, or Own; empty if the figure brings its own
	figure.Choice
	Step  int // counted from 1; 0 is the film's poster
	Speed float64
}

// Default returns what a place shows until the reader touches it.
func Default(place string) Setting {
	if f, found := figure.Find(place); found {
		return Setting{Figure: f.ID, Graph: f.Preset, Choice: figure.Choice{Seed: f.Roll}, Speed: 1}
	}
	return Setting{Figure: "ledger", Graph: Own, Speed: 1}
}

// fields returns the parts of a setting as text, in the order of a link.
func (s Setting) fields() [][2]string {
	letter := func(node int) string { return sketch.Name(int32(node - 1)) }
	return [][2]string{
		{"show", s.Figure}, {"graph", s.Graph}, {"seed", strconv.Itoa(s.Seed)}, {"root", letter(s.Root)}, {"node", letter(s.Node)},
		{"tree", strconv.Itoa(s.Tree)}, {"odds", s.Odds.String()}, {"step", strconv.Itoa(s.Step)}, {"speed", strconv.FormatFloat(s.Speed, 'f', -1, 64)},
	}
}

// text writes what differs from the place's default: "ledger_root-B_step-4".
func (s Setting) text(place string) string {
	parts, usual := []string{place}, Default(place).fields()
	for i, field := range s.fields() {
		if field != usual[i] {
			parts = append(parts, field[0]+"-"+field[1])
		}
	}
	return strings.Join(parts, "_")
}

func parseSetting(text string) (place string, s Setting, err error) {
	parts := strings.Split(text, "_")
	if place = parts[0]; !IsPlace(place) {
		return "", s, fmt.Errorf("there is no figure %.20q", place)
	}
	s = Default(place)
	for _, part := range parts[1:] {
		name, value, _ := strings.Cut(part, "-")
		if !s.Set(name, value) || name == "show" && place != Playground || name == "graph" && place == Playground {
			return "", s, fmt.Errorf("the figure %q has no setting %.20q", place, part)
		}
	}
	return place, s, nil
}

// Set changes one part of the setting, by its name and its text in a link. It
// reports false, and changes nothing, if either makes no sense.
func (s *Setting) Set(name, value string) (valid bool) {
	next := *s
	switch name {
	case "show":
		next.Figure = value
		f, _ := figure.Find(value)
		valid = f.Preset != ""
	case "graph":
		next.Graph = value
		_, valid = sketch.Find(value)
		valid = (valid || value == Own) && s.Graph != ""
	case "seed":
		next.Seed, valid = count(value)
	case "root":
		next.Root, valid = node(value)
	case "node":
		next.Node, valid = node(value)
	case "tree":
		next.Tree, valid = count(value)
	case "odds":
		f, _ := figure.Find(s.Figure)
		next.Odds, valid = figure.ParseOdds(value)
		valid = valid && f.Offers&figure.Chances != 0
	case "step":
		next.Step, valid = count(value)
	case "speed":
		next.Speed, _ = strconv.ParseFloat(value, 64) // what is no number is no speed
		valid = slices.Contains(player.Speeds, next.Speed)
	}
	if valid {
		*s = next
	}
	return valid
}

func count(text string) (int, bool) {
	n, err := strconv.ParseUint(text, 10, 30)
	return int(n), err == nil
}

func node(letter string) (int, bool) {
	if len(letter) != 1 || letter[0] < 'A' || letter[0] >= 'A'+sketch.MaxNodes {
		return 0, false
	}
	return int(letter[0]-'A') + 1, true
}
