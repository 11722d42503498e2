//go:build !js

// Command pipe is the engine as the Python package runs it: natively, with the workers' operations
// on its standard input and output. It ends when its input does, so it can't outlive its owner.
//
// A message each way is the length of its head as a uint32 and of its data as a uint64, little-endian, and then
// the head in JSON and the data. Both ends come from one build, so nothing here is promised.
package main

import (
	"bufio"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/twoforest/twoforest/internal/machine"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/wasm/internal/engine"
)

// request runs an operation on one of the engines, which is made when it is first named. With no Op it is a notice, and has no reply.
type request struct {
	ID     int             `json:"id"`
	Engine int             `json:"engine"`
	Op     string          `json:"op"`
	Params json.RawMessage `json:"params"`

	Cancel  int   `json:"cancel"`  // the ID of a request to stop
	Release []int `json:"release"` // engines that are no longer needed
}

// reply has one of its three parts. Progress may come any number of times before the others.
type reply struct {
	ID       int             `json:"id"`
	Progress json.RawMessage `json:"progress,omitempty"`
	Result   json.RawMessage `json:"result,omitempty"`
	Error    *protocol.Error `json:"error,omitempty"`
}

type lengths struct {
	Head uint32
	Data uint64
}

type server struct {
	engines map[int]*engine.Engine
	running sync.Map // a context.CancelFunc for each ID

	writing sync.Mutex
	out     *bufio.Writer
}

func main() {
	machine.LimitHeap()
	// Memory that is never touched costs nothing, and spares a loop over small graphs a collection every few of them.
	ballast := make([]byte, 16<<20)
	defer runtime.KeepAlive(&ballast)
	s := &server{engines: map[int]*engine.Engine{}, out: bufio.NewWriter(os.Stdout)}
	for in := bufio.NewReader(os.Stdin); ; {
		r, data, err := read(in)
		if errors.Is(err, io.EOF) {
			return
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, "a request is garbled:", err)
			os.Exit(1)
		}
		s.take(r, data)
	}
}

func read(in io.Reader) (r request, data []byte, err error) {
	var size lengths
	if err := binary.Read(in, binary.LittleEndian, &size); err != nil {
		return r, nil, err
	}
	both := make([]byte, uint64(size.Head)+size.Data)
	if _, err := io.ReadFull(in, both); err != nil {
		return r, nil, err
	}
	return r, both[size.Head:], json.Unmarshal(both[:size.Head], &r)
}

func (s *server) take(r request, data []byte) {
	for _, id := range r.Release {
		delete(s.engines, id)
	}
	if cancel, found := s.running.Load(r.Cancel); found {
		cancel.(context.CancelFunc)()
	}
	if r.Op == "" {
		return
	}
	if s.engines[r.Engine] == nil {
		s.engines[r.Engine] = engine.New(engine.Machine{Cores: runtime.GOMAXPROCS(0)})
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.running.Store(r.ID, cancel)
	go func(e *engine.Engine) {
		defer s.running.Delete(r.ID)
		defer cancel()
		s.answer(ctx, e, r, data)
	}(s.engines[r.Engine])
}

// progressPause is the least time before a report, so that a quick call has none.
const progressPause = 100 * time.Millisecond

func (s *server) answer(ctx context.Context, e *engine.Engine, r request, data []byte) {
	var reporting sync.Mutex
	last := time.Now()
	done, err := e.Do(ctx, r.Op, r.Params, engine.Bytes(data), func(update []byte) {
		reporting.Lock()
		defer reporting.Unlock()
		if time.Since(last) > progressPause {
			last = time.Now()
			s.write(reply{ID: r.ID, Progress: update}, nil)
		}
	})
	if err != nil {
		s.write(reply{ID: r.ID, Error: protocol.AsError(err)}, nil)
		return
	}
	s.write(reply{ID: r.ID, Result: done.Result}, done.Data)
}

// write ends the process if nobody is left to read.
func (s *server) write(r reply, data []byte) {
	head, err := json.Marshal(r)
	s.writing.Lock()
	defer s.writing.Unlock()
	err = errors.Join(err, binary.Write(s.out, binary.LittleEndian, lengths{uint32(len(head)), uint64(len(data))}))
	for _, part := range [][]byte{head, data} {
		_, _ = s.out.Write(part) // Flush has any error.
	}
	if err = errors.Join(err, s.out.Flush()); err != nil {
		fmt.Fprintln(os.Stderr, "a reply could not be sent:", err)
		os.Exit(1)
	}
}
