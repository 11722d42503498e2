package main

import (
	"context"
	"runtime"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
)

// studyFlags are those of every question about one graph or chain.
type studyFlags struct {
	Workers positive `placeholder:"N" help:"The cores to use. By default, all."`
	Memory  byteSize `placeholder:"8GB" help:"The most memory for a factor of the graph."`
	inputFlags
}

// answerFlags are those of a question that may be sampled.
type answerFlags struct {
	Exact bool   `xor:"method" help:"Use a factor, however long that takes."`
	Seed  uint64 `placeholder:"0" help:"One seed gives one answer."`
	JSON  bool   `name:"json" xor:"output" help:"Print one JSON object."`
	studyFlags
}

// inquiry is a question under way: the study of a file that has been read, and the options for it.
type inquiry struct {
	*kc.Study
	options kc.Options
	report  graphio.Report
	console *console
	began   time.Time
}

// open reads a graph or a chain.
func (f *answerFlags) open(ctx context.Context, c *console, path string) (inquiry, error) {
	walk, report, err := f.readWalk(ctx, c, path)
	if err != nil {
		return inquiry{}, err
	}
	return f.inquire(c, kc.Walk(walk), report), nil
}

func (f *studyFlags) inquire(c *console, walk kc.Walk, report graphio.Report) inquiry {
	c.note(report.Notes...)
	options := kc.Options{Workers: min(int(f.Workers), runtime.GOMAXPROCS(0)), Memory: int64(f.Memory), Progress: c.estimateProgress}
	return inquiry{kc.NewStudy(walk), options, report, c, time.Now()}
}

func (f *answerFlags) inquire(c *console, walk kc.Walk, report graphio.Report) inquiry {
	q := f.studyFlags.inquire(c, walk, report)
	q.options.Seed = f.Seed
	if f.Exact {
		q.options.Method = kc.Exact
	}
	return q
}

// tell shows an answer's notes, and returns them after the reader's, as JSON has them.
func (q inquiry) tell(notes []string) []string {
	q.console.note(notes...)
	return append(append([]string{}, q.report.Notes...), notes...)
}

// timed is the last field of an answer's JSON.
type timed struct {
	Seconds float64 `json:"seconds"`
}

func (q inquiry) timed() timed { return timed{time.Since(q.began).Seconds()} }
