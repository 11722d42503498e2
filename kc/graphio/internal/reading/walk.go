package reading

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// Walk is [Reading.Graph], but gives a chain if the options or the file's sums call for one. It
// gives the graph too if the file was not asked to be a chain, and both have the same walk.
func (r *Reading) Walk(read Reader) (*graph.Graph, *chain.Chain, error) {
	list, err := r.gather(read)
	if err != nil {
		return nil, nil, err
	}
	e, asked := &r.Edges, r.Options.Kind()
	found := r.guessChain(list)
	if o := r.Options; o.Counts || o.Sequence {
		r.Report.Lag = max(o.Lag, 1)
	}
	switch {
	case asked == "" && found.kind == "":
		g, err := r.build(list)
		return g, nil, err
	case asked == chain.Directed:
		c, err := r.buildDirected(list)
		return nil, c, err
	case e.TwoMode:
		return nil, nil, fault.At(0, "the matrix's rows and columns are not the same states, as a chain's must be").
			Use("Make it square, with the same labels on both; or read it as a graph, with %s", remedy.Set("undirected", true))
	}
	entries := e.entries(e.withChances(list))
	if asked != "" {
		// The options settle the kind, but the sums still tell whether rows or columns are the sources.
		found = r.judge(entries)
		if found.kind != asked || found.slip >= 0 {
			found = guess{kind: asked, slip: -1}
		}
	}
	if r.Options.Counts && found.want == 1 {
		return nil, nil, fault.At(0, "the entries sum to 1, so they are chances, and not counts").Use("Give the numbers of steps that were seen, or use %s", remedy.Set("chain", true))
	}
	if r.Report.Lag > 0 { // Counts may sum to anything, by chance.
		found = guess{kind: asked, slip: -1}
	}
	c, err := r.buildChain(entries, found)
	if err != nil || asked != "" || !r.isGraphToo(list, found) {
		return nil, c, err
	}
	report := r.Report
	g, err := r.build(list)
	r.Report = report
	return g, c, err
}

// isGraphToo reports whether a chain is just the walk on the file's undirected graph: its
// matrix is symmetric, with nothing on the diagonal.
func (r *Reading) isGraphToo(list edgeArrays, found guess) bool {
	e := &r.Edges
	return found.kind == chain.Steps && found.slip < 0 && found.reason == "" && e.Chances.size == 0 && list.count(func(u, v int32) bool { return u == v }) == 0 && (e.Undirected || list.mirrored())
}

// withMirrors adds the way back along each edge that the file says is undirected.
func (r *Reading) withMirrors(list edgeArrays) edgeArrays {
	e := &r.Edges
	if !e.Undirected && len(e.turns) == 0 {
		return list
	}
	directed := e.directions(len(list.from))
	if !e.Distinct && list.mirrored() && (e.Undirected || !slices.Contains(directed, true)) {
		return list
	}
	both := edgeArrays{slices.Clone(list.from), slices.Clone(list.to), slices.Clone(list.weights)}
	for i, u := range list.from {
		if v := list.to[i]; u != v && (e.Undirected || !directed[i]) {
			both.from, both.to = append(both.from, v), append(both.to, u)
			if list.weights != nil {
				both.weights = append(both.weights, list.weights[i])
			}
		}
	}
	if added := len(both.from) - len(list.from); added > 0 {
		r.Note("Took %s for an arc each way.", fault.Count(added, "undirected edge"))
	}
	return both
}

func (r *Reading) buildDirected(list edgeArrays) (*chain.Chain, error) {
	r.Edges.Undirected = r.Edges.Undirected || r.Edges.TwoMode
	r.Edges.Loops = list.count(func(u, v int32) bool { return u == v })
	r.offerChain(list)
	list = r.withMirrors(list)
	if r.Edges.Loops > 0 && !r.Options.Loops {
		list.keep(func(u, v int32) bool { return u != v })
		r.noteLoops(r.Edges.Loops)
	}
	c, err := r.finishChain(chain.Directed, list)
	if err == nil {
		r.offerAmounts(c.States(), c.Arcs()/2)
	}
	if err == nil && len(list.from) > c.Arcs() {
		r.Note("Merged %s of the same arc.", fault.Count(len(list.from)-c.Arcs(), "repeat"))
	}
	return c, err
}

func (r *Reading) buildChain(entries edgeArrays, found guess) (*chain.Chain, error) {
	e, line := &r.Edges, map[bool]string{false: "row", true: "column"}[found.byColumns]
	if found.slip >= 0 && found.sum != 0 {
		return nil, fault.At(0, "this looks like a Markov chain, but the %s of %s sums to %s and not to %v", line, fault.Quote(e.names()[found.slip]), digits.Significant(found.sum, 6), found.want).
			Settle("Mend it; or take it as it is with %s, or read the file as a graph with %s", remedy.Set(string(found.kind), true), remedy.Set("undirected", true))
	}
	for _, d := range e.diagonal {
		if found.kind == chain.Steps && (!(d.value >= 0) || math.IsInf(d.value, 0)) {
			return nil, fault.At(d.line, "the entry from %s to itself is not a probability or a count", fault.Quote(e.names()[d.state])).Use("Mend it; if the entries are rates, use %s", remedy.Set("rates", true))
		}
	}
	entries = r.withMirrors(entries)
	if found.byColumns {
		entries.from, entries.to = entries.to, entries.from
	}
	if found.kind == chain.Rates {
		entries = edgeArrays{slices.Clone(entries.from), slices.Clone(entries.to), slices.Clone(entries.weights)}
		entries.keep(func(u, v int32) bool { return u != v })
	}
	if found.kind == chain.Steps {
		entries = r.withEnds(entries, line)
	}
	c, err := r.finishChain(found.kind, entries)
	if e.Chances.size > 0 { // Those numbers have been used after all.
		r.Report.Notes = slices.DeleteFunc(r.Report.Notes, func(note remedy.Text) bool { return strings.HasPrefix(note.String(), unusedNumbers) })
	}
	if r.Options.Kind() == "" {
		what := map[chain.Kind]string{chain.Steps: "a Markov chain", chain.Rates: "the rates of a Markov chain in continuous time"}[found.kind]
		reason := cmp.Or(found.reason, fmt.Sprintf("each %s sums to %v", line, found.want))
		r.Note("Read the file as %s, because %s. If it is no chain, but the weights of a graph, use %s.", what, reason, remedy.Set("undirected", true))
	} else if found.byColumns {
		r.Note("Each column sums to %v, so a column says where its state leads.", found.want)
	}
	if found.rounded > 0 && found.kind == chain.Steps {
		r.Note("Scaled %s whose sum is off by rounding.", fault.Count(found.rounded, line))
	}
	return c, err
}

// withEnds lets each state that leads nowhere stay where it is.
func (r *Reading) withEnds(entries edgeArrays, line string) edgeArrays {
	leads := make([]bool, len(r.Edges.Names.List))
	for i, u := range entries.from {
		leads[u] = leads[u] || entries.weights[i] > 0
	}
	first := slices.Index(leads, false)
	if first < 0 {
		return entries
	}
	ended := edgeArrays{slices.Clone(entries.from), slices.Clone(entries.to), slices.Clone(entries.weights)}
	for u, found := range leads {
		if !found {
			ended.add(int32(u), int32(u), 1)
		}
	}
	r.Note("Took %s for absorbing, from that of %s on.", fault.Count(len(ended.from)-len(entries.from), "empty "+line), fault.Quote(r.Edges.names()[first]))
	return ended
}

func (r *Reading) finishChain(kind chain.Kind, list edgeArrays) (*chain.Chain, error) {
	c, err := chain.New(kind, len(r.Edges.Names.List), list.from, list.to, list.weights)
	if err != nil {
		return nil, fault.At(0, "%v", err).Fix("Mend the file")
	}
	r.Report.Kind, r.Report.Nodes, r.Report.Edges, r.Report.Weighted = kind, c.States(), c.Arcs(), list.weights != nil
	return c.WithNames(r.Edges.names())
}
