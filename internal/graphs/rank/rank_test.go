package rank

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestItAgreesWithAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	special := []float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), 1, -1, 5e-324}
	for n := range 200 {
		values, want := make([]float64, n), make([]int32, n)
		for i := range values {
			if values[i], want[i] = random.NormFloat64()*math.Exp(20*random.NormFloat64()), int32(i); i%3 == 0 {
				values[i] = special[random.IntN(len(special))]
			}
		}
		// cmp.Compare puts NaN first, so the greatest first puts it last.
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(values[b], values[a]) })
		if got := Descending(values); !slices.Equal(got, want) {
			t.Fatalf("%v: got %v, want %v", values, got, want)
		}
	}
}
