package kc

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/digits"
)

// fewSteps is how often a crossing must be seen before the data's interval can be trusted.
const fewSteps = 10

// boundByData gives a result the interval of the delta method, on log κ. Var κ is the sum over the arcs of slope²/count.
// Counts at a lag overlap, so they are taken at their least worth: a lag's share.
func (s *Study) boundByData(ctx context.Context, r *Result, o Options) {
	lag := float64(o.Lag)
	if o.Lag > 1 {
		r.Notes = append(r.Notes, fmt.Sprintf("κ is in units of %d steps. In the file's steps it is %s.", o.Lag, digits.Significant(lag*r.Kemeny, 7)))
	}
	arcs, err := s.Removals(ctx, Options{Seed: o.Seed, Workers: o.Workers, Memory: o.Memory, Remote: o.Remote})
	if err == nil && !arcs.Arcs {
		err = ErrDirected
	}
	if err != nil {
		r.Notes = append(r.Notes, "There is no interval for the data: "+err.Error()+".")
		return
	}
	var total, seldom, variance, rare, rareSlopes, worstSlope float64
	byState, worst := map[int32]float64{}, -1
	for i, a := range arcs.Edges {
		slope := arcs.Slopes[i]
		term := slope * slope * lag / a.Weight
		variance, byState[a.U] = variance+term, byState[a.U]+term
		if total += a.Weight; a.Weight < fewSteps*lag {
			seldom += a.Weight
			rare, rareSlopes = rare+term, rareSlopes+min(slope, 0)
			if worst < 0 || math.Abs(slope) > worstSlope {
				worst, worstSlope = i, math.Abs(slope)
			}
		}
	}
	reach := math.Exp(math.Hypot(math.Sqrt2*math.Erfinv(o.Confidence)*math.Sqrt(variance), r.High-r.Kemeny) / r.Kemeny)
	r.DataLow, r.DataHigh = r.Kemeny/reach, min(r.Kemeny*reach, math.MaxFloat64)
	// Many rare arcs may make one crossing. Their slopes' sum, squared, over their variance is how often that was seen.
	if worst >= 0 && (worstSlope >= 0.02*r.Kemeny || -rareSlopes >= 0.1*r.Kemeny && rareSlopes*rareSlopes < 2*fewSteps*rare) {
		a := arcs.Edges[worst]
		r.Notes = append(r.Notes, fmt.Sprintf("The data's interval may be too narrow: κ depends on steps that were seldom seen, such as that from %q to %q, with a count of %s. It takes %d or more.",
			s.Name(a.U), s.Name(a.V), digits.Significant(a.Weight, 4), fewSteps*o.Lag))
	} else if seldom > 0.25*total {
		r.Notes = append(r.Notes, "The data's interval may be too narrow: so few steps were seen that others may be missing.")
	}
	if variance > 1e-20*r.Kemeny*r.Kemeny {
		r.Notes = append(r.Notes, "More data would help most from "+s.largestShares(byState, variance)+" of the variance.")
	}
}

// largestShares names the few states that have most of a total.
func (s *Study) largestShares(byState map[int32]float64, total float64) string {
	var names []string
	var sum float64
	for _, u := range slices.SortedFunc(maps.Keys(byState), func(a, b int32) int { return cmp.Or(cmp.Compare(byState[b], byState[a]), cmp.Compare(a, b)) }) {
		if len(names) < min(3, max(len(byState)/2, 1)) && sum < 0.7*total {
			names, sum = append(names, fmt.Sprintf("%q", s.Name(u))), sum+byState[u]
		}
	}
	last, share := len(names)-1, digits.Percent(sum/total, 2)
	if last == 0 {
		return "the state " + names[0] + ", which gives " + share
	}
	return "the states " + strings.Join(names[:last], ", ") + " and " + names[last] + ", which give " + share
}
