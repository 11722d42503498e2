package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"errors"

	"github.com/twoforest/twoforest/internal/test/history"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc"
)

// buildCommand returns the path of the command built from a source tree.
func buildCommand(b *testing.B, tree string) string {
	path := filepath.Join(b.TempDir(), "kemeny")
	output(b, tree, nil, "go", "build", "-o", path, "./cmd/kemeny")
	return path
}

// commands returns today's command and the first release's.
func commands(b *testing.B) (now, old string) {
	return buildCommand(b, refdata.Root(b)), buildCommand(b, history.Tree(b))
}

// timing is a result, whose Seconds leave out the reading, and the whole process's time.
type timing struct {
	kc.Result
	whole float64
}

// least runs some calls in turns on one core, and keeps the least times of each.
func least(b *testing.B, rounds int, graph string, calls ...[]string) []timing {
	file, best := refdata.File(b, graph), make([]timing, len(calls))
	for round := range rounds {
		for i, call := range calls {
			began := time.Now()
			text := output(b, "", []string{"GOMAXPROCS=1"}, call[0], append([]string{file, "--json"}, call[1:]...)...)
			t := timing{whole: time.Since(began).Seconds()}
			if err := json.Unmarshal([]byte(text), &t.Result); err != nil {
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

func BenchmarkTargetReleaseOnBottlenecks(b *testing.B) {
	const trees = 200
	today, release := commands(b)
	for _, job := range []struct {
		name   string
		target float64
	}{{"twins", 500}, {"clusters", 500}, {"neighbours", 100}} {
		t := least(b, 3, job.name, []string{today, "--error", "0.001"}, []string{release, "--method", "cut", "--samples", strconv.Itoa(trees)})
		now, old := t[0], t[1]
		tooWide := (old.High/old.Kemeny - 1) / 0.001
		projected := old.Seconds * tooWide * tooWide
		ratio.AtLeast("the release's cut, projected to ±0.1%, against the default's whole run, "+job.name, projected/now.whole, job.target)
		ratio.Figure(fmt.Sprintf("seconds for that whole run, with %d modes and %d trees, %s", now.Modes, now.Samples, job.name), now.whole)
	}
}

func BenchmarkTargetReleaseOnEasyGraphs(b *testing.B) {
	today, release := commands(b)
	for _, name := range []string{"astroph", "enron", "douban"} {
		t := least(b, 9, name, []string{today}, []string{release}, []string{release, "--method", "ttf"})
		ratio.AtLeast("the release's default against today's, "+name, t[1].Seconds/t[0].Seconds, 2)
		ratio.AtLeast("the release's ttf against today's default, "+name, t[2].Seconds/t[0].Seconds, 1)
		ratio.Figure("the two defaults' whole runs, "+name, t[1].whole/t[0].whole)
		ratio.Figure("seconds for today's whole run, "+name, t[0].whole)
	}
	for _, name := range []string{"powergrid", "luxembourg", "usroads", "roadlike"} {
		t := least(b, 7, name, []string{today}, []string{release})
		ratio.AtLeast("the release's default against today's, "+name, t[1].Seconds/t[0].Seconds, 1)
		ratio.Figure("seconds for today's whole run, "+name, t[0].whole)
	}
}

func BenchmarkTargetReleaseExact(b *testing.B) {
	today, release := commands(b)
	exact := map[string]any{"method": kc.Exact, "workers": 1}
	t := least(b, 3, "astroph", []string{today, "--method", "exact"}, []string{release, "--method", "exact"})
	ratio.AtLeast("the release's exact against today's, astroph", t[1].Seconds/t[0].Seconds, 3)
	ratio.Figure("seconds for today's", t[0].Seconds)

	now, old := newTimer(b), releasedTimer(b)
	seconds := []float64{math.Inf(1), math.Inf(1)}
	for range 2 {
		seconds[0], seconds[1] = min(seconds[0], now.seconds("astroph", exact)), min(seconds[1], old.seconds("astroph", exact))
	}
	ratio.AtLeast("the same in Chromium", seconds[1]/seconds[0], 1.7)
	ratio.Figure("seconds for today's in Chromium", seconds[0])
}

// releasedTimer times the first release's ES module, as its own builder makes it.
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
		t := least(b, 7, name, []string{today, "--method", "ttf"}, []string{today, "--method", "cut"})
		ratio.Figure("whole runs to ±1%, ttf against cut, "+name, t[0].whole/t[1].whole)
	}
}
