package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/timespan"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/timeline"
)

func init() {
	register("timeline", "Follow the constant of a window that slides over timed contacts.", func() command { return new(timelineCommand) })
}

type timelineCommand struct {
	File string `arg:"" help:"The contacts, a row each: two nodes, and a time in any column. - is standard input."`

	Window  length    `required:"" placeholder:"5m" help:"The length of a window, such as 90s, 5m, 1h30m, 7d or 2w. A bare number is seconds."`
	Step    length    `placeholder:"1m" help:"The time from one window's start to the next. The default is the window's length."`
	Count   bool      `help:"Weigh each pair by its number of contacts in the window."`
	Method  kc.Method `placeholder:"auto" help:"The method for every window. By default each gets the fastest."`
	Error   share     `placeholder:"0.01" help:"The relative error of a window that is sampled."`
	Seed    uint64    `placeholder:"0" help:"Picks the random numbers."`
	Workers positive  `placeholder:"N" help:"The cores to use. By default, all."`
	CSV     bool      `name:"csv" xor:"output" help:"Print a row of CSV for each window."`
	JSON    bool      `name:"json" xor:"output" help:"Print one JSON object for each window."`
	contactFlags
}

// length is a flag that holds a time in seconds.
type length float64

func (l *length) UnmarshalText(text []byte) error {
	seconds, err := timespan.Parse(string(text))
	*l = length(seconds)
	return err
}

func (*timelineCommand) Help() string {
	return `A window's graph joins those who met in it. Prints κ of its largest component, and κ/n. A window in which nobody met is a gap.

  kemeny timeline contacts.csv --window 5m --step 1m
  kemeny timeline mail.tsv --time sent --window 7d --step 1d --count --csv > series.csv`
}

func (t *timelineCommand) Run(ctx context.Context, c *console) error {
	options := kc.Options{Method: t.Method, RelativeError: float64(t.Error), Seed: t.Seed, Workers: int(t.Workers)}
	if err := options.Validate(); err != nil {
		return usageError{err}
	}
	contacts, report, err := t.readContacts(ctx, c, t.File)
	if err != nil {
		return err
	}
	c.note(report.Notes...)
	line, err := timeline.New(timeline.Contacts{Names: contacts.Names, Times: contacts.Times, From: contacts.From, To: contacts.To},
		timeline.Options{Window: float64(t.Window), Step: float64(t.Step), Weighted: t.Count})
	if err != nil {
		return err
	}
	table, done := seriesTable{c: c, dated: contacts.Dated}, 0
	defer table.endGap()
	for point, err := range line.Points(ctx, options) {
		switch {
		case err != nil && done > 0 && ctx.Err() != nil:
			c.note(fmt.Sprintf("Stopped short, after %d of %d windows.", done, line.Len()))
			return nil
		case err != nil:
			return err
		case t.JSON:
			err = c.json(point)
		case t.CSV:
			table.csvRow(point)
		default:
			table.textRow(point)
		}
		if err != nil || c.out.err != nil {
			return err
		}
		done++
		c.progress("Measuring the windows", float64(done)/float64(line.Len()))
	}
	return nil
}

// seriesTable prints points as they come, under a header.
type seriesTable struct {
	c       *console
	dated   bool
	started bool
	gap     timeline.Point // the first of a run of gaps
	gaps    int
}

func (s *seriesTable) csvRow(p timeline.Point) {
	if !s.started {
		s.c.printf("%s\n", strings.Join(answers.TimelineColumns, ","))
		s.started = true
	}
	s.c.printf("%s\n", strings.Join(answers.TimelineRow(p, s.dated, shortest), ",")) // No cell needs quotes.
}

const seriesColumns = "%-19s  %7v  %7v  %7v  %9s  %s\n"

func (s *seriesTable) textRow(p timeline.Point) {
	if !s.started {
		s.c.printf(seriesColumns, map[bool]string{false: "start", true: "start (UTC)"}[s.dated], "active", "nodes", "edges", "κ/n", "κ")
		s.started = true
	}
	if p.Gap {
		if s.gaps == 0 {
			s.gap = p
		}
		s.gaps++
		return
	}
	s.endGap()
	kemeny := digits.Exact(p.Kemeny)
	if p.Method != kc.Exact {
		kemeny = digits.PlusMinus(p.Kemeny, p.High-p.Kemeny)
	}
	s.c.printf(seriesColumns, s.start(p), p.Active, p.Nodes, p.Edges, fmt.Sprintf("%.3f", p.PerNode), kemeny)
}

func (s *seriesTable) endGap() {
	switch {
	case s.gaps == 1:
		s.c.printf("%-19s  gap\n", s.start(s.gap))
	case s.gaps > 1:
		s.c.printf("%-19s  gap of %d windows\n", s.start(s.gap), s.gaps)
	}
	s.gaps = 0
}

func (s *seriesTable) start(p timeline.Point) string {
	if s.dated {
		return answers.Date(p.Start).Format("2006-01-02 15:04:05.999999")
	}
	return fmt.Sprintf("%.15g", p.Start)
}
