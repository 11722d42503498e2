package e2e

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

var hardChains = []string{"drift", "queues", "web", "blocks"}

// hard writes one of the networks on which walks are slow, with any sizes as Python's keyword arguments.
func hard(b *testing.B, family, sizes string) (path string) {
	const script = `import sys; sys.dont_write_bytecode = True; sys.path.append(sys.argv[1]); import generate
generate.write(sys.argv[2], generate.%s, %s); print(0, end="")`
	path = filepath.Join(b.TempDir(), family+".txt")
	refdata.PythonSeconds(b, "scipy", fmt.Sprintf(script, family, sizes), refdata.Path(b, "data/hard"), path)
	return path
}

func readHard(b *testing.B, path string) (*kc.Study, graphio.Options) {
	o := graphio.Options{Rates: strings.Contains(filepath.Base(path), "queues")}
	o.Directed = !o.Rates
	walk, _, err := graphio.ReadWalk(b.Context(), bytes.NewReader(testkit.Must(os.ReadFile(path))), path, o)
	return kc.NewStudy(kc.Walk(testkit.Must(walk, err))), o
}

func BenchmarkTargetHardWalks(b *testing.B) {
	today, plain := buildCommand(b, refdata.Root(b)), hard(b, "plain", "")
	for _, row := range refdata.Table(b, "data/hard/expected.tsv") {
		name, target := row["graph"], 25.0
		if row["args"] != "" {
			target = 15
		} else if name != "wide" {
			continue
		}
		path, ours, yardstick := hard(b, name, ""), timing{whole: math.Inf(1)}, math.Inf(1)
		for range 2 {
			yardstick = min(yardstick, least(b, 2, plain, []string{today})[0].whole)
			if t := least(b, 1, path, append([]string{today}, strings.Fields(row["args"])...))[0]; t.whole < ours.whole {
				ours = t
			}
		}
		ratio.AtMost(fmt.Sprintf("%s to ±1%% against plain, at %.1f s", name, ours.whole), ours.whole/yardstick, target)
		ratio.AtMost("its error against its interval and the reference's, "+name,
			math.Abs(ours.Kemeny-row.Number(b, "kemeny"))/(ours.High-ours.Kemeny+row.Number(b, "uncertainty")), 1)
	}
}

func BenchmarkTargetReleaseOnHardQuestions(b *testing.B) {
	today, release := commands(b)
	cloud, twins, updates := hard(b, "cloud", ""), refdata.File(b, "twins"), filepath.Join(b.TempDir(), "updates.txt")
	var lines []byte
	for _, u := range track.Generate(refdata.Graph(b, "twins"), 50, 50, 1) {
		lines = fmt.Appendf(lines, "%s %s %s\n", map[bool]string{false: "+", true: "-"}[u.Remove], u.U, u.V)
	}
	if err := os.WriteFile(updates, lines, 0o644); err != nil {
		b.Fatal(err)
	}
	for _, job := range []struct {
		what, file string
		args       []string
		target     float64
	}{
		{"cloud to ±0.1%", cloud, []string{"--error", "0.001"}, 2},
		{"communities to ±0.1%", hard(b, "communities", ""), []string{"--error", "0.001"}, 1},
		{"nodes on cloud", cloud, []string{"nodes", "--top", "5"}, 3},
		{"100 updates on twins", updates, []string{"track", twins}, 3},
	} {
		t := least(b, 2, job.file, append([]string{today}, job.args...), append([]string{release}, job.args...))
		ratio.AtLeast(fmt.Sprintf("the release against today, %s, at %.1f s", job.what, t[0].whole), t[1].whole/t[0].whole, job.target)
	}
	for name, path := range map[string]string{"cloud": cloud, "wide": hard(b, "wide", "")} {
		t := least(b, 2, path, []string{today, "passage", "--from", "1", "--to", "100"}, []string{today, "whatif", "--add", "1,100"})
		ratio.AtMost(fmt.Sprintf("passage against whatif, %s, at %.1f s", name, t[0].whole), t[0].whole/t[1].whole, 1.5)
	}
}

func BenchmarkTargetReleaseOnReferenceWalks(b *testing.B) {
	today, release := commands(b)
	for _, folder := range []string{"data/", "data/clustered/", "data/directed/"} {
		for _, path := range testkit.Must(filepath.Glob(filepath.Join(refdata.Path(b, folder), "*.txt.gz"))) {
			args := map[bool][]string{true: {"--directed"}}[folder == "data/directed/"]
			t := least(b, 5, path, append([]string{today}, args...), append([]string{release}, args...))
			ratio.AtLeast("the release's default against today's, "+filepath.Base(path), t[1].whole/t[0].whole, 1)
		}
	}
}

func BenchmarkTargetHardChainsInChromium(b *testing.B) {
	t := newTimer(b)
	for _, name := range hardChains {
		path := hard(b, name, "")
		study, o := readHard(b, path)
		native := testkit.Must(study.Estimate(b.Context(), kc.Options{Workers: 1})).Seconds
		wasm := t.secondsOn(path, map[string]any{"read": map[string]bool{"directed": o.Directed, "rates": o.Rates}, "workers": 1})
		ratio.AtMost(fmt.Sprintf("Chromium against native, one worker, %s, at %.1f s", name, wasm), wasm/native, 2.5)
	}
}

func BenchmarkTargetHardChainOnThePage(b *testing.B) {
	p := open(b, "/estimate")
	p.load(hard(b, "blocks", ""))
	p.readDirected()
	p.do(`window.bar = {began: performance.now(), moved: performance.now(), still: 0};
		setInterval(() => {
			const now = performance.now(), value = document.querySelector("#app progress")?.value;
			if (value === undefined || value !== bar.value) Object.assign(bar, {value, moved: now});
			bar.still = Math.max(bar.still, now - bar.moved);
		}, 50)`)
	p.waitText("#estimate-title", "directed graph")
	p.settle()
	ratio.Figure("seconds from reading blocks as directed to its value on the page", eval[float64](p, "(performance.now() - bar.began) / 1000"))
	ratio.Figure("seconds for which its progress bar stood still at most", eval[float64](p, "bar.still / 1000"))
	r := p.result()
	ratio.Figure(fmt.Sprintf("its error in percent, at κ = %v", r.Kemeny), 100*(r.High/r.Kemeny-1))
	p.photograph("blocks", "main")
}

func BenchmarkTargetHardChainScaling(b *testing.B) {
	for name, sizes := range map[string][2]string{"drift": {"side=33", "side=71"}, "blocks": {"count=60", "count=600"}} {
		var seconds, allocated [2]float64
		for i := range sizes {
			study, _ := readHard(b, hard(b, name, sizes[i]))
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			seconds[i] = testkit.Must(study.Estimate(b.Context(), kc.Options{Method: kc.ApproxKemeny, Workers: 1})).Seconds
			runtime.ReadMemStats(&after)
			allocated[i] = float64(after.TotalAlloc - before.TotalAlloc)
		}
		ratio.AtMost("time at ten times the arcs, "+name, seconds[1]/seconds[0], 25)
		ratio.AtMost("memory allocated at ten times the arcs, "+name, allocated[1]/allocated[0], 13)
	}
}

// SciPy finds the times to one state, to eight digits, and so does passage. Neither time has the reading.
func BenchmarkTargetHardChainsAgainstSciPy(b *testing.B) {
	const limit, script = 40, `import multiprocessing, numpy, scipy.sparse as sp, scipy.sparse.linalg as la, sys, time
u, v, w = numpy.loadtxt(sys.argv[1], skiprows=1, unpack=True)
L = sp.csr_matrix((w, (u.astype(int), v.astype(int))))
L = (sp.diags(L.sum(1).A1) - L).tocsc()[1:, 1:]
def solve():
    M = la.LinearOperator(L.shape, la.spilu(L).solve)
    sys.exit(la.gmres(L, L.diagonal(), M=M, tol=1e-8, atol=0)[1] != 0)
job, start = multiprocessing.Process(target=solve), time.perf_counter()
job.start(); job.join(float(sys.argv[2])); job.kill(); job.join()
print(time.perf_counter() - start if job.exitcode == 0 else "inf", end="")`
	for _, name := range hardChains {
		path := hard(b, name, "")
		study, _ := readHard(b, path)
		ours := ratio.Fastest(1, func() { testkit.Must(study.Passage(b.Context(), []string{"1"}, []string{"0"}, kc.Options{Workers: 1})) })[0]
		ratio.Figure("seconds for a passage time, "+name, ours)
		ratio.Figure(fmt.Sprintf("seconds for SciPy's spilu and gmres, given up after %d, %s", limit, name), refdata.PythonSeconds(b, "scipy", script, path, fmt.Sprint(limit)))
	}
}
