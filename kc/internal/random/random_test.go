package random

import "testing"

func TestKnownOutput(t *testing.T) {
	// The reference program's output from the state (1, 2).
	source := Source{1, 2}
	for _, want := range []uint64{393217, 669327710093319, 1732421326133921491, 11394790081659126983} {
		if got := source.Uint64(); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}

// Neighbouring seeds and indices must not show in the first numbers of their
// streams. Each of the two bounds is passed by chance once in 10⁶.
func TestStreamsAreUnrelated(t *testing.T) {
	const cells, draws = 16, 100_000
	for name, pair := range map[string]func(i int64) (Source, Source){
		"indices": func(i int64) (Source, Source) { return New(0, 2*i), New(0, 2*i+1) },
		"seeds":   func(i int64) (Source, Source) { return New(uint64(2*i), 0), New(uint64(2*i+1), 0) },
	} {
		var seen [cells * cells]float64
		for i := range int64(draws) {
			a, b := pair(i)
			seen[a.Int32N(cells)*cells+int32(b.Float64()*cells)]++
		}
		var chi2 float64
		for _, count := range seen {
			const want = float64(draws) / (cells * cells)
			chi2 += (count - want) * (count - want) / want
		}
		if chi2 > 378 {
			t.Errorf("%s: χ² = %v on 255 degrees of freedom", name, chi2)
		}
	}
}
