package engine

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"math"

	"github.com/twoforest/twoforest/internal/shell/arcfile"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

var networkFiles = newReader("read.network", func(ctx context.Context, in io.Reader, name string, o graphio.Options) (portable, graphio.Report, error) {
	network, report, err := graphio.ReadNetwork(ctx, in, name, o)
	return portable{network}, report, err
})

func init() { handle(protocol.Write, (*Engine).write) }

// file returns the loaded walk with all else that its file says, by reading that again.
func (e *Engine) file(ctx context.Context, o *origin) (*graphio.Network, error) {
	return o.file.get(ctx, func() (network *graphio.Network, err error) {
		read := func() (*graphio.Network, error) {
			options := o.source.Options
			options.Directed, options.Chain, options.Rates = false, false, false // A network is a graph, whatever else the file can be read as.
			found, report, err := networkFiles.read(ctx, e, o.source.Name, options, o.data, nil)
			o.nodeNotes = arcfile.NodeNotes(report)
			return found.Network, err
		}
		switch w := o.original.Walk(); {
		case o.source.Generator != nil:
			network = &graphio.Network{Graph: w.Graph}
		case w.Chain != nil:
			network, err = arcfile.Read(w.Chain, read)
		default:
			network, err = read()
		}
		if err = cmp.Or(ctx.Err(), err); err != nil || o.nodes == nil {
			return network, err
		}
		network, report, err := network.WithNodes(ctx, stream(o.nodes), o.source.Nodes.Name, graphio.Options{})
		o.nodeNotes = report.Notes
		return network, err
	})
}

// editedFile has a link for each edge or arc of a version, with what the file says of it.
func (e *Engine) editedFile(ctx context.Context, l *loaded) (*graphio.Network, error) {
	file, err := e.file(ctx, l.origin)
	switch {
	case err != nil:
		return nil, err
	case l.whole.Graph != nil:
		return file.Edited(l.whole.Graph), nil
	}
	return arcfile.Edited(file, l.whole.Chain)
}

func (e *Engine) write(ctx context.Context, c call[protocol.WriteParams, protocol.None]) (protocol.None, error) {
	l, err := e.loaded(ctx)
	if err != nil {
		return protocol.None{}, err
	}
	network, err := e.editedFile(ctx, l)
	if err != nil {
		return protocol.None{}, err
	}
	var out bytes.Buffer
	err = network.Write(&out, c.Params.Format)
	c.Attach(out.Bytes())
	return protocol.None{}, err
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
