// Package testkit has the small tools that tests in many packages need.
package testkit

import (
	"context"
	"math"
)

// Must returns the value, and panics if there is an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Near reports whether got is within a relative tolerance of want.
func Near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

// Polls is a context that counts the calls of Err, and is cancelled after Limit of them.
type Polls struct {
	context.Context
	Count, Limit int
}

func (p *Polls) Err() error {
	if p.Count++; p.Count > p.Limit {
		return context.Canceled
	}
	return nil
}
