package atlas

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
)

func TestEveryValueLiesInTheRangeThatItsLegendGives(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 1))
	read := func(text string) float64 {
		return testkit.Must(strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(text), 64))
	}
	for trial := range 300 {
		numbers := make([]float64, 7+trial)
		for i := range numbers {
			x := random.NormFloat64()
			numbers[i] = []float64{x, math.Exp(3 * x), 1e6 + x, 1e-9 * math.Exp(x)}[trial%4]
		}
		c := classify(&column{numbers: numbers}, len(numbers))
		for i, x := range numbers {
			words, low, high := strings.Fields(c.labels[c.of[i]]), math.Inf(-1), math.Inf(1)
			switch {
			case words[0] == "under":
				high = read(words[1])
			case words[1] == "to":
				low, high = read(words[0]), read(words[2])
			default:
				low = read(words[0])
			}
			if x < low || x >= high || !slices.Contains(c.of, 0) || !slices.Contains(c.of, steps-1) {
				t.Fatalf("trial %d: %v is in %q of %q", trial, x, words, c.labels)
			}
		}
	}
}

func TestFewValuesAndKinds(t *testing.T) {
	c := classify(&column{numbers: []float64{3, 1, math.NaN(), 3 + 1e-13, math.Inf(1)}}, 5)
	if !slices.Equal(c.labels, []string{"1", "3"}) || !slices.Equal(c.of, []byte{1, 0, 2, 1, 1}) || c.rest != "none" {
		t.Errorf("got %+v", c)
	}
	c = classify(&column{order: ofFile, texts: strings.Fields("a b c d e f g h z z")}, 10)
	if c.labels[0] != "z" || c.of[9] != 0 || int(c.of[7]) != len(c.labels) || c.rest != "other" {
		t.Errorf("got %+v", c)
	}
}
