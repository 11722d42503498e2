// Package sampling runs a sampler on many workers until its mean is known well
// enough. It is the one scheduler, for goroutines and for Web Workers.
//
// Value i depends only on the seed and on i, values are merged in index order,
// and the stopping rule reads a prefix of them. So the answer does not depend on
// the number of workers, on their speed, or on which of them die.
package sampling

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"
)

// Sampler draws the values whose mean is wanted. Each worker has its own.
type Sampler interface {
	// Sample returns value number index, which depends only on the seed and the
	// index. It polls ctx if it can take long, and allocates nothing.
	Sample(ctx context.Context, index int64) (float64, error)
}

// Detailed is a Sampler that knows more about its last value.
type Detailed interface {
	Details() (largest float64, steps int64)
}

// ErrStalled is what a Sampler returns for a value that ran past its budget of
// steps. Like any value it is merged in its turn, and there it ends the run.
var ErrStalled = errors.New("a walk ran past its budget of steps")

// Value is one sample.
type Value struct {
	F       float64
	Largest float64 // the largest part of the sum F that might change at once, or 0 if that is not known
	Steps   int64   // of random walk; 0 if not known, and −1 if it stalled
}

// Worker computes runs of values, here or elsewhere.
type Worker interface {
	// Fill sets values[i] to value first + i. It may stop at one that stalls.
	Fill(ctx context.Context, first int64, values []Value) error
	Close() error
}

// Local returns the worker that runs s on the calling goroutine.
func Local(s Sampler) Worker { return local{s} }

type local struct{ sampler Sampler }

func (l local) Fill(ctx context.Context, first int64, values []Value) (err error) {
	detailed, _ := l.sampler.(Detailed)
	for i := range values {
		value := &values[i]
		if err := ctx.Err(); err != nil {
			return err
		}
		switch value.F, err = l.sampler.Sample(ctx, first+int64(i)); {
		case errors.Is(err, ErrStalled):
			value.Steps = -1
			return nil
		case err != nil:
			return err
		case math.IsNaN(value.F) || math.IsInf(value.F, 0):
			return fmt.Errorf("sample %d came out as %v: the weights span too wide a range for this method", first+int64(i), value.F)
		case detailed != nil:
			value.Largest, value.Steps = detailed.Details()
		}
	}
	return nil
}

func (local) Close() error { return nil }

type observerKey struct{}

// WithObserver returns a context under which [Run] shows every value to observe
// as it is merged: in index order, and on the calling goroutine.
func WithObserver(ctx context.Context, observe func(Value)) context.Context {
	return context.WithValue(ctx, observerKey{}, observe)
}

// Derive is like context.WithCancel, with a timeout too if that is positive.
// Its Err always calls the parent's, and reads the clock. On WebAssembly's one
// thread, nothing else would let a busy loop learn that it is to stop.
func Derive(parent context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout <= 0 {
		ctx, cancel := context.WithCancel(parent)
		return &derived{Context: ctx, parent: parent}, cancel
	}
	deadline := time.Now().Add(timeout)
	ctx, cancel := context.WithDeadline(parent, deadline)
	return &derived{ctx, parent, deadline}, cancel
}

type derived struct {
	context.Context
	parent   context.Context
	deadline time.Time
}

func (d *derived) Err() error {
	if err := d.parent.Err(); err != nil {
		return err
	}
	if !d.deadline.IsZero() && time.Until(d.deadline) <= 0 {
		<-d.Done() // Waiting lets the timer fire, and keeps Err and Done in step.
	}
	return d.Context.Err()
}
