package kc_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// farm starts remotes in this process, and counts them.
type farm struct {
	lifetime        func(number int64) int // calls before it dies; nil for no end
	started, closed atomic.Int64
}

type farmed struct {
	kc.Remote
	farm  *farm
	calls int
}

func (f *farm) start(context.Context) (kc.Remote, error) {
	r := &farmed{kc.Serve(), f, -1}
	if number := f.started.Add(1); f.lifetime != nil {
		r.calls = f.lifetime(number)
	}
	return r, nil
}

func (r *farmed) Call(ctx context.Context, request []byte) ([]byte, error) {
	if r.calls == 0 {
		return nil, errors.New("out of memory")
	}
	r.calls--
	return r.Remote.Call(ctx, request)
}

func (r *farmed) Close() error {
	r.farm.closed.Add(1)
	return r.Remote.Close()
}

func sameAnswer(a, b kc.Result) bool {
	return a.Kemeny == b.Kemeny && a.Low == b.Low && a.High == b.High && a.Samples == b.Samples
}

func TestOneSeedOneAnswer(t *testing.T) {
	for _, g := range []*graph.Graph{graph.Grid(30, 30), oracle.Connected(rand.New(rand.NewPCG(1, 1)), 1000, 900, 30)} {
		for _, method := range treeMethods {
			o := kc.Options{Method: method, Seed: 5, Workers: 1, RelativeError: 0.03, Reference: kc.BreadthFirst}
			want := estimate(t, g, o)
			for _, o.Workers = range []int{1, 2, 4} {
				var f farm
				for _, o.Remote = range []func(context.Context) (kc.Remote, error){nil, f.start} {
					if got := estimate(t, g, o); !sameAnswer(got, want) {
						t.Errorf("%s on %d workers: %+v, want %+v", method, o.Workers, got, want)
					}
				}
				if started := f.started.Load(); started != f.closed.Load() || started == 0 || started > int64(o.Workers) {
					t.Errorf("%d workers allowed, %d started, %d closed", o.Workers, started, f.closed.Load())
				}
			}
			if o.Seed++; estimate(t, g, o).Kemeny == want.Kemeny {
				t.Errorf("%s ignores its seed", method)
			}
		}
	}
}

func TestOthersTakeOverFromADeadRemote(t *testing.T) {
	g, o := graph.Grid(8, 8), kc.Options{Method: kc.Cut, Samples: 500, Workers: 3}
	want := estimate(t, g, o)
	f := farm{lifetime: func(number int64) int { return []int{3, 0, -1}[number-1] }}
	o.Remote = f.start
	got := estimate(t, g, o)
	if !sameAnswer(got, want) || got.Short || !hasNote(got, "failed (out of memory)") || f.closed.Load() != f.started.Load() {
		t.Errorf("%+v, want %+v", got, want)
	}
}

func TestEveryRemoteDies(t *testing.T) {
	f := farm{lifetime: func(int64) int { return 3 }}
	o := kc.Options{Method: kc.Cut, Samples: 5000, Workers: 2, Remote: f.start}
	if r := estimate(t, graph.Grid(8, 8), o); !r.Short || r.Samples == 0 || !hasNote(r, "fewer workers") {
		t.Errorf("with an estimate in hand: %+v", r)
	}
	o.Remote = func(context.Context) (kc.Remote, error) { return nil, errors.New("no workers here") }
	if _, err := kc.Estimate(t.Context(), graph.Grid(8, 8), o); err == nil || !strings.Contains(err.Error(), "no workers here") {
		t.Errorf("with none: %v", err)
	}
}

func TestPoolFitsTheMemory(t *testing.T) {
	var f farm
	estimate(t, graph.Grid(100, 100), kc.Options{Method: kc.Cut, Samples: 8, Workers: 8, Memory: 40 << 20, Remote: f.start})
	if f.started.Load() != 2 {
		t.Errorf("%d remotes in 40 MiB, want 2", f.started.Load())
	}
}

// recorder keeps the requests that a remote gets.
type recorder struct {
	kc.Remote
	requests *[][]byte
}

func (r recorder) Call(ctx context.Context, request []byte) ([]byte, error) {
	*r.requests = append(*r.requests, request)
	return r.Remote.Call(ctx, request)
}

func TestServeRefusesCutMessages(t *testing.T) {
	g, err := graph.Cycle(4).WithNames(slices.Repeat([]string{"secret"}, 4))
	if err != nil {
		t.Fatal(err)
	}
	var requests [][]byte
	estimate(t, g, kc.Options{Method: kc.Cut, Samples: 1, Remote: func(context.Context) (kc.Remote, error) {
		return recorder{kc.Serve(), &requests}, nil
	}})
	if len(requests) != 2 || strings.Contains(string(requests[0]), "secret") {
		t.Fatalf("requests: %q", requests)
	}
	if _, err := kc.Serve().Call(t.Context(), requests[1]); err == nil {
		t.Error("it sampled before it had a graph")
	}
	for length := range requests[0] {
		if _, err := kc.Serve().Call(t.Context(), requests[0][:length]); err == nil {
			t.Errorf("it took the first %d bytes for a job", length)
		}
	}
}
