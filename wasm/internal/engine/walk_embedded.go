//go:build embedded

package engine

import (
	"context"

	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// This build has no room for chains. It only recognises them, and the ES module then
// starts over in the full build.
var errChain = &protocol.Error{Code: protocol.Larger, Message: "a chain needs the full engine"}

func (e *Engine) readWalk(ctx context.Context, c call[protocol.LoadParams, protocol.Progress]) (graphio.Walk, graphio.Report, error) {
	if o := c.Params.Options; o.Directed || o.Chain || o.Rates {
		return graphio.Walk{}, graphio.Report{}, errChain
	}
	g, report, err := graphFiles.read(ctx, e, c.Params.Name, c.Params.Options, c.Data, c.Report)
	if report.Suits == chain.Steps || report.Suits == chain.Rates {
		err = errChain
	}
	return graphio.Walk{Graph: g}, report, err
}

func estimateChain(context.Context, *chain.Chain, kc.Options) (kc.Result, error) {
	return kc.Result{}, errChain
}

func describeChain(*chain.Chain, bool) protocol.Graph { return protocol.Graph{} }

func outline(*chain.Chain) (*graph.Graph, error) { return nil, errChain }
