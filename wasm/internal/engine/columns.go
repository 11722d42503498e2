//go:build !js

package engine

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// Only the Python package asks for this, so the browser's download is spared it.
func init() { handle(protocol.Columns, (*Engine).columns) }

func (e *Engine) columns(ctx context.Context, c call[protocol.ColumnParams, protocol.Progress]) (table protocol.ColumnTable, err error) {
	l, err := e.loaded(ctx)
	if err != nil {
		return table, err
	}
	p := c.Params
	o, err := question{l, e, c.Report}.rankOptions(p.RankParams)
	if err != nil {
		return table, err
	}
	ask := l.Centrality
	switch {
	case p.Of == protocol.HittingColumn:
		ask = l.Hitting
	case p.Of == protocol.RemovalColumn:
		ask = l.NodeRemovals
	case p.Exact || l.Walk().Graph == nil:
		ask = l.Removals
	}
	s, err := ask(ctx, o)
	if err != nil {
		return table, err
	}
	table = protocol.ColumnTable{Kemeny: s.Kemeny, Exact: s.Exact(), Samples: s.Samples, Notes: s.Notes}
	for u := range int32(sizeOf(l.Walk()).Nodes) {
		table.Names = append(table.Names, l.Name(u))
	}
	var data []byte
	eachColumn(p.Of, s, func(key string, values []float64) {
		table.Keys = append(table.Keys, key)
		data, _ = binary.Append(data, binary.LittleEndian, values) // They are numbers.
	})
	c.Attach(data)
	return table, nil
}

// eachColumn gives the same columns whether or not the scores are sampled.
func eachColumn(of protocol.Question, s kc.Scores, add func(string, []float64)) {
	whole := func(u int32) float64 { return float64(u) }
	or := func(values []float64, otherwise float64) []float64 {
		if values == nil {
			return slices.Repeat([]float64{otherwise}, len(s.Values))
		}
		return values
	}
	bounded := func(key string) {
		add(key, s.Values)
		add("low", s.Low)
		add("high", s.High)
	}
	switch of {
	case protocol.HittingColumn:
		add("node", convert(s.Nodes, whole))
		add("stationary", s.Stationary)
		bounded("hitting")
		return
	case protocol.RemovalColumn:
		add("node", convert(s.Nodes, whole))
		add("delta", s.Values)
	default:
		add("source", convert(s.Edges, func(e graph.Edge) float64 { return whole(e.U) }))
		add("target", convert(s.Edges, func(e graph.Edge) float64 { return whole(e.V) }))
		add("weight", convert(s.Edges, func(e graph.Edge) float64 { return e.Weight }))
		if !s.Arcs {
			bounded("centrality")
		}
		add("delta", or(s.Deltas, math.NaN()))
		add("slope", s.Slopes)
		add("slope_error", or(s.SlopeErrors, 0))
	}
	add("cut_off", convert(s.CutOff, whole))
}
