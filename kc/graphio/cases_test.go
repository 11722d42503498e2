package graphio_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

type options = graphio.Options

// Most cases hold a triangle with a tail, in one of these forms.
const (
	paw          = "a-b a-c b-c c-d"
	weightedPaw  = "a-b a-c:3 b-c:0.5 c-d:4"
	numberedPaw  = "1-2 1-3 2-3 3-4"
	numberedPawW = "1-2 1-3:3 2-3:0.5 3-4:4"
)

// describe lists a graph's edges and isolated nodes by name, in a fixed order.
func describe(g *graph.Graph) string {
	var items []string
	for e := range g.All() {
		a, b := g.Name(e.U), g.Name(e.V)
		item := min(a, b) + "-" + max(a, b)
		if e.Weight != 1 {
			item += fmt.Sprint(":", e.Weight)
		}
		items = append(items, item)
	}
	for u := range int32(g.Nodes()) {
		if g.Degree(u) == 0 {
			items = append(items, g.Name(u))
		}
	}
	slices.Sort(items)
	return strings.Join(items, " ")
}

// A sample is a small file and what must come of it.
type sample struct {
	name    string // of the test, and of the file
	text    string
	options options
	// want is the graph as describe has it or, after "!", a part of the error.
	want string
	note string // a part of some note
	// option is what the error must point to. If it ends in "?", the error must be ErrAmbiguous.
	option string
}

func checkSamples(t *testing.T, samples []sample) {
	t.Helper()
	checkWith(t, samples, func(in io.Reader, s sample) (string, graphio.Report, error) {
		g, report, err := graphio.Read(t.Context(), in, s.name, s.options)
		if err != nil {
			return "", report, err
		}
		return describe(g), report, nil
	})
}

// checkWith reads each sample whole, and again a byte at a time.
func checkWith(t *testing.T, samples []sample, read func(io.Reader, sample) (string, graphio.Report, error)) {
	t.Helper()
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			for _, in := range []io.Reader{strings.NewReader(s.text), iotest.OneByteReader(strings.NewReader(s.text))} {
				got, report, err := read(in, s)
				if problem := s.judge(got, report, err); problem != "" {
					t.Fatalf("%s\nerror: %v\nnotes: %q", problem, err, report.Notes)
				}
			}
		})
	}
}

func (s sample) judge(got string, report graphio.Report, err error) (problem string) {
	message, fails := strings.CutPrefix(s.want, "!")
	option, ambiguous := strings.CutSuffix(s.option, "?")
	failure, isError := errors.AsType[*graphio.Error](err)
	switch {
	case !fails && got != s.want || fails && (!isError || !strings.Contains(err.Error(), message)):
		return fmt.Sprintf("got %q, want %q", got, s.want)
	case fails && (failure.Remedy == "" || option != "" && failure.Option != option || ambiguous && !errors.Is(err, graphio.ErrAmbiguous)):
		return fmt.Sprintf("the error points to %q, want a remedy and %q", failure.Option, s.option)
	case !strings.Contains(strings.Join(report.Notes, "\n"), s.note):
		return fmt.Sprintf("no note says %q", s.note)
	}
	return ""
}
