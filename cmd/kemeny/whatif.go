package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

func init() {
	register("whatif", "Tell exactly what changing edges or removing nodes would do.", func() command { return new(whatIfCommand) })
}

type whatIfCommand struct {
	File    string `arg:"" help:"The graph or chain, or - for standard input."`
	Updates string `arg:"" optional:"" help:"A file of updates, as for track, or a scenario from the page. They are all made at once, before the edits of any flags."`

	Add        []string `sep:"none" placeholder:"U,V[,WEIGHT]" help:"An edge to add. One end may be a new node. In a chain or a directed graph, weight to add to the arc from U to V."`
	Set        []string `sep:"none" placeholder:"U,V,WEIGHT" help:"A weight to give an edge, in the file's own units. 0 removes it."`
	Remove     []string `sep:"none" placeholder:"U,V[,WEIGHT]" help:"An edge to remove, or weight to take from it."`
	RemoveNode []string `sep:"none" placeholder:"U" help:"A node to remove, with all its edges."`
	Together   bool     `help:"Make all the edits at once, in the order of the flags above."`
	JSON       bool     `name:"json" help:"Print one JSON object for each answer."`
	studyFlags
}

func (*whatIfCommand) Help() string {
	return `Prints the change in the constant of the largest component, on a graph of any size. Several edits are each taken alone, unless --together is given. Put a name that holds a comma in double quotes.

  kemeny whatif roads.csv --add Rome,Oslo
  kemeny whatif roads.csv --remove Rome,Pisa --remove Rome,Bari --json
  kemeny whatif trade.csv --add '"Korea, South",Peru,2.5'
  kemeny whatif roads.csv --remove-node Pisa --add Rome,Oslo --together
  kemeny whatif town.osm two-bridges-updates.txt --together
  kemeny whatif weather.csv --set rain,sun,0.1`
}

// question is an edit that the user asks about.
type question struct {
	Action string   `json:"action"`
	U      string   `json:"u"`
	V      string   `json:"v,omitempty"`
	Weight *float64 `json:"weight,omitempty"`
}

func parseQuestion(action, text string) (question, error) {
	if action == "remove-node" {
		return question{Action: action, U: text}, nil
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.TrimLeadingSpace, reader.LazyQuotes = true, true
	rows, _ := reader.ReadAll() // A failure leaves no rows.
	if len(rows) != 1 || len(rows[0]) < 2 || len(rows[0]) > 3 || slices.Contains(rows[0], "") {
		return question{}, usagef("--%s %q does not name an edge: write two names with a comma between, and put a name that holds a comma in double quotes", action, text)
	}
	cells := rows[0]
	q := question{Action: action, U: strings.TrimSpace(cells[0]), V: strings.TrimSpace(cells[1])}
	if len(cells) == 2 && action == "set" {
		return q, usagef("--set %q has no weight: write U,V,WEIGHT", text)
	}
	if len(cells) == 3 {
		weight, err := strconv.ParseFloat(strings.TrimSpace(cells[2]), 64)
		if err != nil || !(weight > 0 || weight == 0 && action == "set") || math.IsInf(weight, 0) {
			return q, usagef("--%s %q: the weight %q is not a positive number. Write U,V,WEIGHT, and put a name that holds a comma in double quotes", action, text, cells[2])
		}
		q.Weight = &weight
	}
	return q, nil
}

func (w *whatIfCommand) questions() (questions []question, err error) {
	for i, texts := range [][]string{w.Add, w.Set, w.Remove, w.RemoveNode} {
		for _, text := range texts {
			q, err := parseQuestion([]string{"add", "set", "remove", "remove-node"}[i], text)
			if err != nil {
				return nil, err
			}
			questions = append(questions, q)
		}
	}
	switch {
	case len(questions) == 0 && w.Updates == "":
		return nil, usagef("name an edge, with --add U,V, --set U,V,WEIGHT or --remove U,V; a node, with --remove-node U; or a file of updates")
	case w.Updates == "-" && w.File == "-":
		return nil, usagef("standard input can be only one of the graph and the updates: put the other in a file")
	}
	return questions, nil
}

func (w *whatIfCommand) Run(ctx context.Context, c *console) error {
	questions, err := w.questions()
	if err != nil {
		return err
	}
	walk, _, report, err := w.readEdited(ctx, c, w.File, false)
	if err == nil {
		err = checkEditable(walk)
	}
	if err != nil {
		return err
	}
	for _, q := range questions {
		if q.U == q.V && !w.Loops && (walk.Graph != nil || walk.Chain.Kind() == chain.Directed) {
			return usagef("--%s %q is a loop, and loops are dropped: to keep them, add --loops", q.Action, q.U+","+q.V)
		}
	}
	if w.Updates != "" {
		listed, err := w.readScenario(ctx, c, walk, &report)
		if err != nil {
			return err
		}
		questions, w.Together = append(listed, questions...), true
	}
	study, size := w.inquire(c, walk, report), 1
	if w.Together {
		size = len(questions)
	}
	for group := range slices.Chunk(questions, size) {
		if err := w.answer(ctx, study, group); err != nil {
			return err
		}
		study.began = time.Now()
	}
	return nil
}

func (w *whatIfCommand) answer(ctx context.Context, study inquiry, group []question) (err error) {
	edits, texts := make([]kc.Edit, len(group)), make([]string, len(group))
	for i, q := range group {
		if edits[i], err = q.edit(study.Walk()); err != nil {
			return err
		}
		texts[i] = q.text(study.Walk().Chain != nil)
	}
	change, err := study.WhatIf(ctx, edits, study.options)
	if err != nil {
		return err
	}
	change.Notes = study.tell(change.Notes)
	if w.Updates != "" && len(texts) > 3 {
		texts = []string{digits.Counted(len(texts), "edit")}
	}
	if !w.JSON {
		study.console.printf("%s: %s\n", safe.Terminal(strings.Join(texts, ", "), ""), effectText(change, len(group) == 1 && group[0].V != ""))
		return nil
	}
	answer := struct {
		kc.Change
		*question
		Edits []question `json:"edits,omitempty"`
		timed
	}{change, &group[0], nil, study.timed()}
	if w.Together {
		answer.question, answer.Edits = nil, group
	}
	return study.console.json(answer)
}

// edit takes the weight 1 for one to add that was not given, except where that would be a guess.
func (q question) edit(w kc.Walk) (kc.Edit, error) {
	switch {
	case q.Action == "remove-node":
		return kc.Edit{U: q.U, Action: kc.RemoveNode}, nil
	case q.Weight != nil:
		return kc.Edit{U: q.U, V: q.V, Weight: *q.Weight, Action: map[string]kc.Action{"add": kc.Add, "set": kc.Set, "remove": kc.Take}[q.Action]}, nil
	case q.Action == "remove":
		return kc.Edit{U: q.U, V: q.V}, nil
	case w.Chain != nil && (w.Chain.Kind() != chain.Directed || q.joined(w.Chain)):
		return kc.Edit{}, fmt.Errorf("say how much to add from %q to %q, in the file's own units, as in U,V,0.1", q.U, q.V)
	case w.Graph != nil && !w.Graph.Weighted() && q.joined(w.Graph):
		return kc.Edit{}, fmt.Errorf("%q and %q are joined already: to strengthen their edge, give a weight to add, as in U,V,1", q.U, q.V)
	}
	return kc.Edit{U: q.U, V: q.V, Weight: 1, Action: kc.Add}, nil
}

func (q question) joined(walk interface {
	Find(string) (int32, bool)
	Weight(u, v int32) float64
}) bool {
	u, foundU := walk.Find(q.U)
	v, foundV := walk.Find(q.V)
	return foundU && foundV && walk.Weight(u, v) > 0
}

func (q question) text(directed bool) string {
	switch ends := q.U + answers.Joint(directed) + q.V; {
	case q.V == "":
		return "remove " + q.U
	case q.Action == "set":
		return "set " + ends + " to " + shortest(*q.Weight)
	case q.Action == "remove" && q.Weight != nil:
		return "take " + shortest(*q.Weight) + " from " + ends
	default:
		return q.Action + " " + ends
	}
}

func effectText(change kc.Change, oneEdge bool) (text string) {
	if change.Bridge {
		text = map[bool]string{true: "a bridge, so "}[oneEdge] + "the graph falls apart. In the largest part left, "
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
