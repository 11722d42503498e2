package source

import (
	"math"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/graphs/generators"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

func (p *Panel) chooseKind(name string) {
	if kind, err := generators.Find(name); err == nil {
		p.kind = kind
	}
}

// generate loads the chosen family. The engine checks the ranges.
func (p *Panel) generate(form map[string]string) {
	recipe := protocol.Recipe{Kind: p.kind.Name}
	var words []string
	for _, parameter := range p.kind.Parameters {
		typed := strings.TrimSpace(form[parameter.Name])
		value, err := strconv.ParseFloat(typed, 64)
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			p.problem = "“" + typed + "” is not a number. For " + parameter.Name + ", give one such as " + plain(parameter.Default) + "."
			return
		}
		recipe.Values, words = append(recipe.Values, value), append(words, parameter.Name+" "+typed)
	}
	if p.kind.Random {
		var err error
		if recipe.Seed, err = strconv.ParseUint(strings.TrimSpace(form["seed"]), 10, 64); err != nil {
			p.problem = "“" + form["seed"] + "” is not a seed. Give a whole number, such as 1."
			return
		}
		words = append(words, "seed "+strconv.FormatUint(recipe.Seed, 10))
	}
	name := p.kind.Title + " (" + strings.Join(words, ", ") + ")"
	p.host.Load(app.Source{LoadParams: protocol.LoadParams{Name: name, Generator: &recipe}})
}

func kindChoices() (choices []widget.Choice) {
	for _, kind := range generators.Kinds() {
		choices = append(choices, widget.Choice{Value: kind.Name, Label: kind.Title})
	}
	return choices
}

// field has the family in its id, so that what was typed for one does not show for the next.
func (p *Panel) field(name string) widget.Control {
	return widget.Control{ID: "generate-" + p.kind.Name + "-" + name, Name: name, Label: name}
}

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
