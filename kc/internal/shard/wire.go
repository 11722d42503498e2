package shard

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/message"
)

// A reply is, for each outcome, two float64 and a byte.
const outcomeSize = 8 + 8 + 1

var (
	order      = binary.LittleEndian
	errGarbled = errors.New("a message about stored trees is garbled: both ends must run the same release")
)

// encode writes a message of the kind, the small fields as JSON, Nodes, Chosen, and the graph if there is one.
func (p *part) encode() ([]byte, error) {
	fields, err := json.Marshal(p)
	var g []byte
	if err == nil && p.Graph != nil {
		g, err = p.Graph.MarshalBinary()
	}
	return message.Build(byte(p.Kind), func(w *message.Writer) {
		w.Bytes(fields)
		w.Ints(p.Nodes)
		w.Ints(p.Chosen)
		w.Bytes(g)
	}), err
}

func decode(data []byte) (*part, error) {
	if len(data) == 0 {
		return nil, errGarbled
	}
	r := message.NewReader(data[1:])
	fields, nodes, chosen, g := r.Bytes(), r.Ints(), r.Ints(), r.Bytes()
	p := &part{Request: Request{Kind: Kind(data[0]), Nodes: nodes, Chosen: chosen}}
	if r.Failed() || json.Unmarshal(fields, p) != nil || p.Kind > BSM || p.Stride < 1 || p.Trees > MostTrees {
		return nil, errGarbled
	}
	if p.Kind != Load {
		return p, nil
	}
	p.Graph = new(graph.Graph)
	return p, p.Graph.UnmarshalBinary(g)
}

// remote is the near end of a shard that runs elsewhere.
type remote struct {
	far      kc.Remote
	outcomes []Outcome
}

func (r *remote) do(ctx context.Context, p *part) ([]Outcome, error) {
	request, err := p.encode()
	if err != nil {
		return nil, err
	}
	reply, err := r.far.Call(ctx, request)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrLost, err)
	}
	r.outcomes = r.outcomes[:0]
	for ; len(reply) >= outcomeSize; reply = reply[outcomeSize:] {
		value, factor := math.Float64frombits(order.Uint64(reply)), math.Float64frombits(order.Uint64(reply[8:]))
		r.outcomes = append(r.outcomes, Outcome{value, factor, reply[16] == 1})
	}
	return r.outcomes, nil
}

// close has no one to tell of a failure: the shard is given up either way.
func (r *remote) close() { _ = r.far.Close() }

// Server is the far end of a shard.
type Server struct{ store store }

// Call answers one request.
func (s *Server) Call(ctx context.Context, request []byte) (reply []byte, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			reply, err = nil, fmt.Errorf("%w (%v)", errGarbled, failure)
		}
	}()
	p, err := decode(request)
	if err != nil {
		return nil, err
	}
	if p.Kind != Load && s.store.editor == nil {
		return nil, errGarbled
	}
	outcomes, err := s.store.do(ctx, p)
	reply = make([]byte, 0, outcomeSize*len(outcomes))
	for _, o := range outcomes {
		reply = append(order.AppendUint64(order.AppendUint64(reply, math.Float64bits(o.Value)), math.Float64bits(o.Factor)), 0)
		if o.Moved {
			reply[len(reply)-1] = 1
		}
	}
	return reply, err
}

// Close lets go of the trees.
func (s *Server) Close() error {
	s.store = store{}
	return nil
}
