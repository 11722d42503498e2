package kc_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"strconv"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

// Both sides use every core, and neither reads a file. NumPy's time grows as the cube of the states.
func BenchmarkTargetChainsAgainstADenseInverse(b *testing.B) {
	const states, script = 4000, `import numpy, sys, time
n = int(sys.argv[1])
P = numpy.random.default_rng(1).random((n, n))
A = numpy.eye(n) - P / P.sum(1, keepdims=True) + 1 / n
start = time.perf_counter()
numpy.trace(numpy.linalg.inv(A))
print(time.perf_counter() - start, end="")`
	dense := refdata.PythonSeconds(b, "numpy", script, strconv.Itoa(states))
	ratio.Figure("seconds for NumPy's inverse of 4,000 states", dense)
	for _, name := range []string{"gnutella31", "cit-hepph", "chicago", "berlin"} {
		c := directedGraph(b, name)
		var result kc.Result
		seconds := ratio.Fastest(3, func() { result = ofChain(b, c, kc.Options{}) })[0]
		ratio.Figure("seconds for auto, which took "+string(result.Method)+", on "+name, seconds)
		ratio.AtLeast("auto against NumPy's dense inverse (projected), "+name, dense*math.Pow(float64(result.Nodes)/states, 3)/seconds, 100)
	}
}

func BenchmarkTargetChainInProducts(b *testing.B) {
	const products = 300
	c, _ := directedGraph(b, "slashdot").Largest()
	x, y := make([]float64, c.States()), make([]float64, c.States())
	seconds := ratio.Fastest(3, func() { ofChain(b, c, kc.Options{Workers: 1}) }, func() {
		for range products {
			for u := range y {
				targets, weights := c.Row(int32(u))
				var sum float64
				for i, v := range targets {
					sum += weights[i] * x[v]
				}
				y[u] = sum
			}
		}
	})
	ratio.Figure("seconds for slashdot to ±1%, one worker", seconds[0])
	ratio.AtMost("slashdot to ±1%, in products with its matrix", seconds[0]/seconds[1]*products, 3000)
}

func BenchmarkTargetChainMemory(b *testing.B) {
	var bytes []float64
	for _, states := range []int{20_000, 200_000} {
		c := oracle.Strong(rand.New(rand.NewPCG(1, 1)), chain.Steps, states, 9*states, 1)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		ofChain(b, c, kc.Options{Method: kc.ApproxKemeny, Workers: 1})
		runtime.ReadMemStats(&after)
		bytes = append(bytes, float64(after.TotalAlloc-before.TotalAlloc))
	}
	ratio.AtMost("memory allocated to sample a chain, at ten times the arcs", bytes[1]/bytes[0], 11)
}

func BenchmarkTargetChainCoverage(b *testing.B) {
	for name, c := range coverageChains() {
		ratio.AtLeast("95% intervals that hold in 1,000 seeds, "+name, chainCoverage(b, c, 1000), 0.93)
	}
}
