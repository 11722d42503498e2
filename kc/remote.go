package kc

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"sync"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/probe"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// Remote is a sampler that runs elsewhere, such as in a Web Worker. It carries
// bytes to the [Serve] at the far end, and its replies back. The bytes are
// private to one release, which both ends must run.
//
// Calls come one at a time. Call must not change the request, and should return
// soon after ctx ends. Close always follows, and should then stop the far end
// even in the middle of a call.
type Remote interface {
	Call(ctx context.Context, request []byte) (reply []byte, err error)
	Close() error
}

// The first request is requestJob and a message with the job's JSON and its arrays; or requestChain or
// requestGraph, with a system and a plan for probes. Each later one is requestValues, the first index as a uint64 and a
// count as a uint32; its reply has three words for each value. That of requestTerms has those and the sum of each arc's terms, as a message.
const (
	requestJob    = 'J'
	requestChain  = 'C'
	requestGraph  = 'G'
	requestValues = 'V'
	requestTerms  = 'T'

	valuesRequestSize = 1 + 8 + 4
	valueSize         = 3 * 8
	mostValues        = 1 << 20
)

var wire = binary.LittleEndian

// remoteStarter returns a function that starts a Remote and sends it the job.
func remoteStarter(start func(context.Context) (Remote, error), encode func() ([]byte, error)) func(context.Context) (sampling.Worker, error) {
	encode = sync.OnceValues(encode)
	return func(ctx context.Context) (sampling.Worker, error) {
		remote, err := start(ctx)
		if err != nil {
			return nil, err
		}
		request, err := encode()
		if err == nil {
			_, err = remote.Call(ctx, request)
		}
		if err != nil {
			_ = remote.Close() // The first error is the one to tell.
			return nil, err
		}
		return remoteWorker{remote}, nil
	}
}

func (j *job) encode() ([]byte, error) {
	header, err := json.Marshal(j)
	if err != nil {
		return nil, err
	}
	var whole []byte
	if j.graph != nil {
		whole, err = j.graph.MarshalBinary()
	}
	return message.Build(requestJob, func(m *message.Writer) {
		m.Bytes(header)
		if j.core != nil {
			j.core.Write(m)
			j.deflation.Write(m)
		} else {
			m.Bytes(whole)
		}
	}), err
}

func decodeJob(data []byte) (j *job, err error) {
	j, m := new(job), message.NewReader(data)
	if json.Unmarshal(m.Bytes(), j) != nil {
		return nil, message.ErrGarbled
	}
	if j.Method.scoresTrees() {
		if j.core, err = core.Read(m); err == nil {
			j.deflation, err = modes.ReadDeflation(m, j.core.Nodes())
		}
		return j, err
	}
	j.graph = new(graph.Graph)
	return j, j.graph.UnmarshalBinary(m.Bytes())
}

type remoteWorker struct{ Remote }

func (w remoteWorker) Fill(ctx context.Context, first int64, values []sampling.Value) error {
	reply, err := w.Call(ctx, askValues(requestValues, first, len(values)))
	if err != nil {
		return err
	}
	return readValues(reply, values)
}

func askValues(kind byte, first int64, count int) []byte {
	return wire.AppendUint32(wire.AppendUint64([]byte{kind}, uint64(first)), uint32(count))
}

func readValues(reply []byte, values []sampling.Value) error {
	if len(reply) != valueSize*len(values) {
		return message.ErrGarbled
	}
	for i := range values {
		words := reply[valueSize*i:]
		values[i] = sampling.Value{
			F:       math.Float64frombits(wire.Uint64(words)),
			Largest: math.Float64frombits(wire.Uint64(words[8:])),
			Steps:   int64(wire.Uint64(words[16:])),
		}
	}
	return nil
}

// Serve returns the far end of a [Remote]. Pass it the bytes of each call.
func Serve() Remote { return new(server) }

type server struct {
	worker sampling.Worker
	terms  *termSampler // the worker's sampler, if the job asks for terms
}

func (s *server) Call(ctx context.Context, request []byte) (reply []byte, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			reply, err = nil, fmt.Errorf("a sampler failed: %v", failure)
		}
	}()
	switch {
	case len(request) > 0 && request[0] == requestJob:
		return nil, s.load(ctx, request[1:])
	case len(request) > 0 && request[0] == requestChain:
		return nil, s.loadProbes(request[1:], markov.ReadSystem)
	case len(request) > 0 && request[0] == requestGraph:
		return nil, s.loadProbes(request[1:], probe.ReadGraph)
	case len(request) != valuesRequestSize || s.worker == nil || wire.Uint32(request[9:]) > mostValues:
	case request[0] == requestValues:
		return fill(ctx, s.worker, request)
	case request[0] == requestTerms && s.terms != nil:
		clear(s.terms.terms)
		values, err := fill(ctx, s.worker, request)
		return message.Build(requestTerms, func(m *message.Writer) {
			m.Bytes(values)
			m.Floats(s.terms.terms)
		}), err
	}
	return nil, message.ErrGarbled
}

func (s *server) load(ctx context.Context, data []byte) error {
	*s = server{}
	j, err := decodeJob(data)
	if err != nil {
		return err
	}
	if j.Terms && j.core != nil {
		s.terms = newTermSampler(j)
		s.worker = sampling.Local(s.terms)
		return nil
	}
	e, found := j.Method.estimator()
	if !found {
		return message.ErrGarbled
	}
	newSampler, err := e.samplers(ctx, j)
	if err == nil {
		s.worker = sampling.Local(newSampler())
	}
	return err
}

func fill(ctx context.Context, worker sampling.Worker, request []byte) ([]byte, error) {
	values := make([]sampling.Value, wire.Uint32(request[9:]))
	if err := worker.Fill(ctx, int64(wire.Uint64(request[1:])), values); err != nil {
		return nil, err
	}
	reply := make([]byte, 0, valueSize*len(values))
	for _, value := range values {
		reply = wire.AppendUint64(reply, math.Float64bits(value.F))
		reply = wire.AppendUint64(reply, math.Float64bits(value.Largest))
		reply = wire.AppendUint64(reply, uint64(value.Steps))
	}
	return reply, nil
}

func (s *server) Close() error {
	*s = server{}
	return nil
}

func (s *server) loadProbes(data []byte, readSystem func(*message.Reader) (probe.System, bool)) error {
	s.worker = nil
	r := message.NewReader(data)
	if system, fits := readSystem(r); fits {
		if plan, fits := probe.ReadPlan(r, system); fits {
			s.worker = sampling.Local(probe.NewProber(system, plan))
			return nil
		}
	}
	return message.ErrGarbled
}
