package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/build/release"
	"github.com/twoforest/twoforest/internal/build/site"
	"github.com/twoforest/twoforest/internal/build/tools"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
)

// installWheel builds one, and installs it in a new environment outside the checkout, which borrows only the other packages.
// It returns that Python, and a folder with the tests and the manual.
func installWheel(tb testing.TB) (python, dir string) {
	tb.Helper()
	base, err := tools.Python()
	if err != nil {
		refdata.Unavailable(tb, err.Error())
	}
	dir = tb.TempDir()
	wheel := testkit.Must(release.Wheel(tb.Context(), site.Builder{Root: refdata.Root(tb), Log: os.Stderr}, dir, runtime.GOOS+"/"+runtime.GOARCH))
	output(tb, dir, nil, base, "-m", "venv", "--without-pip", "fresh")
	if python = filepath.Join(dir, "fresh", "bin", "python"); runtime.GOOS == "windows" {
		python = filepath.Join(dir, "fresh", "Scripts", "python.exe")
	}
	const borrow = `import pathlib, sys, sysconfig; pathlib.Path(sysconfig.get_path("purelib"), "borrowed.pth").write_text(sys.argv[1])`
	output(tb, dir, nil, python, "-c", borrow, output(tb, dir, nil, base, "-c", `import site; print(*site.getsitepackages(), site.getusersitepackages(), sep="\n")`))
	output(tb, dir, nil, python, "-m", "pip", "install", "--quiet", "--no-index", "--ignore-installed", "--no-deps", wheel)
	for _, folder := range []string{"python/tests", "docs"} {
		if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS("../"+folder)); err != nil {
			tb.Fatal(err)
		}
	}
	return python, dir
}

func TestThePythonPackage(t *testing.T) {
	python, dir := installWheel(t)
	t.Run("its own tests", func(t *testing.T) {
		printed := output(t, dir, nil, python, "-m", "pytest", "-q", "-rs", "python/tests")
		if t.Log(printed); runtime.GOOS == "linux" && strings.Contains(printed, "skipped") {
			t.Error("some were skipped")
		}
	})
	t.Run("its work files open in Explore", func(t *testing.T) {
		kemeny := strings.Fields(output(t, dir, nil, python, "-c", `
import networkx as nx, pandas as pd, twoforest as tf
town = nx.grid_2d_graph(5, 6)
town.add_edge((0, 0), (0, 0), weight=3)
nx.set_node_attributes(town, {u: {"lon": 8 + u[0] / 1000, "lat": 47 + u[1] / 1000} for u in town})
town.nodes[4, 5]["name"] = 'Far "End", <b>'
weather = pd.DataFrame([[.5, .4, .1], [.1, .1, .8], [.6, .4, 0]], *[["sun", "fog", "rain"]] * 2)
for name, data in ("town", town), ("weather", weather):
    tf.Study(data).save(name + ".twoforest")
    print(tf.kemeny(data).kemeny)`))
		for i, work := range [][3]string{{"town", `Far "End", <b>`, "where the file’s coordinates put them"}, {"weather", "fog", "no coordinates"}} {
			p := open(t, "/estimate")
			p.upload("#open-work", filepath.Join(dir, work[0]+".twoforest"))
			p.explored()
			p.waitText("#explore-title", work[0])
			p.find("explore", work[1])
			p.waitText("#explore-picked", work[1])
			p.click("#explore-part-look")
			p.waitText("#explore-panel", work[2])
			p.show("estimate")
			near(t, work[0], p.result().Kemeny, parseNumber(t, kemeny[i]), 1e-9)
		}
	})
}

func BenchmarkTargetPython(b *testing.B) {
	python, dir := installWheel(b)
	output(b, "..", nil, "go", "build", "-o", dir, "./cmd/kemeny")
	var seconds map[string]float64
	printed := output(b, dir, nil, python, "python/tests/benchmark.py", refdata.File(b, "powergrid"), refdata.File(b, "hepth"), filepath.Join(dir, "kemeny"))
	if err := json.Unmarshal([]byte(printed), &seconds); err != nil {
		b.Fatal(err, printed)
	}
	b.Log(seconds)
	for name, target := range map[string]float64{"powergrid": 100, "hepth": 50} {
		ratio.AtLeast("networkx.kemeny_constant against tf.kemeny, "+name, seconds[name+" there"]/seconds[name+" here"], target)
		ratio.AtLeast("the same against our exact backend, "+name, seconds[name+" there"]/seconds[name+" backend"], target)
	}
	ratio.AtMost("a second question, against the first less its reading", seconds["second question"]/(seconds["first question"]-seconds["reading"]), 1)
	ratio.AtMost("a SciPy matrix of a million edges, against the command on its file", seconds["matrix here"]/seconds["matrix there"], 1)
	ratio.AtMost("a thousand graphs of 30 nodes, against NetworkX", seconds["small here"]/seconds["small there"], 3)
}
