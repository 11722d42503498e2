package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"errors"

	"github.com/twoforest/twoforest/internal/test/history"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
)

// buildCommand returns the path of the command built from a source tree.
func buildCommand(b *testing.B, tree string) string {
	path := filepath.Join(b.TempDir(), "kemeny")
	output(b, tree, nil, "go", "build", "-o", path, "./cmd/kemeny")
	return path
}

// commands returns today's command and the latest release's.
func commands(b *testing.B) (now, old string) {
	return buildCommand(b, refdata.Root(b)), buildCommand(b, history.Tree(b))
}

// timing is a result, whose Seconds leave out the reading, and the whole process's time.
type timing struct {
	Kemeny, High, Seconds float64
	Method                string
	Samples               int
	Modes                 any // a count, or from explain a list
	whole                 float64
}

// least runs some calls in turns on one core, and keeps the least times of each.
func least(b *testing.B, rounds int, file string, calls ...[]string) []timing {
	best := make([]timing, len(calls))
	for round := range rounds {
		for i, call := range calls {
			began := time.Now()
			text := output(b, "", []string{"GOMAXPROCS=1"}, call[0], slices.Concat(call[1:], []string{file, "--json"})...)
			t := timing{whole: time.Since(began).Seconds()}
			if err := json.NewDecoder(strings.NewReader(text)).Decode(&t); err != nil {
				b.Fatal(err)
			}
			if round > 0 {
				t.Seconds, t.whole = min(t.Seconds, best[i].Seconds), min(t.whole, best[i].whole)
			}
			best[i] = t
		}
	}
	return best
}

func BenchmarkTargetWholeRuns(b *testing.B) {
	today := buildCommand(b, refdata.Root(b))
	for _, name := range []string{"powergrid", "luxembourg", "usroads", "roadlike", "astroph", "enron", "douban"} {
		t := least(b, 3, refdata.File(b, name), []string{today}, []string{today, "--method", "exact"})
		ratio.Figure(fmt.Sprintf("seconds for the default, which takes %s, %s", t[0].Method, name), t[0].whole)
		ratio.Figure("seconds for exact, "+name, t[1].whole)
	}
	for _, name := range []string{"twins", "clusters", "neighbours"} {
		const trees = 200
		t := least(b, 3, refdata.File(b, name), []string{today, "--error", "0.001"}, []string{today, "--method", "cut", "--samples", strconv.Itoa(trees)})
		tooWide := (t[1].High/t[1].Kemeny - 1) / 0.001
		ratio.Figure(fmt.Sprintf("seconds to ±0.1%%, with %v modes and %d trees, %s", t[0].Modes, t[0].Samples, name), t[0].whole)
		ratio.Figure("cut, projected to ±0.1%, against that, "+name, t[1].Seconds*tooWide*tooWide/t[0].whole)
	}
}

func BenchmarkTargetReleaseOnEachQuestion(b *testing.B) {
	today, release := commands(b)
	shared := []string{"estimate", "explain", "nodes --top 5", "passage --from 1 --to 100"}
	undirected := append([]string{"gauge", "edges --top 5", "edges --top 5 --by centrality", "whatif --add 1,100,1", "suggest --edges 1"}, shared...)
	for _, job := range []struct {
		file, flags string
		questions   []string
	}{
		{"usroads.txt.gz", "", undirected}, {"hepth.txt.gz", "", undirected}, {"clustered/twins.txt.gz", "", shared[:2]},
		{"directed/berlin.txt.gz", " --directed", shared[:3]}, {"directed/gnutella31.txt.gz", " --directed", shared[:3]},
	} {
		for _, question := range job.questions {
			args := strings.Fields(question + job.flags)
			t := least(b, 5, refdata.Path(b, "data/"+job.file), append([]string{today}, args...), append([]string{release}, args...))
			ratio.AtLeast("the release against today, "+question+", "+job.file, t[1].whole/t[0].whole, 1)
		}
	}
}

// exploring is a program that finds Explore's answers for a file's largest component, and prints
// the seconds that they took and the most memory that it held. The last is κ for the gauge, without its rewired graphs.
const exploring = `package main
import ("context"; "fmt"; "os"; "runtime"; "time"; "github.com/twoforest/twoforest/kc"; "github.com/twoforest/twoforest/kc/graphio"; %s)
func must[T any](value T, err error) T { if err != nil { panic(err) }; return value }
func main() {
	whole, _, err := graphio.ReadFile(os.Args[1])
	g, _ := must(whole, err).Largest()
	ctx, began := context.Background(), time.Now()
	%s
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	fmt.Println(time.Since(began).Seconds(), m.Sys)
}`

func BenchmarkTargetReleaseOnExplore(b *testing.B) {
	build := func(tree, imports, questions string) string {
		source := filepath.Join(b.TempDir(), "explore.go")
		if err := os.WriteFile(source, fmt.Appendf(nil, exploring, imports, questions), 0o644); err != nil {
			b.Fatal(err)
		}
		output(b, tree, nil, "go", "build", "-o", source+".exe", source)
		return source + ".exe"
	}
	const packages = `"github.com/twoforest/twoforest/kc/effect"; "github.com/twoforest/twoforest/kc/explain"; "github.com/twoforest/twoforest/kc/hitting"`
	programs := []string{
		build(refdata.Root(b), "", `s, o := kc.NewStudy(kc.Walk{Graph: g}), kc.Options{}
			must(s.Bottlenecks(ctx, o)); must(s.Centrality(ctx, o)); must(s.Hitting(ctx, o)); must(s.Estimate(ctx, o))`),
		build(history.Tree(b), packages, `must(explain.Bottlenecks(ctx, g, kc.Options{})); must(effect.Centrality(ctx, g, effect.Options{}))
			must(hitting.Nodes(ctx, g, hitting.Options{})); must(kc.Estimate(ctx, g, kc.Options{}))`),
	}
	timers := []timer{newTimer(b), releasedTimer(b)}
	for _, name := range []string{"usroads", "roadlike"} {
		never := func() []float64 { return []float64{math.Inf(1), math.Inf(1)} }
		native, browser, memory := never(), never(), never()
		for range 3 {
			for i, program := range programs {
				var seconds, bytes float64
				testkit.Must(fmt.Sscan(output(b, "", []string{"GOMAXPROCS=1"}, program, refdata.File(b, name)), &seconds, &bytes))
				native[i], memory[i] = min(native[i], seconds), min(memory[i], bytes)
				browser[i] = min(browser[i], timers[i].exploring(refdata.File(b, name)))
			}
		}
		ratio.AtLeast("Explore's answers, the release against today, "+name, native[1]/native[0], 1.5)
		ratio.AtLeast("the same in Chromium, "+name, browser[1]/browser[0], 1.5)
		ratio.AtMost("peak memory natively, today against the release, "+name, memory[0]/memory[1], 1)
		ratio.Figure("seconds natively, "+name, native[0])
		ratio.Figure("seconds in Chromium, "+name, browser[0])
	}
}

// exploring times those answers in the ES module. A release with no study reads the file for
// each, so a question's time runs from its first report after the reading.
func (t timer) exploring(path string) float64 {
	return eval[float64](t.page, `(async () => {
		const api = await import("./node_modules/twoforest/index.js");
		const file = await (await fetch(%s)).blob(), study = await api.open?.(file);
		let seconds = 0;
		for (const [question, options] of Object.entries({explain: {}, edges: {top: 5}, nodes: {top: 5}, estimate: {}})) {
			let began = study && performance.now();
			options.onProgress = ({phase}) => { if (!/reading|components/.test(phase)) began ??= performance.now() };
			await (study ? study[question](options) : api[question](file, options));
			seconds += (performance.now() - began) / 1000;
		}
		study?.close();
		return seconds;
	})()`, t.serve(path))
}

// releasedTimer times the release's ES module, as its own builder makes it.
func releasedTimer(b *testing.B) timer {
	const program = `package main
import ("context"; "io"; "os"; "github.com/twoforest/twoforest/internal/site")
func main() {
	b := site.Builder{Root: os.Args[1], Log: io.Discard}
	if err := b.Module(context.Background()); err != nil { panic(err) }
	if err := os.CopyFS(os.Args[2], os.DirFS(b.ModuleDir())); err != nil { panic(err) }
}`
	tree, project := history.Tree(b), b.TempDir()
	err := os.WriteFile(filepath.Join(tree, "module.go"), []byte(program), 0o644)
	if err = errors.Join(err, os.CopyFS(project, os.DirFS("testdata/consumer"))); err != nil {
		b.Fatal(err)
	}
	output(b, tree, nil, "go", "run", "module.go", tree, filepath.Join(project, "node_modules", "twoforest"))
	return timer{consumerPage(b, project), project}
}

// The headline for the two estimators is what a user would time, floors and reading included.
func BenchmarkTargetWholeRunsOfCutAndTTF(b *testing.B) {
	today := buildCommand(b, refdata.Root(b))
	for _, name := range []string{"powergrid", "hepth", "astroph", "enron", "douban"} {
		t := least(b, 7, refdata.File(b, name), []string{today, "--method", "ttf"}, []string{today, "--method", "cut"})
		ratio.Figure("whole runs to ±1%, ttf against cut, "+name, t[0].whole/t[1].whole)
	}
}
