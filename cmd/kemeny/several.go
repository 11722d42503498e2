package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
)

// filed is the estimate for one file, or why there is none.
type filed struct {
	file   string
	result kc.Result
	others []answers.Alternative
	err    error
}

// MarshalJSON adds the file, and any other meanings, to a result's own fields.
func (o filed) MarshalJSON() ([]byte, error) {
	if o.err != nil {
		return plainJSON(map[string]any{"file": o.file, "error": explained(o.err), "notes": append([]string{}, o.result.Notes...), "seconds": o.result.Seconds})
	}
	result, err := o.result.MarshalJSON()
	if err != nil {
		return nil, err
	}
	others := slices.Clone(o.others)
	for i := range others {
		others[i].Advice = remedy.Part{} // The flags say it.
	}
	more, err := plainJSON(struct {
		Alternatives []answers.Alternative `json:"alternatives,omitempty"`
		File         string                `json:"file"`
	}{others, o.file})
	if err != nil {
		return nil, err
	}
	return slices.Concat(result[:len(result)-1], []byte(","), more[1:]), nil
}

// tabulate prints a row for each file as soon as it has one. A file that fails does not stop the rest.
func (e *estimateCommand) tabulate(ctx context.Context, c *console, options kc.Options) error {
	if err := checkFiles(e.Files); err != nil {
		return err
	}
	width, failed := len("file"), 0
	for _, file := range e.Files {
		width = max(width, utf8.RuneCountInString(safe.Terminal(file, "")))
	}
	const columns = "%-*s  %9v  %9v  %9s  %s\n"
	for done, file := range e.Files {
		name := safe.Terminal(file, "")
		o := e.estimate(ctx, c, file, options, name+": ")
		switch {
		case errors.Is(o.err, context.Canceled):
			return fmt.Errorf("after %d of %d files, %w", done, len(e.Files), context.Canceled)
		case errors.As(o.err, new(usageError)):
			return o.err
		case done == 0 && e.CSV:
			c.csv([][]string{fileColumns})
		case done == 0 && !e.JSON:
			c.printf(columns, width, "file", "nodes", "edges", "κ/n", "κ")
		}
		switch r := o.result; {
		case e.JSON:
			if err := c.json(o); err != nil {
				return err
			}
		case e.CSV:
			c.csv([][]string{o.row()})
		case o.err != nil:
			c.printf(columns, width, name, "", "", "", "failed")
		default:
			c.printf(columns, width, name, r.Nodes, r.Edges, digits.Significant(r.Kemeny/float64(r.Nodes), 4), r.String()+forKind(r))
		}
		if o.err == nil && !e.JSON {
			e.qualify(c, o, name+": ")
		}
		if o.err != nil {
			failed++
			c.note(name + ": " + strings.TrimPrefix(strings.TrimPrefix(explained(o.err), file+": "), file+", "))
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %s failed", failed, digits.Counted(len(e.Files), "file"))
	}
	return nil
}

// forKind names what a result is of, unless that is an undirected graph.
func forKind(r kc.Result) string {
	if r.Kind == "" {
		return ""
	}
	return " for the " + r.Kind.Noun()
}

var fileColumns = []string{
	"file", "kemeny", "low", "high", "kemeny_per_node", "nodes", "edges", "kind", "method", "samples", "confidence", "exact", "short", "biased", "seconds", "error",
}

func (o filed) row() []string {
	r := o.result
	if o.err != nil {
		return slices.Concat([]string{safe.Cell(o.file)}, make([]string, len(fileColumns)-2), []string{safe.Cell(explained(o.err))})
	}
	high := ""
	if !math.IsInf(r.High, 1) {
		high = shortest(r.High)
	}
	return []string{
		safe.Cell(o.file), shortest(r.Kemeny), shortest(r.Low), high, shortest(r.Kemeny / float64(r.Nodes)), strconv.Itoa(r.Nodes), strconv.Itoa(r.Edges),
		cmp.Or(string(r.Kind), "undirected"), string(r.Method), strconv.Itoa(r.Samples),
		shortest(r.Confidence), strconv.FormatBool(r.Exact), strconv.FormatBool(r.Short), strconv.FormatBool(r.Biased), shortest(r.Seconds), "",
	}
}

// checkFiles catches a subcommand that is misspelt or misplaced, before any long work.
func checkFiles(files []string) error {
	names := slices.Sorted(maps.Keys(subcommands))
	for i, file := range files {
		_, err := os.Stat(file)
		switch {
		case file == "-" && slices.Index(files, "-") < i:
			return usagef("standard input can be read only once: give - once")
		case err == nil || len(files) == 1:
		case subcommands[file].make != nil:
			return usagef("there is no file %q. If %s is the subcommand, it must come first", file, file)
		case i == 0 && strings.Trim(file, "abcdefghijklmnopqrstuvwxyz") == "":
			return usagef("there is no file %q: give files, or start with one of %s", file, strings.Join(names, ", "))
		}
	}
	return nil
}
