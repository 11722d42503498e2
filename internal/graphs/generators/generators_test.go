package generators

import (
	"math"
	"strings"
	"testing"
)

func TestDefaultsHaveTheForecastSize(t *testing.T) {
	for _, k := range Kinds() {
		g, err := k.Build(nil, 1)
		if err != nil {
			t.Fatal(err)
		}
		var defaults []float64
		for _, p := range k.Parameters {
			defaults = append(defaults, p.Default)
		}
		nodes, edges := k.size(defaults)
		if miss := math.Abs(float64(g.Edges()) - edges); float64(g.Nodes()) != nodes || miss > 0.1*edges || !k.Random && miss > 0 {
			t.Errorf("%s has %d nodes and %d edges, forecast %v and %v", k.Name, g.Nodes(), g.Edges(), nodes, edges)
		}
	}
}

func TestBadParametersAreNamed(t *testing.T) {
	for _, k := range Kinds() {
		var values []float64
		for _, p := range k.Parameters {
			for _, bad := range []float64{p.Min - 1, p.Max + 1, math.NaN(), math.Inf(1)} {
				if _, err := k.Build(append(values, bad), 1); err == nil || !strings.Contains(err.Error(), p.Name+" can't be") {
					t.Errorf("%s with %s = %v: %v", k.Name, p.Name, bad, err)
				}
			}
			values = append(values, p.Min)
		}
		if g, err := k.Build(values, 1); err == nil && g.Edges() == 0 {
			t.Errorf("the least %s has no edges, and no error", k.Name)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		name   string
		values []float64
		want   string
	}{
		{"Complete", []float64{1e6}, "at most"},
		{"grid", []float64{1e7, 1e7}, "at most"},
		{"ErdosRenyi", []float64{1e6, 0.5}, "at most"},
		{"path", []float64{2.5}, "whole number"},
		{"path", []float64{2, 2}, "give it only nodes=50"},
		{"blob", nil, "choose from path, cycle"},
	} {
		k, err := Find(c.name)
		if err == nil {
			_, err = k.Build(c.values, 1)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %v: %v", c.name, c.values, err)
		}
	}
}
