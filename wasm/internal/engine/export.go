package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"math"

	"github.com/twoforest/twoforest/internal/shell/arcfile"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

var networkFiles = newReader("read.network", func(ctx context.Context, in io.Reader, name string, o graphio.Options) (portable, graphio.Report, error) {
	network, report, err := graphio.ReadNetwork(ctx, in, name, o)
	return portable{network}, report, err
})

// network returns the loaded graph with all else that its file says, by reading that again.
func (e *Engine) network(ctx context.Context, l *loaded) (*graphio.Network, error) {
	source := l.source
	if source.Generator != nil {
		return &graphio.Network{Graph: l.Walk().Graph}, nil
	}
	// A network is a graph, whatever else the file can be read as.
	source.Options.Directed, source.Options.Chain, source.Options.Rates = false, false, false
	read, _, err := networkFiles.read(ctx, e, source.Name, source.Options, l.data, nil)
	return read.Network, err
}

// export writes the loaded walk after any edits. A graph has all else that its file says.
func (e *Engine) export(ctx context.Context, w kc.Walk, format string) ([]byte, error) {
	l, err := e.loaded()
	if err != nil {
		return nil, err
	}
	var network *graphio.Network
	if w.Graph == nil {
		network, err = arcfile.Of(w.Chain)
	} else if network, err = e.network(ctx, l); err == nil {
		network = network.Edited(w.Graph)
	}
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = network.Write(&out, format)
	return out.Bytes(), err
}

// portable is a network that can go from one worker to another.
type portable struct{ *graphio.Network }

// networkJSON has the coordinates as bits, since JSON has no NaN.
type networkJSON struct {
	graphio.Network
	Graph []byte
	X, Y  []uint64
}

func (p portable) MarshalJSON() ([]byte, error) {
	g, err := p.Graph.MarshalBinary()
	if err != nil {
		return nil, err
	}
	return json.Marshal(networkJSON{*p.Network, g, convert(p.X, math.Float64bits), convert(p.Y, math.Float64bits)})
}

func (p *portable) UnmarshalJSON(data []byte) error {
	var n networkJSON
	if err := json.Unmarshal(data, &n); err != nil {
		return err
	}
	p.Network = &n.Network
	p.Graph, p.X, p.Y = new(graph.Graph), convert(n.X, math.Float64frombits), convert(n.Y, math.Float64frombits)
	return p.Graph.UnmarshalBinary(n.Graph)
}

func convert[A, B any](values []A, f func(A) B) (converted []B) {
	for _, value := range values {
		converted = append(converted, f(value))
	}
	return converted
}
