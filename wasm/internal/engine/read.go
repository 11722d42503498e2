package engine

import (
	"context"
	"errors"
	"github.com/twoforest/twoforest/internal/pending/graphio"
	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/graph"
)

func (e *Engine) readGraph(ctx context.Context, c call[protocol.LoadParams, protocol.Progress]) (*graph.Graph, graphio.Report, error) {
	return nil, graphio.Report{}, errors.New("x")
}
