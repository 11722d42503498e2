package task

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestParallelDoesEachPieceOnce(t *testing.T) {
	for goroutines := 1; goroutines < 5; goroutines++ {
		times, taken := make([]int, 1000), make([]int, goroutines)
		err := NewMonitor(t.Context(), nil).Parallel(goroutines, len(times), 1e9, func(piece, goroutine int) {
			times[piece]++
			taken[goroutine]++
		})
		if err != nil || slices.Min(times) != 1 || slices.Max(times) != 1 {
			t.Errorf("pieces were done %d to %d times, shared as %v: %v", slices.Min(times), slices.Max(times), taken, err)
		}
	}
}

func TestParallelStopsBetweenPieces(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var done int
	err := NewMonitor(ctx, nil).Parallel(1, 100, 100*WorkPerPoll, func(int, int) {
		if done++; done == 3 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || done != 3 {
		t.Errorf("%d pieces were done: %v", done, err)
	}
}
