package graphio_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"testing"
	"time"

	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc/graphio"
)

// randomEdgeList writes edges between random nodes, of which there are a tenth
// as many. They are in no order, which is the hard case for a cache.
func randomEdgeList(b *testing.B, edges int) string {
	path := filepath.Join(b.TempDir(), "edges.txt")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	for range edges {
		fmt.Fprintln(w, random.IntN(edges/10), random.IntN(edges/10))
	}
	if err := w.Flush(); err != nil {
		b.Fatal(err)
	}
	if err := file.Close(); err != nil {
		b.Fatal(err)
	}
	return path
}

// costOfReading returns the seconds that reading takes, and the bytes that it
// allocates in all, which bound its peak. It starts with no memory in hand, as
// the command does.
func costOfReading(b *testing.B, path string) (seconds, bytes float64) {
	debug.FreeOSMemory()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	if _, _, err := graphio.ReadFile(path); err != nil {
		b.Fatal(err)
	}
	seconds = time.Since(start).Seconds()
	runtime.ReadMemStats(&after)
	return seconds, float64(after.TotalAlloc - before.TotalAlloc)
}

// networkXSeconds times read_edgelist alone, without Python's start and exit.
func networkXSeconds(b *testing.B, path string) float64 {
	const script = `import networkx, os, sys, time
start = time.perf_counter()
graph = networkx.read_edgelist(sys.argv[1])
print(time.perf_counter() - start, end="", flush=True)
os._exit(0)`
	return refdata.PythonSeconds(b, "networkx", script, path)
}

func BenchmarkTargetReading(b *testing.B) {
	small, large := randomEdgeList(b, 1e6), randomEdgeList(b, 1e7)
	smallSeconds, smallBytes := costOfReading(b, small)
	largeSeconds, largeBytes := costOfReading(b, large)
	for range 4 {
		s, _ := costOfReading(b, small)
		l, _ := costOfReading(b, large)
		smallSeconds, largeSeconds = min(smallSeconds, s), min(largeSeconds, l)
	}
	ratio.Figure("reading ten million edges, seconds", largeSeconds)
	ratio.Figure("reading ten million edges, bytes allocated for each", largeBytes/1e7)
	ratio.AtMost("reading: time for ten million edges over one million", largeSeconds/smallSeconds, 13)
	ratio.AtMost("reading: memory for ten million edges over one million", largeBytes/smallBytes, 11)
	debug.FreeOSMemory()
	ratio.AtLeast("reading ten million edges: NetworkX's time over ours", networkXSeconds(b, large)/largeSeconds, 5)
}

func BenchmarkRead(b *testing.B) {
	for _, edges := range []int{1e6, 1e7} {
		path := randomEdgeList(b, edges)
		b.Run(strconv.Itoa(edges), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				costOfReading(b, path)
			}
		})
	}
}
