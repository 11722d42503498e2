package factor

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"io"
	"path/filepath"
	"strconv"

	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
)

func BenchmarkTargetEigenvalues(b *testing.B) {
	python := pythonWithNumPy(b)
	for _, c := range []struct {
		name   string
		target float64
	}{{"powergrid", 200}, {"hepth", 75}} {
		g := refdata.Graph(b, c.name)
		want, seconds := denseKemeny(b, python, g)
		var got float64
		ours := ratio.Fastest(5, func() { got = kemenyOf(b, g) })[0]
		if !testkit.Near(got, want, 1e-8) {
			b.Errorf("%s: κ = %v, NumPy gives %v", c.name, got, want)
		}
		ratio.AtLeast("`exact` against NumPy's dense eigenvalues, times faster, "+c.name, seconds/ours, c.target)
	}
}

// pythonWithNumPy insists on OpenBLAS, since the reference BLAS would flatter the ratio.
func pythonWithNumPy(b *testing.B) string {
	const check = `import numpy, sys
sys.exit(sys.platform == "linux" and "openblas" not in open("/proc/self/maps").read())`
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(b.Context(), python, "-c", check).Run() == nil {
			return python
		}
	}
	const why = "`exact` against NumPy was not measured: no python3 here has NumPy with OpenBLAS"
	ratio.Figure(why, math.NaN())
	b.Skip(why)
	return ""
}

// edgeList is what the peers in testdata read: the number of nodes, and then the edges.
func edgeList(g *graph.Graph) io.Reader {
	input := fmt.Appendln(nil, g.Nodes())
	for e := range g.All() {
		input = fmt.Appendln(input, e.U, e.V)
	}
	return bytes.NewReader(input)
}

func denseKemeny(b *testing.B, python string, g *graph.Graph) (kemeny, seconds float64) {
	command := exec.CommandContext(b.Context(), python, "testdata/eigenvalues.py")
	// Settings of OpenBLAS can only hold it to older kernels or fewer threads.
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "OPENBLAS_") })
	command.Stdin, command.Stderr = edgeList(g), os.Stderr
	testkit.Must(fmt.Sscan(string(testkit.Must(command.Output())), &kemeny, &seconds))
	return kemeny, seconds
}

// CHOLMOD only factors, which is a third of the arithmetic of κ.
func BenchmarkTargetCHOLMOD(b *testing.B) {
	program := filepath.Join(b.TempDir(), "cholmod")
	if exec.CommandContext(b.Context(), "cc", "-O2", "-I/usr/include/suitesparse", "-o", program, "testdata/cholmod.c", "-lcholmod").Run() != nil {
		b.Skip("CHOLMOD was not timed: it needs a C compiler and SuiteSparse, in Debian libsuitesparse-dev")
	}
	g, theirs := refdata.Graph(b, "astroph"), math.Inf(1)
	plan := func() *Plan { return testkit.Must(Analyze(b.Context(), g, Limits{Workers: 1}, nil)) }
	ours := ratio.Fastest(3, func() { testkit.Must(plan().Factor(b.Context(), nil)) }, func() { testkit.Must(plan().Kemeny(b.Context(), nil)) }, func() {
		command := exec.CommandContext(b.Context(), program)
		command.Env, command.Stdin = []string{"OPENBLAS_NUM_THREADS=1", "OMP_THREAD_LIMIT=1"}, edgeList(g)
		theirs = min(theirs, testkit.Must(strconv.ParseFloat(string(testkit.Must(command.Output())), 64)))
	})
	ratio.Figure("seconds for CHOLMOD to order and factor astroph, on one core", theirs)
	ratio.Figure("for us to do so", ours[0])
	ratio.Figure("for us to find κ", ours[1])
}

func BenchmarkTargetReferenceGraphs(b *testing.B) {
	for _, row := range refdata.Table(b, "data/expected.tsv") {
		name, g := row["graph"], refdata.Graph(b, row["graph"])
		var plan *Plan
		var kemeny float64
		seconds := ratio.Fastest(1, func() {
			plan = testkit.Must(Analyze(b.Context(), g, Limits{}, nil))
			kemeny = testkit.Must(plan.Kemeny(b.Context(), nil))
		})[0]
		if want := row.Number(b, "kemeny"); !testkit.Near(kemeny, want, 1e-8) {
			b.Errorf("%s: κ = %v, want %v", name, kemeny, want)
		}
		ratio.AtMost("entries of the factor against SuiteSparse's AMD, "+name, float64(plan.Entries())/row.Number(b, "factor_entries"), 1.15)
		ratio.Figure("`exact`, seconds, "+name, seconds)
	}
}

func BenchmarkTargetAllEdges(b *testing.B) {
	for _, name := range []string{"hepth", "usroads"} {
		plan := testkit.Must(Analyze(b.Context(), refdata.Graph(b, name), Limits{}, nil))
		seconds := ratio.Fastest(3, func() { testkit.Must(plan.Responses(b.Context(), nil)) }, func() { testkit.Must(plan.Kemeny(b.Context(), nil)) })
		ratio.Figure("the effects of all edges against one exact κ, times as long, "+name, seconds[0]/seconds[1])
		ratio.Figure("the time foretold for all edges against the time taken, "+name, plan.ResponseSeconds()/seconds[0])
	}
}
