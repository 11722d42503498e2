package laplacian

import (
	"sync"
	"sync/atomic"
)

// workPerGoroutine is the least work, in multiplications, that repays waking
// a goroutine.
const workPerGoroutine = 4e5

// mostGoroutines is as many as one panel's product keeps busy.
const mostGoroutines = 16

// crew shares out tasks that write to different places, so the result does not
// depend on who takes which.
type crew []scratch

func crewSize(workers, tallest int) int {
	return max(1, min(workers, mostGoroutines, tallest/tileSize))
}

func newCrew(workers, tallest int) crew {
	c := make(crew, crewSize(workers, tallest))
	for i := range c {
		c[i] = newScratch()
	}
	return c
}

// run does the tasks 0 to tasks−1, which together take the given work. Only
// the calling goroutine touches the meter.
func (c crew) run(m *meter, tasks int, work float64, do func(task int, s scratch)) error {
	var next atomic.Int64
	var others sync.WaitGroup
	defer others.Wait()
	for _, s := range c[1:max(1, int(min(float64(len(c)), work/workPerGoroutine)))] {
		others.Go(func() {
			for task := int(next.Add(1)); task <= tasks; task = int(next.Add(1)) {
				do(task-1, s)
			}
		})
	}
	var unpolled float64
	for task := int(next.Add(1)); task <= tasks; task = int(next.Add(1)) {
		do(task-1, c[0])
		if unpolled += work / float64(tasks); unpolled >= workPerPoll {
			unpolled = 0
			if err := m.report(0); err != nil {
				next.Store(int64(tasks))
				return err
			}
		}
	}
	return nil
}
