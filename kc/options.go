package kc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
)

// Options say how to answer a question. The zero value chooses the method,
// and asks for ±1% at 95% confidence on all cores.
type Options struct {
	Method Method

	// RelativeError is the half-width of the interval, as a share of the
	// estimate, at which sampling stops. The default is 0.01.
	RelativeError float64
	// Confidence is the chance that the interval holds κ. The default is 0.95.
	Confidence float64
	// Guarantee makes the interval a proof, by the empirical Bernstein bound,
	// for many more trees. It is for Cut, TTF and TTFNaive.
	Guarantee bool
	// Samples, if positive, is the number of samples to draw whatever the error.
	// Auto then samples.
	Samples int
	// Seed picks the random numbers. Zero is a seed like any other.
	Seed uint64

	// Workers is the most samplers to run at once. The default is GOMAXPROCS.
	Workers int
	// Timeout, if positive, stops the run as cancelling its context would.
	Timeout time.Duration
	// Memory is the most bytes to use beyond the graph. It caps the exact
	// method's factor, the number of slow modes and the number of workers. The
	// default is 8 GiB, or 1.5 GiB in WebAssembly. On Linux it is less if the
	// machine has less, or if the process or its container has a cap.
	Memory int64

	// Root names the node that trees are rooted at. The default is the first of
	// the highest degree.
	Root string
	// Reference is the tree that TTF and TTFNaive compare random trees with.
	Reference Reference

	// Lag, if positive, says that a chain's weights are numbers of steps that were seen, and that each spans so many steps
	// of the data, counted from every start. An estimate then has the data's interval too, for about the cost of [Study.Removals].
	Lag int

	// Progress, if not nil, is called on the calling goroutine about 20 times a second.
	Progress func(Progress)
	// Remote, if not nil, starts a sampler elsewhere, to use in place of a
	// goroutine. It may be called from several goroutines at once.
	Remote func(ctx context.Context) (Remote, error)
}

// Reference is a kind of reference tree. It changes the variance of the
// tree-to-forest estimator, and not its mean.
type Reference string

// The reference trees.
const (
	BreadthFirst Reference = "bfs"    // the default; with weights, shortest paths under lengths 1/weight
	DepthFirst   Reference = "dfs"    // deep, so its variance is high
	RandomTree   Reference = "random" // one more random spanning tree
)

// mostWorkers is beyond any machine, and keeps a slip from exhausting one.
const mostWorkers = 1024

// Validate returns the error that [Estimate] would give for these options on any graph.
func (o Options) Validate() error {
	switch {
	case o.Method != "" && !slices.Contains(Methods(), o.Method):
		return fmt.Errorf("there is no method %q: choose from %s", o.Method, methodList())
	case !(o.RelativeError >= 0 && o.RelativeError < 1):
		return fmt.Errorf("the relative error is %v: give a share between 0 and 1, such as 0.01 for ±1%%", o.RelativeError)
	case !(o.Confidence >= 0 && o.Confidence < 1):
		return fmt.Errorf("the confidence is %v: give a share between 0 and 1, such as 0.95 for 95%%", o.Confidence)
	case o.Samples < 0:
		return fmt.Errorf("the number of samples is %d: give a positive number, or none to stop at the relative error", o.Samples)
	case o.Workers < 0 || o.Workers > mostWorkers:
		return fmt.Errorf("the number of workers is %d: give 1 to %d, or none to use every core", o.Workers, mostWorkers)
	case o.Timeout < 0:
		return fmt.Errorf("the timeout is %v: give a positive time, or none", o.Timeout)
	case o.Memory < 0:
		return errors.New("the memory limit is negative: give a positive size, or none")
	case !slices.Contains([]Reference{"", BreadthFirst, DepthFirst, RandomTree}, o.Reference):
		return fmt.Errorf("there is no reference tree %q: choose from bfs, dfs, random", o.Reference)
	case o.Guarantee && !slices.Contains([]Method{"", Auto, Exact, Cut, TTF, TTFNaive}, o.Method):
		return fmt.Errorf("the values of %s have no known bound, so it can give no guarantee: use ttf or cut", o.Method)
	}
	return nil
}

func methodList() string {
	var names []string
	for _, m := range Methods() {
		names = append(names, string(m))
	}
	return strings.Join(names, ", ")
}

func (o Options) withDefaults() Options {
	o.Method = cmp.Or(o.Method, Auto)
	o.RelativeError = cmp.Or(o.RelativeError, 0.01)
	o.Confidence = cmp.Or(o.Confidence, 0.95)
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	o.Memory = factor.Allowed(o.Memory)
	o.Reference = cmp.Or(o.Reference, BreadthFirst)
	return o
}
