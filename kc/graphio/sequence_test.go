//go:build !lite

package graphio_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/kc/graphio"
)

// checkArcs is checkSamples for a chain, whose arcs are written as "a>b:2".
func checkArcs(t *testing.T, samples []sample, change func(*options)) {
	t.Helper()
	checkWith(t, samples, func(in io.Reader, s sample) (string, graphio.Report, error) {
		change(&s.options)
		walk, report, err := graphio.ReadWalk(t.Context(), in, s.name, s.options)
		if err != nil || walk.Chain == nil {
			return "", report, err
		}
		var arcs []string
		for a := range walk.Chain.All() {
			arcs = append(arcs, walk.Chain.Name(a.From)+">"+walk.Chain.Name(a.To)+strings.TrimSuffix(fmt.Sprint(":", a.Weight), ":1"))
		}
		slices.Sort(arcs)
		return strings.Join(arcs, " "), report, nil
	})
}

var sequenceSamples = []sample{
	{name: "a column", text: "a\na\nb\na\nb\n", want: "a>a a>b:2 b>a", note: "Counted 4 steps among 2 states"},
	{name: "a header", text: "sky\na\na\nb\na\n", want: "a>a a>b b>a"},
	{name: "gaps", text: "0\n1\n-1\n1\n0\nNA\n0\n1\n\n1\n1\n", want: "0>1:2 1>0 1>1", note: "3 gaps"},
	{name: "as NumPy saves it", text: "0.000e+00\n1.000e+00\n0.000e+00\n", want: "0>1 1>0"},
	{name: "rows", text: "a b a b\nb b a\n", want: "a>b:2 b>a:2 b>b"},
	{name: "arrays", text: `[["a", "b", "a"], ["b", "b"]]`, want: "a>b b>a b>b"},
	{name: "a lag", text: "a a b b a a b b", options: options{Lag: 2}, want: "a>b:4 b>a:2"},
	{name: "subjects", text: "id,time,state\n1,1,a\n2,1,b\n1,2,b\n2,2,b\n1,3,a\n2,3,a\n", want: "a>b b>a:2 b>b"},
	{name: "out of order", text: "id,time,state\n1,3,a\n1,1,a\n1,2,b\n2,2,b\n2,1,b\n2,3,a\n", want: "a>b b>a:2 b>b"},
	{name: "a code and its name", text: "day,code,sky\n1,0,a\n2,0,a\n3,1,b\n4,0,a\n", want: "a>a a>b b>a"},
	{name: "years out of order", text: "id,year,state\n1,2003,a\n1,2001,a\n1,2002,b\n2,2002,b\n2,2001,b\n2,2003,a\n", want: "a>b b>a:2 b>b"},
	{name: "subjects by any name", text: "year,firm,rating\n2001,x,a\n2001,y,b\n2002,x,b\n2002,y,b\n2003,x,a\n2003,y,a\n", want: "a>b b>a:2 b>b"},
	{name: "a clock that comes round", text: "month,day,weather\n1,1,a\n1,2,a\n1,3,b\n2,1,b\n2,2,b\n2,3,a\n", want: "a>a a>b b>a b>b:2", note: "in the file's order"},
	{name: "months by name", text: "id,month,state\n1,Jan,a\n1,Feb,b\n1,Mar,a\n2,Jan,b\n2,Feb,b\n2,Mar,a\n", want: "a>b b>a:2 b>b"},
	{name: "a title", text: "Visits,,\n\nid,year,state\n1,2003,a\n1,2001,a\n1,2002,b\n", want: "a>b b>a"},
	{name: "two rows of names", text: "who,when,what\nid,year,state\n1,2003,a\n1,2001,a\n1,2002,b\n", want: "a>b b>a"},
	{name: "names with spaces", text: "very wet\ndry\ndry\nvery wet\ndry\n", want: "dry>dry dry>very wet very wet>dry:2"},
	{name: "directed", text: "a\na\nb\na\n", options: options{Directed: true}, want: "a>a a>b b>a"},
	{name: "None among words", text: "pain\nNone\nMild\nNone\nNone\n", want: "Mild>None None>Mild None>None"},
	{name: "None among numbers", text: "[0, 1, None, 1, 0]", want: "0>1 1>0"},
	{name: "arrows", text: "a > b > a\nb > b > a\n", want: "a>b b>a:2 b>b"},
	{name: "hyphens", text: "a-b-a-a\nb-b-a-b\n", want: "a>a a>b:2 b>a:2 b>b"},
	{name: "letters", text: strings.Repeat("aab", 8), want: "a>a:8 a>b:8 b>a:7"},
	{name: "as R prints it", text: "[1] 1 1 2 2\n[5] 1 2\n", want: "1>1 1>2:2 2>1 2>2"},
	{name: "a run in each column", text: "run1,run2\na,b\nb,b\na,a\n", want: "a>b b>a:2 b>b"},
	{name: "ids and years", text: "id,2001,2002,2003,2004\n1,1,1,1,2\n2,2,2,2,1\n3,1,1,1,1\n4,2,2,2,2\n", want: "1>1:5 1>2 2>1 2>2:5"},
	{name: "month first", text: "date,state\n01/14/2024,a\n01/02/2024,a\n01/03/2024,b\n02/01/2024,a\n", want: "a>a a>b b>a"},
	{name: "too long a lag", text: "a b a b", options: options{Lag: 9}, want: "!No run of states is that long", option: "lag"},
	{name: "no state twice", text: "1\n2\n3\n4\n5\n", want: "!no value comes twice"},
	{name: "cut short", text: "[0, 1, 0, 1", want: "!ends before"},
}

func TestSequences(t *testing.T) {
	runs := sample{name: "an archive of runs", text: zipped(t, "arr_0.npy", ints(0, 1, 0), "arr_1.npy", ints(1, 1)), want: "0>1 1>0 1>1"}
	crowd := sample{name: "more subjects than first rows", text: "year,firm,rating\n", want: "a>b:600 b>a:600"}
	for i := range 2400 {
		crowd.text += fmt.Sprintf("%d,f%d,%c\n", 2000+i/1200, i%1200, "ab"[(i+i/1200)%2])
	}
	checkArcs(t, append(slices.Clip(sequenceSamples), runs, crowd), func(o *options) { o.Sequence = true })
}

func FuzzSequence(f *testing.F) {
	seed(f, sequenceSamples)
	f.Fuzz(func(t *testing.T, text string, lag uint8) {
		walk, report, err := graphio.ReadWalk(t.Context(), strings.NewReader(text), "", options{Sequence: true, Lag: int(lag % 4), Limits: fuzzLimits})
		if !refused(t, err) && (walk.Chain.Arcs() != report.Edges || report.Lag != max(int(lag%4), 1)) {
			t.Errorf("the report %+v is not of the walk", report)
		}
	})
}

// runOfStates makes its lines as they are read, and notes the most memory that is in use meanwhile.
type runOfStates struct {
	steps, reads int
	random       *rand.Rand
	peak         uint64
}

func (r *runOfStates) Read(p []byte) (n int, err error) {
	if r.reads++; r.reads%4 == 0 {
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		r.peak = max(r.peak, memory.HeapAlloc)
	}
	for ; r.steps > 0 && n+3 <= min(len(p), 1<<16); r.steps, n = r.steps-1, n+3 {
		p[n], p[n+1], p[n+2] = 's', byte('a'+r.random.IntN(20)), '\n'
	}
	if r.steps == 0 {
		err = io.EOF
	}
	return n, err
}

func BenchmarkTargetSequenceMemory(b *testing.B) {
	peak := func(steps int) float64 {
		in := &runOfStates{steps: steps, random: rand.New(rand.NewPCG(1, 2))}
		if _, _, err := graphio.ReadWalk(b.Context(), in, "", options{Sequence: true, Lag: 5}); err != nil {
			b.Fatal(err)
		}
		return float64(in.peak)
	}
	for b.Loop() {
		short, long := peak(2_000_000), peak(20_000_000)
		ratio.Figure("MB in use to count 20 million steps", long/1e6)
		ratio.AtMost("memory to count 20 million steps, over that for 2 million", long/short, 1.2)
	}
}
