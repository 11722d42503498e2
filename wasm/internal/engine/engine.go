// Package engine is what runs inside a worker: a table of operations, one file
// a topic, and the graph that they share. The same engine plays every part. As
// the coordinator it reads, plans and merges; as a sampler it serves the
// coordinator that started it. It knows nothing of JavaScript, so `go test`
// covers it.
package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// Machine is what an engine has to work with.
type Machine struct {
	Cores  int
	Memory int64 // bytes, for the coordinator and its workers together; 0 leaves it to the library
	// Spawn starts another engine. A full one has every reader. It is nil where goroutines can use every core.
	Spawn func(full bool) Peer
}

// Peer is an engine in another worker.
type Peer interface {
	// Do is [Engine.Do] from afar, but returns as soon as ctx is done.
	Do(ctx context.Context, op string, params []byte, data Data, progress func([]byte)) (Reply, error)
	// Close ends the worker, whatever it is doing.
	Close()
}

// Reply is what an operation gives.
type Reply struct {
	Result []byte // JSON
	Data   []byte
}

// Engine holds one graph at a time. Operations may overlap.
type Engine struct {
	machine Machine

	mu     sync.Mutex
	states []any // at most one of each type; see state
}

// New returns an engine with no graph.
func New(machine Machine) *Engine { return &Engine{machine: machine} }

// Do runs an operation, given its name or a [protocol.Version.Address]. Any error is a *protocol.Error.
func (e *Engine) Do(ctx context.Context, address string, params []byte, data Data, progress func([]byte)) (reply Reply, err error) {
	op, version, err := protocol.ParseAddress(address)
	ctx = context.WithValue(ctx, versionKey{}, version)
	defer func() {
		if cause := recover(); cause != nil {
			err = &protocol.Error{Code: protocol.Fault, Message: fmt.Sprintf("TwoForest met a fault of its own in %q (%v). Reload and try another method.", op, cause)}
		}
	}()
	run, known := operations[op]
	if !known || err != nil {
		return Reply{}, &protocol.Error{Code: protocol.Fault, Message: fmt.Sprintf("The engine has no operation %q.", op)}
	}
	if data == nil {
		data = Bytes(nil)
	}
	if reply, err = run(ctx, e, params, data, progress); err != nil {
		return Reply{}, protocol.AsError(err)
	}
	return reply, nil
}

var operations = map[string]func(ctx context.Context, e *Engine, params []byte, data Data, progress func([]byte)) (Reply, error){}

// call is one run of an operation, as its handler sees it.
type call[P, U any] struct {
	Params P
	Data   Data         // the bytes that came with it, perhaps none
	Report func(U)      // sends progress, and lets a waiting "stop" in
	Attach func([]byte) // sets the bytes that go back with the result
}

// handle adds an operation to the table. Each topic's file calls it from init.
func handle[P, U, R any](op protocol.Op[P, U, R], run func(*Engine, context.Context, call[P, U]) (R, error)) {
	operations[string(op)] = func(ctx context.Context, e *Engine, params []byte, data Data, progress func([]byte)) (reply Reply, err error) {
		c := call[P, U]{Data: data, Attach: func(data []byte) { reply.Data = data }}
		if err := decode(params, &c.Params); err != nil {
			return reply, err
		}
		c.Report = func(update U) {
			// A report that has no JSON form, such as one with a NaN, is not worth failing for.
			if text, err := json.Marshal(update); err == nil && progress != nil {
				progress(text)
			}
			_ = ctx.Err()
		}
		result, err := run(e, ctx, c)
		if err == nil {
			reply.Result, err = json.Marshal(result)
		}
		return reply, err
	}
}

// decode reads parameters strictly. They may be a programmer's, by way of the
// ES module, and a misspelt option must not pass for its default.
func decode(params []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(params))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:]
		return fmt.Errorf("the option %q can't be %s: give a value of the type %s", field, wrong.Value, wrong.Type.Kind())
	}
	if err != nil {
		return fmt.Errorf("the options can't be used (%w): check their names against the declarations", err)
	}
	return nil
}

// ask runs an operation on another engine.
func ask[P, U, R any](ctx context.Context, peer Peer, op protocol.Op[P, U, R], params P, data Data, report func(U)) (result R, _ []byte, err error) {
	text, err := json.Marshal(params)
	if err != nil {
		return result, nil, err
	}
	reply, err := peer.Do(ctx, string(op), text, data, func(text []byte) {
		var update U
		if report != nil && json.Unmarshal(text, &update) == nil {
			report(update)
		}
	})
	if err == nil {
		err = json.Unmarshal(reply.Result, &result)
	}
	return result, reply.Data, err
}

// state returns the engine's one value of a topic's own type, zero at first.
// The topic guards it against operations that overlap.
func state[T any](e *Engine) *T {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, s := range e.states {
		if found, ok := s.(*T); ok {
			return found
		}
	}
	fresh := new(T)
	e.states = append(e.states, fresh)
	return fresh
}
