package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
	register("track", "Follow the constant through a stream of updates.", func() command { return new(trackCommand) })
}

type trackCommand struct {
	File    string `arg:"" help:"The graph or chain, or - for standard input."`
	Updates string `arg:"" help:"The updates, or - for standard input."`

	Method      string        `placeholder:"M" help:"auto (the default), balanced, ism, bsm, exact or deflated. With --samples, --estimator or --redraw-below, auto is balanced."`
	Estimator   string        `placeholder:"E" help:"What scores the stored trees: cut (the default) or ttf."`
	Error       share         `placeholder:"0.01" help:"The widest that the interval may get, as a share of the estimate on each side."`
	Confidence  share         `placeholder:"0.95" help:"The chance that a step's interval holds the constant."`
	Samples     positive      `placeholder:"N" help:"Store this many trees, whatever the error."`
	RedrawBelow redrawShare   `placeholder:"0.5" help:"Draw all trees anew when they are worth less than this share of them. With 0 the interval widens instead."`
	Seed        uint64        `placeholder:"N" help:"Picks the random numbers. One seed gives one answer for any number of workers."`
	Workers     positive      `placeholder:"N" help:"The cores to use. By default, all."`
	Memory      byteSize      `placeholder:"1GB" help:"The most memory for the stored trees, or for the exact method's factor."`
	Timeout     time.Duration `placeholder:"30s" help:"Stop after this long, with the steps so far."`
	KeepGoing   bool          `help:"Report an update that is refused, and go on with the next."`
	JSON        bool          `name:"json" help:"Print one JSON object for each step."`
	inputFlags
}

func (*trackCommand) Help() string {
	return `Prints step 0 for the graph as it is, and then a line for each update as soon as it arrives. The line "+ u v" adds an edge, "+ u v w" adds w to its weight, "- u v" removes it, and "- u v w" takes w from its weight. Updates may name new nodes. The constant is always that of the largest component. In a chain or a directed graph an update changes the arc from u to v, and the method is auto, exact or deflated.

  kemeny track roads.csv works.txt
  kemeny track roads.csv works.txt --method exact --json
  echo "+ Rome Oslo" | kemeny track roads.csv -`
}

func (t *trackCommand) Run(ctx context.Context, c *console) error {
	options := track.Options{
		Method: track.Method(t.Method), Estimator: kc.Method(t.Estimator), RelativeError: float64(t.Error), Confidence: float64(t.Confidence),
		Samples: int(t.Samples), Seed: t.Seed, Workers: int(t.Workers), Memory: int64(t.Memory), Loops: t.Loops, Progress: c.estimateProgress,
		RedrawBelow: float64(t.RedrawBelow),
	}
	switch err := options.Validate(); {
	case err != nil:
		return usageError{err}
	case t.File == "-" && t.Updates == "-":
		return usagef("standard input can be only one of the graph and the updates: put the other in a file")
	case t.Timeout < 0:
		return usagef("the timeout is %v: give a positive time, or none", t.Timeout)
	}
	walk, _, graphReport, err := t.readEdited(ctx, c, t.File, false)
	if err == nil {
		err = checkEditable(walk)
	}
	if err != nil {
		return err
	}
	if t.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, t.Timeout)
		defer cancel()
	}
	updates, err := t.openUpdates(ctx, c)
	if err != nil {
		return err
	}
	defer updates.close()
	var tracker *track.Tracker
	if walk.Graph != nil {
		tracker, err = track.New(ctx, walk.Graph, options)
	} else {
		tracker, err = track.NewChain(ctx, walk.Chain, options)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return errors.New("the time ran out before step 0: allow more time, or a wider --error")
	} else if err != nil {
		return err
	}
	defer tracker.Close()
	first := tracker.Last()
	first.Notes = append([]string{}, slices.Concat(graphReport.Notes, updates.takeNotes(), first.Notes)...)
	if err := t.print(c, first, "start"); err != nil {
		return err
	}
	err = t.play(ctx, c, tracker, updates)
	c.note(updates.takeNotes()...)
	return err
}

func (t *trackCommand) play(ctx context.Context, c *console, tracker *track.Tracker, updates *updateStream) error {
	for done := 0; ; done++ {
		u, more, err := updates.next()
		var step track.Step
		if more && err == nil {
			step, err = tracker.Apply(ctx, track.Update{Remove: u.Remove, U: u.U, V: u.V, Weight: u.Weight})
		}
		switch place := fmt.Sprintf("%s, line %d", t.updatesName(), u.Line); {
		case errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded):
			c.note(fmt.Sprintf("Stopped short, after %s.", digits.Counted(done, "update")))
			return nil
		case !more || u.Line == 0: // the end, or a line that can't be read
			return err
		case err == nil:
			step.Notes = append(step.Notes, updates.takeNotes()...)
			if err := t.print(c, step, updateText(u)); err != nil {
				return err
			}
			updates.showProgress(c, u)
		case !errors.Is(err, track.ErrRefused):
			return fmt.Errorf("%s: %w", place, err)
		case t.KeepGoing:
			c.note(fmt.Sprintf("%s: %v. It was left out.", place, err))
		default:
			return fmt.Errorf("%s: %w. Mend the line, or pass over such lines with --keep-going", place, err)
		}
	}
}

func (t *trackCommand) updatesName() string {
	if t.Updates == "-" {
		return "standard input"
	}
	return t.Updates
}

func (t *trackCommand) print(c *console, step track.Step, cause string) error {
	for _, note := range step.Notes {
		if step.Step > 0 {
			note = fmt.Sprintf("Step %d: %s", step.Step, note)
		}
		c.note(note)
	}
	if t.JSON {
		return c.json(step)
	}
	change := ""
	if step.Delta != nil && !step.Exact {
		change = "  Δκ = " + signed(*step.Delta)
	}
	c.printf("%4d  %-16s  %v%s\n", step.Step, safe.Terminal(cause, ""), step, change)
	return c.out.err
}

func updateText(u graphio.Update) string {
	text := "+ " + u.U + " " + u.V
	if u.Remove {
		text = "-" + text[1:]
	}
	if u.Weight != 0 {
		text += " " + strconv.FormatFloat(u.Weight, 'g', -1, 64)
	}
	return text
}
