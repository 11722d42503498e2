package track_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"sync/atomic"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

// farm starts shards that speak only bytes, and counts those left open.
type farm struct {
	open   atomic.Int32
	faults atomic.Int32 // calls yet to fail
}

type hand struct {
	kc.Remote
	farm *farm
}

func (f *farm) start(context.Context) (kc.Remote, error) {
	f.open.Add(1)
	return hand{track.Serve(), f}, nil
}

func (h hand) Call(ctx context.Context, request []byte) ([]byte, error) {
	if h.farm.faults.CompareAndSwap(1, 0) {
		return nil, errors.New("out of memory")
	}
	return h.Remote.Call(ctx, request)
}

func (h hand) Close() error {
	h.farm.open.Add(-1)
	return h.Remote.Close()
}

func TestOneAnswerForAnyShards(t *testing.T) {
	source := rand.New(rand.NewPCG(2, 2))
	g := oracle.Connected(source, 20, 12, 5)
	stream := wander(t, source, g, 150, 26, 30, true)
	for _, method := range sampled {
		for _, estimator := range []kc.Method{kc.Cut, kc.TTF} {
			var far farm
			o := track.Options{Method: method, Estimator: estimator, RelativeError: 0.1, Seed: 7, Loops: true, Workers: 1}
			alone := start(t, g, o)
			o.Workers = 3
			three := start(t, g, o)
			o.Workers, o.Remote = 5, far.start
			remote := start(t, g, o)
			for _, m := range stream {
				want := timeless(apply(t, alone, m.Update))
				for _, tracker := range []*track.Tracker{three, remote} {
					if got := timeless(apply(t, tracker, m.Update)); !reflect.DeepEqual(got, want) {
						t.Fatalf("got %+v, want %+v", got, want)
					}
				}
			}
			opened := far.open.Load()
			if remote.Close(); opened != 5 || far.open.Load() != 0 {
				t.Errorf("%d shards were open, and %d still are", opened, far.open.Load())
			}
		}
	}
}

func TestOutlivesAWorker(t *testing.T) {
	var far farm
	tracker := start(t, graph.Path(12), track.Options{Method: track.Balanced, Workers: 2, Remote: far.start})
	far.faults.Store(1)
	step := apply(t, tracker, add(0, 11))
	if want := 143.0 / 6; step.Restart != "a worker failed" || step.Low > want || step.High < want || far.open.Load() != 2 {
		t.Errorf("got %+v with %d shards open, want %v with 2", step, far.open.Load(), want)
	}
}

func TestServeRejectsGarbage(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	for size := range 200 {
		request := make([]byte, size)
		for i := range request {
			request[i] = byte(source.IntN(8) / 7)
		}
		if _, err := track.Serve().Call(t.Context(), request); err == nil {
			t.Errorf("%v was answered", request)
		}
	}
}
