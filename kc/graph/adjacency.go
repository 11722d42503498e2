package graph

import (
	"errors"
	"fmt"
	"math"
)

// FromAdjacency returns the graph, without loops, whose [Graph.Adjacency] is the
// given arrays: a symmetric matrix in compressed sparse rows. It keeps them, and
// reads each once, in order, so it is several times quicker than [FromArrays].
func FromAdjacency(offsets, targets []int32, weights []float64) (*Graph, error) {
	n := len(offsets) - 1
	if n < 0 || offsets[0] != 0 || int(offsets[n]) != len(targets) || weights != nil && len(weights) != len(targets) {
		return nil, errors.New("the adjacency's arrays do not fit: offsets must run from 0 to the number of targets, and each target have a weight or none")
	}
	// Each arc adds a hash of its edge, and the arc back takes it off again.
	var unmatched uint64
	for u := range int32(n) {
		if offsets[u] > offsets[u+1] || offsets[u+1] > offsets[n] {
			return nil, fmt.Errorf("the offsets fall after node %d: they must rise to the number of targets", u)
		}
		previous := int32(-1)
		for arc := offsets[u]; arc < offsets[u+1]; arc++ {
			v, weight := targets[arc], 1.0
			if weights != nil {
				weight = weights[arc]
			}
			if v <= previous || v == u || int(v) >= n || !(weight > 0) {
				return nil, fmt.Errorf("node %d has an arc to %d of weight %v: list other nodes, ascending, with positive weights", u, v, weight)
			}
			sign := uint64(int64(u-v)>>31) | 1
			unmatched += sign * scramble(scramble(uint64(min(u, v))<<32|uint64(max(u, v)))+math.Float64bits(weight))
			previous = v
		}
	}
	if unmatched != 0 {
		return nil, errors.New("the adjacency is not symmetric: list each edge at both its ends, with one weight")
	}
	return (&Graph{offsets: offsets, targets: targets, weights: weights}).checkWeights()
}

func scramble(x uint64) uint64 {
	x = (x ^ x>>31) * 0x9e3779b97f4a7c15
	return x ^ x>>29
}
