package reading

import (
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Offer puts another meaning beside the one that is taken.
func (r *Reading) Offer(why string, options ...remedy.Text) {
	const most = 3
	advice := remedy.All(options...)[0]
	if !r.Trial && len(r.Report.Offers) < most && !slices.ContainsFunc(r.Report.Offers, func(o Offer) bool { return o.Advice.Words == advice.Words }) {
		r.Report.Offers = append(r.Report.Offers, Offer{why, advice})
	}
}

// Unused is a column or an attribute of numbers that did not give the weights.
type Unused struct {
	Name   string
	Option string // how to ask for it
}

// offerChain looks at a list that still has its loops for a heavy diagonal. That of a table of similarities is all alike.
func (r *Reading) offerChain(list edgeArrays) {
	e, o := &r.Edges, r.Options
	if e.Loops < 2 || 2*e.Loops < len(e.Names.List) || e.TwoMode || o.As == Undirected || o.Loops || !r.WantsWeights() || o.Length != "" || r.Report.Suits != "" {
		return
	}
	stays, moves, arcs := make([]float64, len(e.Names.List)), 0.0, 0
	entries := e.entries(list)
	for i, u := range entries.from {
		if weight := entries.weights[i]; u == entries.to[i] {
			stays[u] += weight
		} else {
			moves, arcs = moves+weight, arcs+1
		}
	}
	var stay float64
	stays = slices.DeleteFunc(stays, func(weight float64) bool { return weight == 0 })
	for _, weight := range stays {
		stay += weight
	}
	share := stay / (stay + moves)
	if len(stays) < 2 || 2*len(stays) < len(e.Names.List) || !(slices.Min(stays) > 0) || slices.Min(stays) == slices.Max(stays) ||
		share < 0.15 || stay/float64(len(stays)) < 1.5*moves/float64(arcs) {
		return
	}
	why := "%s of this matrix lies on its diagonal, as in counts of transitions."
	if !e.Square {
		why = "%s of this list leads from a node to itself, as in counts of transitions."
	}
	r.Offer(fmt.Sprintf(why, digits.Percent(share, 2)), remedy.Set("chain", true))
}

// offerAmounts looks at the numbers that were left unused: for names of rates or amounts, or for any if every pair is joined.
func (r *Reading) offerAmounts(nodes, pairs int) {
	n := float64(nodes)
	complete := n >= 4 && float64(pairs) >= 0.45*n*(n-1)
	for _, column := range r.unused {
		name, weight := fault.Quote(column.Name), remedy.Set("weight", column.Option)
		switch {
		case table.IsRateName(column.Name) && r.Options.As != Undirected:
			r.Offer(name+" is named for rates, as of a chain in continuous time.", remedy.Set("rates", true), weight)
		case complete && (table.IsAmountName(column.Name) || !table.IsMeasureName(column.Name)):
			r.Offer("Nearly every pair has a row, so the graph says little without the numbers in "+name+".", weight)
		case table.IsAmountName(column.Name):
			r.Offer(name+" is named for amounts, which may be the edges' weights.", weight)
		}
		if loops := r.Edges.Loops; (table.IsAmountName(column.Name) || len(r.unused) == 1) && r.Options.As == "" && loops >= 2 && 2*loops >= nodes {
			r.Offer("Most nodes have a row that leads to themselves, as in counts of transitions.", remedy.Set("chain", true), weight)
		}
	}
}
