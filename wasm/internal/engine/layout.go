package engine

import (
	"context"
	"encoding/binary"
	"errors"

	"github.com/twoforest/twoforest/internal/draw/layout"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// arrangeHere is the part of [protocol.Layout] that a worker of its own does.
const arrangeHere protocol.Op[protocol.LayoutParams, protocol.Progress, protocol.None] = "layout.here"

func init() {
	handle(protocol.Layout, (*Engine).layout)
	handle(arrangeHere, func(_ *Engine, ctx context.Context, c call[protocol.LayoutParams, protocol.Progress]) (protocol.None, error) {
		return placeSent(c, func(g *graph.Graph) ([]float32, error) { return arrange(ctx, g, c.Params.Start, c.Report) })
	})
}

// sentGraph reads a graph that came with a call, in its binary form.
func sentGraph(sent Data) (*graph.Graph, error) {
	data, err := contents(sent)
	g := new(graph.Graph)
	return g, errors.Join(err, g.UnmarshalBinary(data))
}

// placeSent answers a call with places for the graph that came with it.
func placeSent(c call[protocol.LayoutParams, protocol.Progress], place func(*graph.Graph) ([]float32, error)) (protocol.None, error) {
	g, err := sentGraph(c.Data)
	if err != nil {
		return protocol.None{}, err
	}
	places, err := place(g)
	if err != nil {
		return protocol.None{}, err
	}
	data, err := binary.Append(nil, binary.LittleEndian, places)
	c.Attach(data)
	return protocol.None{}, err
}

func (e *Engine) layout(ctx context.Context, c call[protocol.LayoutParams, protocol.Progress]) (protocol.None, error) {
	return placeSent(c, func(g *graph.Graph) ([]float32, error) {
		if c.Params.Own {
			return e.arrange(ctx, g, c.Params.Start, c.Report)
		}
		return e.sharedPlaces(ctx, g, c.Report)
	})
}

func arrange(ctx context.Context, g *graph.Graph, start []float32, report func(protocol.Progress)) ([]float32, error) {
	if len(start) == 2*g.Nodes() {
		return layout.Relax(ctx, g, start)
	}
	tell := paced(report)
	return layout.Arrange(ctx, g, func(fraction float64) { tell(kc.Progress{Phase: "laying out", Fraction: fraction}) })
}

// arrange hands any but a small graph to a worker of its own, so that no answer waits for a drawing.
func (e *Engine) arrange(ctx context.Context, g *graph.Graph, start []float32, report func(protocol.Progress)) ([]float32, error) {
	const small = 1500
	if g.Nodes()+g.Edges() <= small {
		return arrange(ctx, g, start, report)
	}
	report(protocol.Progress{Phase: "laying out", Fraction: -1})
	data, err := g.MarshalBinary()
	if err != nil {
		return nil, err
	}
	worker := e.machine.Spawn(false)
	defer worker.Close()
	if _, data, err = ask(ctx, worker, arrangeHere, protocol.LayoutParams{Start: start}, Bytes(data), report); err != nil {
		return nil, survivable(err)
	}
	places := make([]float32, 2*g.Nodes())
	_, err = binary.Decode(data, binary.LittleEndian, places)
	return places, err
}

// sharedPlaces puts the nodes of g where the one layout of the loaded graph has their namesakes.
func (e *Engine) sharedPlaces(ctx context.Context, g *graph.Graph, report func(protocol.Progress)) ([]float32, error) {
	o, err := e.origin()
	if err != nil {
		return nil, err
	}
	whole, err := o.original.drawn()
	if err != nil {
		return nil, err
	}
	all, err := o.places.get(ctx, func() ([]float32, error) {
		file, err := e.file(ctx, o)
		if err != nil {
			return nil, err
		}
		if places, _ := layout.Project(file.Graph, file.X, file.Y, file.Geographic); places != nil {
			places, _ = layout.Carry(file.Graph, places, whole)
			return places, nil
		}
		return e.arrange(ctx, whole, nil, report)
	})
	if err != nil {
		return nil, err
	}
	places, _ := layout.Carry(whole, all, g)
	return places, nil
}
