package dense

import (
	"math/rand/v2"
	"testing"
)

// integers are exact in any order of summation.
func integers(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(random.IntN(199) - 99)
	}
	return x
}

func TestKernelsMatchPlainLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for length := 1; length < 20; length++ {
		for vectors := 1; vectors < 10; vectors++ {
			a, b := integers(random, Lanes*length), integers(random, vectors*length)
			bundle, pairs, out := make(Bundle, length), make(Pair, (vectors+1)/2*length), make(Bundle, vectors, vectors+1)
			Pack(bundle, a, Lanes, length, length, 1)
			Pack(pairs, b, vectors, length, 1, vectors)
			Multiply(out, bundle, pairs)
			for i := range Lanes {
				x, combination := a[i*length:][:length], make([]float64, vectors)
				AddCombination(combination, x, b, vectors)
				for j := range vectors {
					var want float64
					y := make([]float64, length)
					for k := range y {
						y[k] = b[j+k*vectors]
						want += x[k] * y[k]
					}
					if out[j][i] != want || combination[j] != want || Dot(x, y) != want {
						t.Fatalf("%d vectors of %d: %v, %v and %v, want %v", vectors, length, out[j][i], combination[j], Dot(x, y), want)
					}
				}
			}
		}
	}
}
