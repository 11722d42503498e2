// Package generators offers the standard graph families by name, with checked
// parameters, to the command and the page.
package generators

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graph"
)

// MaxSize is the most nodes, and the most edges, that Build will make. That
// takes about half a gigabyte on the way.
const MaxSize = 20_000_000

// Kind is a family of graphs.
type Kind struct {
	Name       string      `json:"name"`
	Title      string      `json:"title"`
	About      string      `json:"about"`
	Parameters []Parameter `json:"parameters"`
	Random     bool        `json:"random"` // whether the seed matters

	size  func(p []float64) (nodes, edges float64)
	build func(p []float64, seed uint64) *graph.Graph
}

// Parameter is a number that a Kind takes, between Min and Max inclusive.
type Parameter struct {
	Name    string  `json:"name"`
	Default float64 `json:"default"`
	Min     float64 `json:"min"`
	Max     float64 `json:"max"`
	Whole   bool    `json:"whole"`
}

func count(name string, standard, least float64) Parameter {
	return Parameter{name, standard, least, MaxSize, true}
}

func pairs(n float64) float64 { return float64(n * (n - 1) / 2) }

// Kinds returns every family.
func Kinds() []Kind {
	return []Kind{
		byNodes("path", "Path", "nodes in a row", 2, graph.Path, func(n float64) float64 { return n - 1 }),
		byNodes("cycle", "Cycle", "nodes in a ring", 3, graph.Cycle, func(n float64) float64 { return n }),
		byNodes("star", "Star", "one node joined to all the others", 2, graph.Star, func(n float64) float64 { return n - 1 }),
		byNodes("complete", "Complete graph", "every two nodes joined", 2, graph.Complete, pairs),
		{
			Name: "grid", Title: "Grid", About: "a square lattice",
			Parameters: []Parameter{count("rows", 30, 1), count("columns", 30, 1)},
			size:       func(p []float64) (float64, float64) { return p[0] * p[1], float64(2*p[0]*p[1]) - p[0] - p[1] },
			build:      func(p []float64, _ uint64) *graph.Graph { return graph.Grid(int(p[0]), int(p[1])) },
		},
		{
			Name: "barbell", Title: "Barbell", About: "two cliques, and a path of more nodes between them",
			Parameters: []Parameter{count("clique", 20, 2), count("bar", 10, 0)},
			size:       func(p []float64) (float64, float64) { return 2*p[0] + p[1], 2*pairs(p[0]) + p[1] + 1 },
			build:      func(p []float64, _ uint64) *graph.Graph { return graph.Barbell(int(p[0]), int(p[1])) },
		},
		{
			Name: "lollipop", Title: "Lollipop", About: "a clique with a path hanging from it",
			Parameters: []Parameter{count("clique", 20, 2), count("stick", 10, 0)},
			size:       func(p []float64) (float64, float64) { return p[0] + p[1], pairs(p[0]) + p[1] },
			build:      func(p []float64, _ uint64) *graph.Graph { return graph.Lollipop(int(p[0]), int(p[1])) },
		},
		{
			Name: "erdos-renyi", Title: "Erdős–Rényi", About: "each pair joined with one probability", Random: true,
			Parameters: []Parameter{count("nodes", 1000, 2), {"probability", 0.008, 0, 1, false}},
			size:       func(p []float64) (float64, float64) { return p[0], p[1] * pairs(p[0]) },
			build:      func(p []float64, seed uint64) *graph.Graph { return graph.ErdosRenyi(int(p[0]), p[1], seed) },
		},
		{
			Name: "chung-lu", Title: "Chung–Lu", About: "random, with a mean degree and a power law", Random: true,
			Parameters: []Parameter{count("nodes", 2000, 2), {"degree", 8, 0.1, 10_000, false}, {"exponent", 2.5, 2.01, 100, false}},
			size:       func(p []float64) (float64, float64) { return p[0], min(p[0]*p[1]/2, pairs(p[0])) },
			build:      func(p []float64, seed uint64) *graph.Graph { return graph.ChungLu(int(p[0]), p[1], p[2], seed) },
		},
	}
}

func byNodes(name, title, about string, least float64, build func(int) *graph.Graph, edges func(float64) float64) Kind {
	return Kind{
		Name: name, Title: title, About: about, Parameters: []Parameter{count("nodes", 50, least)},
		size:  func(p []float64) (float64, float64) { return p[0], edges(p[0]) },
		build: func(p []float64, _ uint64) *graph.Graph { return build(int(p[0])) },
	}
}

// Find returns the family of a name, whatever its case and hyphens.
func Find(name string) (Kind, error) {
	plain := strings.NewReplacer("-", "", "_", "")
	var names []string
	for _, k := range Kinds() {
		if strings.EqualFold(plain.Replace(k.Name), plain.Replace(name)) {
			return k, nil
		}
		names = append(names, k.Name)
	}
	return Kind{}, fmt.Errorf("there is no kind of graph %q: choose from %s", name, strings.Join(names, ", "))
}

// Build makes the graph. The values follow Parameters, and those left off the
// end take their defaults. The graph has an edge, but need not be connected.
func (k Kind) Build(values []float64, seed uint64) (*graph.Graph, error) {
	if len(values) > len(k.Parameters) {
		return nil, fmt.Errorf("%s got %d numbers: give it only %s", k.Name, len(values), k.Usage())
	}
	all := make([]float64, len(k.Parameters))
	for i, p := range k.Parameters {
		all[i] = p.Default
		if i < len(values) {
			all[i] = values[i]
		}
		if err := p.check(all[i]); err != nil {
			return nil, fmt.Errorf("%s: %w", k.Name, err)
		}
	}
	if nodes, edges := k.size(all); max(nodes, edges) > MaxSize {
		return nil, fmt.Errorf("%s would have %.0f nodes and %.0f edges: ask for at most %d of each", k.Name, nodes, edges, MaxSize)
	}
	g := k.build(all, seed)
	if g.Edges() == 0 {
		return nil, fmt.Errorf("%s came out with no edges: give it larger numbers", k.Name)
	}
	return g, nil
}

// Usage returns the parameters in order, with their defaults: "rows=30 columns=30".
func (k Kind) Usage() string {
	var parts []string
	for _, p := range k.Parameters {
		parts = append(parts, p.Name+"="+number(p.Default))
	}
	return strings.Join(parts, " ")
}

func (p Parameter) check(value float64) error {
	if value >= p.Min && value <= p.Max && (!p.Whole || value == math.Trunc(value)) {
		return nil
	}
	sort := "number"
	if p.Whole {
		sort = "whole number"
	}
	return fmt.Errorf("%s can't be %s: give a %s from %s to %s", p.Name, number(value), sort, number(p.Min), number(p.Max))
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
