package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	register("whatif", "Tell exactly what adding or removing an edge would do.", func() command { return new(whatIfCommand) })
}

type whatIfCommand struct {
	File string `arg:"" help:"The graph, or - for standard input."`

	Add    []string `sep:"none" placeholder:"U,V[,WEIGHT]" help:"An edge to add. One end may be a new node. In a chain or a directed graph, weight to add to the arc from U to V."`
	Remove []string `sep:"none" placeholder:"U,V" help:"An edge to remove."`
	JSON   bool     `name:"json" help:"Print one JSON object for each edge."`
	effectFlags
}

// effectFlags are those that the questions about one graph share.
type effectFlags struct {
	Workers positive `placeholder:"N" help:"The cores to use. By default, all."`
	Memory  byteSize `placeholder:"8GB" help:"The most memory for a factor of the graph."`
	inputFlags
}

func (f *effectFlags) effectOptions(c *console) effect.Options {
	return effect.Options{Workers: int(f.Workers), Memory: int64(f.Memory), Progress: func(p effect.Progress) {
		c.estimateProgress(kc.Progress{Phase: p.Phase, Fraction: p.Fraction, SecondsLeft: p.SecondsLeft})
	}}
}

func (*whatIfCommand) Help() string {
	return `Prints the change in the constant of the largest component, on a graph of any size. Several edges are each taken alone. Put a name that holds a comma in double quotes.

  kemeny whatif roads.csv --add Rome,Oslo
  kemeny whatif roads.csv --remove Rome,Pisa --remove Rome,Bari --json
  kemeny whatif trade.csv --add '"Korea, South",Peru,2.5'
  kemeny whatif weather.csv --add rain,sun,0.1`
}

// question is an edge that the user asks about.
type question struct {
	Action string  `json:"action"`
	U      string  `json:"u"`
	V      string  `json:"v"`
	Weight float64 `json:"weight,omitempty"` // 0 if none was given
}

func parseQuestion(action, text string) (question, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.TrimLeadingSpace, reader.LazyQuotes = true, true
	rows, _ := reader.ReadAll() // A failure leaves no rows.
	if len(rows) != 1 || len(rows[0]) < 2 || len(rows[0]) > 3 || action == "remove" && len(rows[0]) == 3 || slices.Contains(rows[0], "") {
		return question{}, usagef("--%s %q does not name an edge: write two names with a comma between, and put a name that holds a comma in double quotes", action, text)
	}
	cells := rows[0]
	q := question{Action: action, U: strings.TrimSpace(cells[0]), V: strings.TrimSpace(cells[1])}
	if len(cells) == 3 {
		var err error
		if q.Weight, err = strconv.ParseFloat(strings.TrimSpace(cells[2]), 64); err != nil || !(q.Weight > 0) || math.IsInf(q.Weight, 0) {
			return question{}, usagef("--add %q: the weight %q is not a positive number. Write U,V or U,V,WEIGHT", text, cells[2])
		}
	}
	return q, nil
}

func (w *whatIfCommand) questions() (questions []question, err error) {
	for i, text := range slices.Concat(w.Add, w.Remove) {
		action := "add"
		if i >= len(w.Add) {
			action = "remove"
		}
		q, err := parseQuestion(action, text)
		if err != nil {
			return nil, err
		}
		questions = append(questions, q)
	}
	if len(questions) == 0 {
		return nil, usagef("name an edge, with --add U,V or --remove U,V")
	}
	return questions, nil
}

func (w *whatIfCommand) Run(ctx context.Context, c *console) error {
	questions, err := w.questions()
	if err != nil {
		return err
	}
	walk, report, err := w.readWalk(ctx, c, w.File)
	if err != nil {
		return err
	}
	for _, q := range questions {
		if q.U == q.V && !w.Loops && (walk.Graph != nil || walk.Chain.Kind() == chain.Directed) {
			return usagef("--%s %q is a loop, and loops are dropped: to keep them, add --loops", q.Action, q.U+","+q.V)
		}
	}
	c.note(report.Notes...)
	began := time.Now()
	ask, link, err := w.asker(c, walk)
	if err != nil {
		return err
	}
	for _, q := range questions {
		change, err := ask(ctx, q)
		if err != nil {
			return err
		}
		c.note(change.Notes...)
		if !w.JSON {
			c.printf("%s\n", safe.Terminal(q.answer(change, link), ""))
			continue
		}
		change.Notes = append(append([]string{}, report.Notes...), change.Notes...)
		if err := c.json(struct {
			effect.Change
			question
			Seconds float64 `json:"seconds"`
		}{change, q, time.Since(began).Seconds()}); err != nil {
			return err
		}
		began = time.Now()
	}
	return nil
}

// asker returns what answers a question about a graph or a chain, and the sign to write between two ends.
func (w *whatIfCommand) asker(c *console, walk graphio.Walk) (ask func(context.Context, question) (effect.Change, error), link string, err error) {
	o := w.effectOptions(c)
	if walk.Graph == nil {
		return func(ctx context.Context, q question) (effect.Change, error) { return q.askChain(ctx, walk.Chain, o) }, "→", nil
	}
	whatIf, err := effect.NewWhatIf(walk.Graph, o)
	return func(ctx context.Context, q question) (effect.Change, error) { return q.ask(ctx, whatIf, walk.Graph) }, "–", err
}

func (q question) askChain(ctx context.Context, c *chain.Chain, o effect.Options) (effect.Change, error) {
	if q.Action == "remove" {
		return effect.Arc(ctx, c, q.U, q.V, 0, o)
	}
	var old float64
	if u, found := c.Find(q.U); found {
		if v, found := c.Find(q.V); found {
			old = c.Weight(u, v)
		}
	}
	if q.Weight == 0 && (old > 0 || c.Kind() != chain.Directed) {
		return effect.Change{}, fmt.Errorf("say how much to add from %q to %q, in the file's own units, as in U,V,0.1", q.U, q.V)
	}
	return effect.Arc(ctx, c, q.U, q.V, old+cmp.Or(q.Weight, 1), o)
}

func (q question) ask(ctx context.Context, whatIf *effect.WhatIf, g *graph.Graph) (effect.Change, error) {
	if q.Action == "remove" {
		return whatIf.Remove(ctx, q.U, q.V)
	}
	u, foundU := g.Find(q.U)
	if v, foundV := g.Find(q.V); foundU && foundV && q.Weight == 0 && !g.Weighted() && g.Weight(u, v) > 0 {
		return effect.Change{}, fmt.Errorf("%q and %q are joined already: to strengthen their edge, give a weight to add, as in U,V,1", q.U, q.V)
	}
	return whatIf.Add(ctx, q.U, q.V, cmp.Or(q.Weight, 1))
}

func (q question) answer(change effect.Change, link string) string {
	text := fmt.Sprintf("%s %s %s %s: ", q.Action, q.U, link, q.V)
	if change.Bridge {
		text += "a bridge, so the graph falls apart. In the largest part left, "
	}
	text += "Δκ = " + signed(change.Delta)
	if change.Known {
		text += fmt.Sprintf(" (%s → %s)", digits.Exact(change.Before), digits.Exact(change.After))
	}
	return text
}

// signed writes a change in κ, which has fewer sure digits than κ itself.
func signed(delta float64) string {
	if delta == 0 {
		return "0"
	}
	return fmt.Sprintf("%+.7g", delta)
}
