// Package effect tells what one edge does to a graph's Kemeny constant κ.
//
// One edge changes κ by far less than the noise of any sampler, so every answer
// here is exact, up to rounding. [WhatIf] takes one edge at a time, present or
// not, on a graph of any size. [Edges] ranks all the edges that a graph has.
//
// Removing an edge usually raises κ, and adding one usually lowers it, but not
// always: a shortcut can make a random walk slower, as a new road can slow
// traffic in Braess's paradox.
//
// As everywhere, κ of a graph in several pieces means κ of its largest
// component.
package effect

import (
	"errors"
	"time"

	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Options bound the work. The zero value uses all cores.
type Options struct {
	// Workers is the most goroutines to use. The default is GOMAXPROCS.
	Workers int
	// Memory is the most bytes for a factor of the graph. The default is 8 GiB,
	// or 1.5 GiB in WebAssembly.
	Memory int64
	// Progress, if not nil, is called on the calling goroutine, when a phase
	// begins and then about 20 times a second.
	Progress func(Progress)
}

// Progress is the state of a run.
type Progress struct {
	Phase       string  `json:"phase"`
	Fraction    float64 `json:"fraction"`     // of the phase, from 0 to 1
	SecondsLeft float64 `json:"seconds_left"` // in the phase; negative if unknown
}

var errNoNodes = errors.New("the graph has no nodes: give it at least one edge")

func (o Options) limits() factor.Limits {
	return factor.Limits{Bytes: o.Memory, Workers: o.Workers}
}

// reporter returns a callback that adds the time left. Until the clock can tell,
// that is the given guess.
func (o Options) reporter(guess float64) task.Progress {
	var current string
	var began time.Time
	return func(phase string, fraction float64) {
		if o.Progress == nil {
			return
		}
		if phase != current || fraction == 0 {
			current, began = phase, time.Now()
		}
		left := guess
		if seconds := time.Since(began).Seconds(); fraction > 0.1 && seconds > 0.1 {
			left = seconds * (1 - fraction) / fraction
		} else if guess > 0 {
			left *= 1 - fraction
		}
		o.Progress(Progress{phase, fraction, left})
	}
}
