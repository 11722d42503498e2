package decide

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Choice says in words what a layout is, and which options, added to o, ask for
// it. t is the table as a list would take it, with any header.
func (l Layout) Choice(t *table.Table, o reading.Options) reading.Choice {
	var added remedy.Part
	set := func(name string, option *string, value string) {
		if *option != value {
			*option = value
			one := remedy.Set(name, value)[0]
			added.Words, added.Options = strings.TrimSpace(added.Words+" "+one.Words), append(added.Options, one.Options...)
		}
	}
	var title string
	switch l.Kind {
	case List:
		title = "edges between columns " + t.Title(l.Source[0]) + " and " + t.Title(l.Target[0])
		if l.Tie == NoTie && l.TwoMode == "" {
			set("source", &o.Source, columnOption(t, l.Source))
			set("target", &o.Target, columnOption(t, l.Target))
		}
	case Segments:
		title = "lines between the points in columns " + columnOption(t, slices.Concat(l.Source, l.Target))
		set("format", &o.Format, "segments")
	case Matrix:
		title = "a matrix"
		set("format", &o.Format, "matrix")
	case Adjacency:
		title = "a node and its neighbours in each row"
		set("format", &o.Format, "adjlist")
	case Relations:
		title = "a node, a relation and its neighbours in each row"
		set("format", &o.Format, "sif")
	}
	switch l.Tie {
	case NoTie:
	case AllTied:
		title = "an edge in every row"
		set("weight", &o.Weight, reading.None)
	default:
		title = "an edge where " + t.Title(l.Tie) + " is not 0"
		set("weight", &o.Weight, columnOption(t, []int{l.Tie}))
	}
	if l.TwoMode != "" {
		title += map[string]string{"yes": " with two kinds of node", "no": " with one kind of node"}[l.TwoMode]
		set("two_mode", &o.TwoMode, l.TwoMode)
	}
	return reading.Choice{Title: title, Added: remedy.Text{added}, Options: o}
}

func columnOption(t *table.Table, columns []int) string {
	var parts []string
	for _, column := range columns {
		parts = append(parts, t.Option(column))
	}
	return strings.Join(parts, ",")
}

// Refusal is the error for a table that has no clear winner. It names each choice
// with its options, and with its counts if those are known.
func Refusal(line int, problem string, choices []reading.Choice) error {
	offers, blamed := remedy.Sprintf("Use"), choices[0].Added.First()
	for i, c := range choices {
		if c.Nodes > 0 {
			c.Title += " (" + fault.Count(c.Nodes, "node") + ", " + fault.Count(c.Edges, "edge") + map[bool]string{true: " in the first rows"}[c.Partial] + ")"
		}
		if c.Added.First() == "format" {
			blamed = "format"
		}
		offers = remedy.Sprintf("%s%s %s for %s", offers, map[bool]string{true: "; or"}[i > 0], c.Added, c.Title)
	}
	return fault.At(line, "%s", problem).Settle("%s", offers).Blame(blamed)
}

// Ends gives columns to the source and the target of a table that can only be a
// list, such as one of updates or contacts.
func Ends(t *table.Table, roles table.Roles, r *reading.Reading) error {
	layouts, err := Lists(t, roles)
	if err != nil {
		return err
	}
	layouts = slices.DeleteFunc(layouts, func(l Layout) bool { return l.Kind != List })
	v := Weigh(Insist(t, layouts))
	if v.Rivals == nil {
		v.Assign(t, roles, r)
		return nil
	}
	var choices []reading.Choice
	for _, l := range v.Rivals {
		choices = append(choices, l.Choice(t, r.Options))
	}
	return Refusal(t.Rows[0].Line, v.Problem, choices)
}

// Insist is for a table that is known to be a list. If it has no header, every layout gets the points of
// certainty, so the best one wins if it leads by the margin.
func Insist(t *table.Table, lists []Layout) []Layout {
	for i := 0; t.Header == nil && i < len(lists); i++ {
		lists[i].add(certain, "it is known to be a list")
	}
	return lists
}

// Assign gives the ends of a list their roles, and says so if that was a choice.
func (l Layout) Assign(t *table.Table, roles table.Roles, r *reading.Reading) {
	source, target := l.Source[0], l.Target[0]
	roles[table.Source], roles[table.Target] = source, target
	plain := r.Options.Source != "" && r.Options.Target != "" || l.points >= certain && l.Named && len(table.Pairs(t.Header)) < 2 || t.Header == nil && source == 0 && target == 1
	if t.Width() > 2 && !plain {
		r.Note("Took columns %s and %s for the ends of the edges. To choose others, use %s and %s.", t.Title(source), t.Title(target), remedy.Name("source"), remedy.Name("target"))
	}
}
