package sampling

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"
)

// Pool says which workers a run may have.
type Pool struct {
	Start func(ctx context.Context) (Worker, error) // called on the worker's own goroutine
	Eager int                                       // how many start at once; at least 1
	Most  int                                       // how many there are if the run proves long
	First int64                                     // the index of the first value, for a run that goes on from another
	Grain int                                       // if not 0, a sampler finds this many values at once, so batches are multiples of it
}

// Load is what one worker has delivered, and the time that took it.
type Load struct {
	Samples int64
	Seconds float64
}

// Consumer receives a run's values. All its methods are called on the goroutine
// that called [Run].
type Consumer interface {
	Add(Value) (stop bool)
	Forecast() float64 // about how many values it will take in all
	Progress([]Load)
}

const (
	// A batch should outlast a Web Worker's round trip many times, yet let the
	// estimate move smoothly.
	batchSeconds    = 0.02
	shortestSeconds = 0.001
	largestBatch    = 1 << 16

	// backlog bounds the values that wait in memory for a slow one before them.
	backlog = 1 << 20

	// A run is long, and worth every worker, if it has this much left to do or
	// has taken this long already.
	longSeconds = 0.3

	progressInterval = 50 * time.Millisecond
)

// Outcome is how a run went.
type Outcome struct {
	Loads []Load
	Lost  []error // of workers that died; the others took over their values
}

// ErrNoWorkers is wrapped by the error of a run whose workers all died.
var ErrNoWorkers = errors.New("no worker is left to sample")

// Run feeds the consumer values in order until it stops, which is the only way
// to a nil error. Every worker is closed before Run returns.
func Run(ctx context.Context, pool Pool, consumer Consumer) (Outcome, error) {
	ctx, cancel := Derive(ctx, 0)
	s := &scheduler{
		pool: pool, consumer: consumer, began: time.Now(), merged: pool.First, dealt: pool.First,
		finished: make(chan batch, pool.Most), waiting: map[int64][]Value{},
	}
	s.observe, _ = ctx.Value(observerKey{}).(func(Value))
	defer s.running.Wait()
	defer cancel()
	err := s.run(ctx)
	return Outcome{s.loads(), s.lost}, err
}

type scheduler struct {
	pool     Pool
	consumer Consumer
	observe  func(Value)
	began    time.Time

	lanes    []*lane
	running  sync.WaitGroup
	finished chan batch
	lost     []error

	merged, dealt int64             // values before these are consumed; are some lane's
	waiting       map[int64][]Value // finished batches, by first index
	orphans       []batch           // those of workers that died
}

// lane is the scheduler's view of one worker.
type lane struct {
	Load
	batches    chan batch
	busy, dead bool
}

type batch struct {
	lane    *lane
	first   int64
	values  []Value
	seconds float64
	err     error
}

func (s *scheduler) run(ctx context.Context) error {
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for ctx.Err() == nil {
		if len(s.lost) == s.pool.Most {
			return fmt.Errorf("%w: %w", ErrNoWorkers, s.lost[0])
		}
		s.hire(ctx)
		s.deal()
		select {
		case <-ctx.Done():
		case <-ticker.C:
			s.consumer.Progress(s.loads())
		case b := <-s.finished:
			if b.err == nil {
				if stop, err := s.receive(b); stop {
					return err
				}
			} else if ctx.Err() == nil {
				s.lose(b)
			}
		}
	}
	return ctx.Err()
}

func (s *scheduler) hire(ctx context.Context) {
	wanted := min(s.pool.Eager+len(s.lost), s.pool.Most)
	if len(s.lanes) < s.pool.Most && (time.Since(s.began).Seconds() > longSeconds || s.secondsLeft() > longSeconds) {
		wanted = int(min(float64(s.pool.Most), float64(len(s.lanes))+s.consumer.Forecast()-float64(s.dealt)))
	}
	for len(s.lanes) < wanted || len(s.lanes) == len(s.lost) {
		l := &lane{batches: make(chan batch, 1)}
		s.lanes = append(s.lanes, l)
		s.running.Go(func() { s.work(ctx, l) })
	}
}

// secondsLeft is 0 until the workers have run long enough to tell.
func (s *scheduler) secondsLeft() float64 {
	var rate float64
	for _, l := range s.lanes {
		if !l.dead && l.Seconds > batchSeconds {
			rate += float64(l.Samples) / l.Seconds
		}
	}
	if rate == 0 {
		return 0
	}
	return (s.consumer.Forecast() - float64(s.merged)) / rate
}

// deal gives a batch to each idle worker, as far as values are wanted.
func (s *scheduler) deal() {
	forecast := math.Ceil(s.consumer.Forecast())
	for _, l := range s.lanes {
		if l.busy || l.dead {
			continue
		}
		var b batch
		if last := len(s.orphans) - 1; last >= 0 {
			b, s.orphans = s.orphans[last], s.orphans[:last]
		} else if wanted := forecast - float64(s.dealt); wanted > 0 && s.dealt-s.merged < backlog {
			size, grain := l.batchSize(wanted, len(s.lanes)-len(s.lost)), max(s.pool.Grain, 1)
			b = batch{first: s.dealt, values: make([]Value, (size+grain-1)/grain*grain)}
			s.dealt += int64(len(b.values))
		} else {
			return
		}
		b.lane, l.busy = l, true
		l.batches <- b
	}
}

// batchSize starts at one value and grows as the worker's speed becomes known.
// It shrinks towards the forecast end, so that the workers finish together and
// little is computed past the stop.
func (l *lane) batchSize(wanted float64, workers int) int {
	if l.Samples == 0 {
		return 1
	}
	rate := float64(l.Samples) / max(l.Seconds, 1e-6)
	share := max(wanted/float64(2*workers), rate*shortestSeconds)
	return int(max(1, min(share, wanted, rate*batchSeconds, 4*float64(l.Samples), largestBatch)))
}

// work is a worker's goroutine. It ends at the first error, which it reports.
func (s *scheduler) work(ctx context.Context, l *lane) {
	var worker Worker
	var b batch
	defer func() {
		if failure := recover(); failure != nil {
			b.err = fmt.Errorf("a sampler failed: %v", failure)
			s.finished <- b
		}
		if worker != nil {
			_ = worker.Close() // Its values are in, or no longer wanted.
		}
	}()
	for b.err == nil {
		select {
		case <-ctx.Done():
			return
		case b = <-l.batches:
		}
		if worker == nil {
			worker, b.err = s.pool.Start(ctx)
		}
		if b.err == nil {
			began := time.Now()
			b.err = worker.Fill(ctx, b.first, b.values)
			b.seconds = time.Since(began).Seconds()
		}
		s.finished <- b
	}
}

// lose gives up a worker, and keeps its batch for another.
func (s *scheduler) lose(b batch) {
	b.lane.dead, s.lost = true, append(s.lost, b.err)
	s.orphans = append(s.orphans, batch{first: b.first, values: b.values})
}

// receive files a batch, and merges all that now follow on without a gap.
func (s *scheduler) receive(b batch) (stop bool, err error) {
	b.lane.busy = false
	b.lane.Samples += int64(len(b.values))
	b.lane.Seconds += b.seconds
	s.waiting[b.first] = b.values
	for values := s.waiting[s.merged]; values != nil; values = s.waiting[s.merged] {
		delete(s.waiting, s.merged)
		for _, value := range values {
			if value.Steps < 0 {
				return true, ErrStalled
			}
			s.merged++
			if s.observe != nil {
				s.observe(value)
			}
			if s.consumer.Add(value) {
				return true, nil
			}
		}
	}
	return false, nil
}

func (s *scheduler) loads() []Load {
	loads := make([]Load, len(s.lanes))
	for i, l := range s.lanes {
		loads[i] = l.Load
	}
	return loads
}
