package shard

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/maintain"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// A request is a header on a line of JSON, which the engine has code for anyway, then Nodes and Chosen, then the graph if there is one.
// A reply is, for each outcome, two float64 and a byte.
type header struct {
	Kind                       Kind
	Keeps                      maintain.Keeps
	Seed                       uint64
	Round                      int64
	Root, Trees, First, Stride int32
	Change                     network.Change
	Nodes, Chosen              uint32 // lengths
}

const outcomeSize = 8 + 8 + 1

var (
	order      = binary.LittleEndian
	errGarbled = errors.New("a message about stored trees is garbled: both ends must run the same release")
)

func (p *part) encode() ([]byte, error) {
	data, err := json.Marshal(header{
		p.Kind, p.Keeps, p.Seed, p.Round, p.Root, p.Trees, p.first, p.stride, p.Change, uint32(len(p.Nodes)), uint32(len(p.Chosen)),
	})
	data = append(data, '\n')
	for _, x := range slices.Concat(p.Nodes, p.Chosen) {
		data = order.AppendUint32(data, uint32(x))
	}
	if err != nil || p.Graph == nil {
		return data, err
	}
	body, err := p.Graph.MarshalBinary()
	return append(data, body...), err
}

func decode(data []byte) (*part, error) {
	var h header
	size := bytes.IndexByte(data, '\n') + 1
	err := json.Unmarshal(data[:size], &h)
	count := int64(h.Nodes) + int64(h.Chosen)
	if err != nil || h.Kind > BSM || h.Stride < 1 || h.Trees > MostTrees || 4*count > int64(len(data)-size) {
		return nil, errGarbled
	}
	numbers := make([]int32, count)
	for i := range numbers {
		numbers[i] = int32(order.Uint32(data[size+4*i:]))
	}
	p := &part{Request{
		Kind: h.Kind, Seed: h.Seed, Round: h.Round, Root: h.Root, Keeps: h.Keeps, Trees: h.Trees,
		Change: h.Change, Nodes: numbers[:h.Nodes], Chosen: numbers[h.Nodes:],
	}, h.First, h.Stride}
	if h.Kind != Load {
		return p, nil
	}
	p.Graph = new(graph.Graph)
	return p, p.Graph.UnmarshalBinary(data[size+4*len(numbers):])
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
