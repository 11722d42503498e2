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
	studyFlags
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
	if err == nil && walk.Graph != nil {
		err = checkEditable(walk.Graph)
	}
	if err != nil {
		return err
	}
	for _, q := range questions {
		if q.U == q.V && !w.Loops && (walk.Graph != nil || walk.Chain.Kind() == chain.Directed) {
			return usagef("--%s %q is a loop, and loops are dropped: to keep them, add --loops", q.Action, q.U+","+q.V)
		}
	}
	link := "→"
	if walk.Graph != nil { // A chain that is a graph too has its edges changed, and not its arcs.
		walk.Chain, link = nil, "–"
	}
	study := w.inquire(c, kc.Walk(walk), report)
	for _, q := range questions {
		edit, err := q.edit(walk)
		if err != nil {
			return err
		}
		change, err := study.WhatIf(ctx, []kc.Edit{edit}, study.options)
		if err != nil {
			return err
		}
		change.Notes = study.tell(change.Notes)
		if !w.JSON {
			c.printf("%s\n", safe.Terminal(q.answer(change, link), ""))
			continue
		}
		if err := c.json(struct {
			kc.Change
			question
			timed
		}{change, q, study.timed()}); err != nil {
			return err
		}
		study.began = time.Now()
	}
	return nil
}

// edit takes the weight 1 for one that was not given, except where that would be a guess.
func (q question) edit(w graphio.Walk) (kc.Edit, error) {
	switch {
	case q.Action == "remove":
		return kc.Edit{U: q.U, V: q.V}, nil
	case q.Weight > 0:
	case w.Chain != nil && (w.Chain.Kind() != chain.Directed || q.joined(w.Chain)):
		return kc.Edit{}, fmt.Errorf("say how much to add from %q to %q, in the file's own units, as in U,V,0.1", q.U, q.V)
	case w.Graph != nil && !w.Graph.Weighted() && q.joined(w.Graph):
		return kc.Edit{}, fmt.Errorf("%q and %q are joined already: to strengthen their edge, give a weight to add, as in U,V,1", q.U, q.V)
	}
	return kc.Edit{U: q.U, V: q.V, Weight: cmp.Or(q.Weight, 1), Action: kc.Add}, nil
}

func (q question) joined(walk interface {
	Find(string) (int32, bool)
	Weight(u, v int32) float64
}) bool {
	u, foundU := walk.Find(q.U)
	v, foundV := walk.Find(q.V)
	return foundU && foundV && walk.Weight(u, v) > 0
}

func (q question) answer(change kc.Change, link string) string {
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
