// Package effect tells what one edge does to a graph's Kemeny constant κ.
//
// [WhatIf] takes one edge at a time, present or not, on a graph of any size. [Edges]
// ranks all the edges that a graph has, and [Suggest] finds new ones. One edge changes
// κ by far less than the noise of any sampler, so every such change is exact, up to
// rounding. [Centrality] ranks edges by a measure that can be sampled too.
//
// Removing an edge usually raises κ, and adding one usually lowers it, but not
// always: a shortcut can make a random walk slower, as a new road can slow
// traffic in Braess's paradox.
//
// As everywhere, κ of a graph in several pieces means κ of its largest
// component. Each function asks one question of a new [kc.Study]. To ask
// several, make one yourself.
package effect

import (
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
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

	// Exact makes [Centrality] and [Suggest] use a factor, however long that takes.
	Exact bool
	// Samples, if positive, makes [Centrality] draw so many, rounded up to a multiple of 8.
	// Where sampling is not asked for but chosen, there are 128.
	Samples int
	// Seed picks the random numbers of both.
	Seed uint64
}

// Progress is the state of a run.
type Progress struct {
	Phase       string  `json:"phase"`
	Fraction    float64 `json:"fraction"`     // of the phase, from 0 to 1
	SecondsLeft float64 `json:"seconds_left"` // in the phase; negative if unknown
}

func (o Options) forStudy() kc.Options {
	study := kc.Options{Samples: max(o.Samples, 0), Seed: o.Seed, Workers: batch.Goroutines(o.Workers), Memory: max(o.Memory, 0)}
	if o.Exact {
		study.Method = kc.Exact
	}
	if o.Progress != nil {
		study.Progress = func(p kc.Progress) { o.Progress(Progress{p.Phase, p.Fraction, p.SecondsLeft}) }
	}
	return study
}
