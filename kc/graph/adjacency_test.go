package graph_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graph"
)

func TestFromAdjacencyUndoesAdjacency(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for round := range 300 {
		g, _ := scattered(t, random, round%2 == 0)
		back, err := graph.FromAdjacency(g.Adjacency())
		want := slices.DeleteFunc(slices.Collect(g.All()), func(e graph.Edge) bool { return e.U == e.V })
		if err != nil || back.Nodes() != g.Nodes() || !slices.Equal(slices.Collect(back.All()), want) {
			t.Fatalf("round %d: %v, want %v", round, err, want)
		}
	}
}

func TestFromAdjacencyRefusesWhatIsNoGraph(t *testing.T) {
	for _, c := range []struct {
		want             string
		offsets, targets []int32
		weights          []float64
	}{
		{"do not fit", nil, nil, nil},
		{"do not fit", []int32{0, 1, 3}, []int32{1, 0}, nil},
		{"do not fit", []int32{0, 1, 2}, []int32{1, 0}, []float64{1}},
		{"offsets fall", []int32{0, 3, 2}, []int32{1, 0}, nil},
		{"arc to 2", []int32{0, 1, 2}, []int32{2, 0}, nil},
		{"arc to -1", []int32{0, 1, 2}, []int32{-1, 0}, nil},
		{"arc to 0", []int32{0, 1, 2}, []int32{0, 1}, nil},
		{"arc to 1", []int32{0, 2, 3, 4}, []int32{2, 1, 0, 0}, nil},
		{"weight NaN", []int32{0, 1, 2}, []int32{1, 0}, []float64{math.NaN(), math.NaN()}},
		{"add up", []int32{0, 1, 2}, []int32{1, 0}, []float64{math.Inf(1), math.Inf(1)}},
		{"symmetric", []int32{0, 1, 2, 3}, []int32{1, 2, 0}, nil},
		{"symmetric", []int32{0, 1, 2}, []int32{1, 0}, []float64{2, 3}},
	} {
		if _, err := graph.FromAdjacency(c.offsets, c.targets, c.weights); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v gives %v", c, err)
		}
	}
}
