package suggest

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/nearest"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// Allowed says which pairs may be joined, as kc.Search does.
type Allowed struct {
	Candidates [][2]string
	Within     float64
	X, Y       []float64
	Geographic bool
}

// pairs are those that are [Allowed], in the numbers of the largest component.
type pairs struct {
	nodes    int
	directed bool
	listed   []graph.Edge // nil unless the user named them

	points []point // nil without coordinates
	reach  float64 // the greatest straight distance between points, or 0 for any
	round  bool    // the points lie on the earth

	// With a reach, the nodes that have coordinates are sorted by their first, so that
	// those near any one are in a run.
	along  []int32
	sorted []point
}

type point [3]float64

func (p point) squareTo(q point) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// earthRadius is the mean one, in metres.
const earthRadius = 6_371_008.8

// Whole is the graph or the chain that was given.
type Whole interface {
	Name(int32) string
	Weight(u, v int32) float64
}

// newPairs takes the number of g's nodes, and those of its largest component. It notes the candidates that it leaves out.
func newPairs(g Whole, count int, nodes []int32, directed bool, s Allowed) (p *pairs, notes []string, err error) {
	p = &pairs{nodes: len(nodes), directed: directed, reach: s.Within, round: s.Geographic}
	if s.X != nil {
		p.place(nodes, s)
	}
	if s.Candidates != nil {
		notes, err = p.name(g, count, nodes, s.Candidates)
		return p, notes, err
	}
	if unplaced := len(nodes) - len(p.along); p.reach > 0 && unplaced > 0 {
		notes = append(notes, fmt.Sprintf("The search left out %s with no coordinates.", digits.Counted(unplaced, "node")))
	}
	return p, notes, nil
}

func (p *pairs) place(nodes []int32, s Allowed) {
	firsts := make([]float64, len(nodes))
	for i, u := range nodes {
		at := point{s.X[u], s.Y[u]}
		if p.round {
			sinX, cosX := math.Sincos(at[0] * (math.Pi / 180))
			sinY, cosY := math.Sincos(at[1] * (math.Pi / 180))
			at = point{earthRadius * sinY, earthRadius * cosY * cosX, earthRadius * cosY * sinX}
		}
		p.points, firsts[i] = append(p.points, at), at[0]
		if math.IsNaN(at.squareTo(at)) {
			firsts[i] = math.NaN()
		}
	}
	if p.round {
		p.reach = 2 * earthRadius * math.Sin(min(p.reach/(2*earthRadius), math.Pi/2))
	}
	for _, u := range rank.Ascending(firsts) {
		if !math.IsNaN(firsts[u]) {
			p.along, p.sorted = append(p.along, u), append(p.sorted, p.points[u])
		}
	}
}

func (p *pairs) name(g Whole, count int, nodes []int32, candidates [][2]string) (notes []string, err error) {
	if len(candidates) == 0 {
		return nil, errors.New("the list of candidates is empty: name some pairs of nodes, or give no list")
	}
	numbers := component.Numbers(count, g.Name)
	p.listed = []graph.Edge{}
	unfit := 0
	for i, names := range candidates {
		for _, name := range names {
			if _, known := numbers[name]; !known {
				return nil, fmt.Errorf("candidate %d: %q is not a node of the graph: %s", i+1, name, nearest.Hint(name, count, g.Name))
			}
		}
		from, to := numbers[names[0]], numbers[names[1]]
		if !p.directed {
			from, to = min(from, to), max(from, to)
		}
		u, hasU := slices.BinarySearch(nodes, from)
		v, hasV := slices.BinarySearch(nodes, to)
		if !hasU || !hasV || u == v || g.Weight(from, to) > 0 || !p.near(int32(u), int32(v)) {
			unfit++
			continue
		}
		p.listed = append(p.listed, graph.Edge{U: int32(u), V: int32(v)})
	}
	slices.SortFunc(p.listed, byEnds)
	p.listed = slices.Compact(p.listed)
	if unfit > 0 {
		notes = append(notes, fmt.Sprintf("The search left out %d of %s, for being joined already, too far apart, or not two nodes of the largest component.", unfit, digits.Counted(len(candidates), "candidate")))
	}
	return notes, nil
}

func byEnds(a, b graph.Edge) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V)) }

func (p *pairs) near(u, v int32) bool {
	return p.reach == 0 || p.points[u].squareTo(p.points[v]) <= p.reach*p.reach
}

// distance returns that between two nodes, along the earth if they are on it, or 0 if it is unknown.
func (p *pairs) distance(u, v int32) float64 {
	if p.points == nil {
		return 0
	}
	straight := math.Sqrt(p.points[u].squareTo(p.points[v]))
	switch {
	case math.IsNaN(straight):
		return 0
	case p.round:
		return sampling.Portable(2 * earthRadius * math.Asin(min(straight/(2*earthRadius), 1)))
	}
	return straight
}

// partners yields the other nodes that are near enough to u, and adds to looked how many it tests.
func (p *pairs) partners(u int32, looked *float64) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if p.reach == 0 {
			for v := range int32(p.nodes) {
				if v != u && !yield(v) {
					return
				}
			}
			return
		}
		at := p.points[u]
		first := sort.Search(len(p.sorted), func(i int) bool { return p.sorted[i][0] >= at[0]-p.reach })
		for i := first; i < len(p.sorted) && p.sorted[i][0] <= at[0]+p.reach; i++ {
			*looked++
			if p.sorted[i].squareTo(at) <= p.reach*p.reach && p.along[i] != u && !yield(p.along[i]) {
				return
			}
		}
	}
}

// list returns every allowed pair that g does not join. It gives up if there are more than most,
// or if a large graph would take long to tell.
func (p *pairs) list(g *graph.Graph, most int) (found []graph.Edge, all bool) {
	if p.listed != nil {
		found = slices.DeleteFunc(slices.Clone(p.listed), func(e graph.Edge) bool { return g.Weight(e.U, e.V) > 0 })
		return found, len(found) <= most
	}
	const mostLooked = 1e7
	var looked float64
	for u := range int32(p.nodes) {
		for v := range p.partners(u, &looked) {
			looked++
			if u < v && g.Weight(u, v) == 0 {
				found = append(found, graph.Edge{U: u, V: v})
			}
		}
		if len(found) > most || looked > mostLooked {
			return nil, false
		}
	}
	slices.SortFunc(found, byEnds)
	return found, true
}
