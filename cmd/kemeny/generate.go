package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/graphs/generators"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	register("generate", "Write a standard graph to standard output.", func() command { return new(generateCommand) })
}

type generateCommand struct {
	Kind    string   `arg:"" help:"One of the kinds above."`
	Numbers []string `arg:"" optional:"" help:"The kind's numbers, in order or as name=value."`
	Seed    uint64   `placeholder:"0" help:"Picks one of the random graphs."`
	Format  string   `default:"edges" enum:"edges,csv,graphml,gexf" help:"The format to write: edges, csv, graphml or gexf."`
}

func (*generateCommand) Help() string {
	help := "Kinds, with their numbers and the defaults:\n\n"
	for _, k := range generators.Kinds() {
		help += fmt.Sprintf("  %-12s %-33s %s\n", k.Name, k.Usage(), k.About)
	}
	return help + `
Examples:

  kemeny generate grid 100 100 > grid.txt
  kemeny generate chung-lu nodes=1e5 degree=6 --seed 3 | kemeny -`
}

func (g *generateCommand) Run(_ context.Context, c *console) error {
	kind, err := generators.Find(g.Kind)
	if err != nil {
		return usageError{err}
	}
	values, err := parameterValues(kind, g.Numbers)
	if err != nil {
		return err
	}
	made, err := kind.Build(values, g.Seed)
	if err != nil {
		return usageError{err}
	}
	return graphio.Write(c.out, made, g.Format)
}

// parameterValues reads arguments such as "30" and "columns=40".
func parameterValues(kind generators.Kind, args []string) ([]float64, error) {
	values, given := make([]float64, len(kind.Parameters)), make([]bool, len(kind.Parameters))
	for i, p := range kind.Parameters {
		values[i] = p.Default
	}
	unnamed := 0
	for _, arg := range args {
		i, text := unnamed, arg
		if name, value, named := strings.Cut(arg, "="); named {
			i, text = slices.IndexFunc(kind.Parameters, func(p generators.Parameter) bool { return p.Name == name }), value
		} else {
			unnamed++
		}
		if i < 0 || i >= len(values) {
			return nil, usagef("%s has no place for %q: it takes %s", kind.Name, arg, kind.Usage())
		}
		if given[i] {
			return nil, usagef("%s is given twice: give it once", kind.Parameters[i].Name)
		}
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return nil, usagef("%q is not a number: %s takes %s", text, kind.Name, kind.Usage())
		}
		values[i], given[i] = value, true
	}
	return values, nil
}
