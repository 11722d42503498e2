package task

import (
	"sync"
	"sync/atomic"
)

// workPerGoroutine is the least work that repays waking a goroutine.
const workPerGoroutine = 4e5

// Parallel does the pieces 0 to pieces−1, which together take the given work, on
// at most so many goroutines. It tells do which of them it is on. Pieces must
// write to different places: then the result does not depend on who takes which.
// It polls between pieces, and leaves it to the caller to count the work.
func (m *Monitor) Parallel(goroutines, pieces int, work float64, do func(piece, goroutine int)) error {
	var next atomic.Int64
	var others sync.WaitGroup
	defer others.Wait()
	for goroutine := 1; goroutine < int(min(float64(goroutines), work/workPerGoroutine)); goroutine++ {
		others.Go(func() {
			for piece := int(next.Add(1)); piece <= pieces; piece = int(next.Add(1)) {
				do(piece-1, goroutine)
			}
		})
	}
	var unpolled float64
	for piece := int(next.Add(1)); piece <= pieces; piece = int(next.Add(1)) {
		do(piece-1, 0)
		if unpolled += work / float64(pieces); unpolled >= WorkPerPoll {
			unpolled = 0
			if err := m.Report(0); err != nil {
				next.Store(int64(pieces))
				return err
			}
		}
	}
	return nil
}
