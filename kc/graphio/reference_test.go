//go:build !lite

package graphio_test

import (
	"maps"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// kemeny goes by eigenvalues, unless the graph is too large for them.
func kemeny(t *testing.T, g *graph.Graph) float64 {
	t.Helper()
	if g.Nodes() < 500 {
		return oracle.Kemeny(g)
	}
	result, err := kc.Estimate(t.Context(), g, kc.Options{Method: kc.Exact})
	if err != nil {
		t.Fatal(err)
	}
	return result.Kemeny
}

func TestReferenceFiles(t *testing.T) {
	for _, folder := range []string{"inputs/real/", "inputs/typed/"} {
		for _, row := range refdata.Table(t, folder+"expected.tsv") {
			t.Run(row["file"], func(t *testing.T) {
				data, err := os.ReadFile(refdata.Path(t, folder+row["file"]))
				if err != nil {
					t.Fatal(err)
				}
				checkReference(t, row, "kemeny", string(data), row["file"], graphio.Options{})
				checkReference(t, row, "kemeny", string(data), "", graphio.Options{}) // by content alone
				if row["kemeny_unweighted"] != "" {
					checkReference(t, row, "kemeny_unweighted", string(data), row["file"], graphio.Options{Unweighted: true})
				}
			})
		}
	}
}

// In these folders a row with error_names may be refused, and must be if it has no κ.
func TestFilesThatWereMisread(t *testing.T) {
	for _, folder := range []string{"inputs/wild/", "inputs/cases/", "inputs/streets/"} {
		for _, row := range refdata.Table(t, folder+"expected.tsv") {
			t.Run(row["file"], func(t *testing.T) {
				data := string(testkit.Must(os.ReadFile(refdata.Path(t, folder+row["file"]))))
				for _, name := range []string{row["file"], ""} {
					row, o := maps.Clone(row), options{Chain: row["args"] == "--chain", Directed: row["args"] == "--directed"}
					if _, _, err := graphio.ReadWalk(t.Context(), strings.NewReader(data), name, o); err == nil && row["kemeny"] != "" {
						row["error_names"] = ""
					}
					checkReference(t, row, "kemeny", data, name, o)
				}
			})
		}
	}
}

func checkReference(t *testing.T, row refdata.Row, column, data, name string, o graphio.Options) {
	t.Helper()
	walk, _, err := graphio.ReadWalk(t.Context(), strings.NewReader(data), name, o)
	var ofChain kc.Result
	if err == nil && walk.Graph == nil {
		ofChain, err = kc.EstimateChain(t.Context(), walk.Chain, kc.Options{})
	}
	if want := row["error_names"]; want != "" || err != nil {
		if want == "" || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("as %q: got the error %v, want %q", name, err, want)
		}
		return
	}
	if walk.Graph == nil {
		if o.Directed && float64(walk.Chain.Arcs()) != row.Number(t, "edges") {
			t.Errorf("as %q: got %d arcs, want %v", name, walk.Chain.Arcs(), row)
		}
		if float64(ofChain.Nodes) != row.Number(t, "nodes") || !testkit.Near(ofChain.Kemeny, row.Number(t, column), 1e-8) {
			t.Errorf("as %q: got %+v, want %v", name, ofChain, row)
		}
		return
	}
	g, _ := walk.Graph.Largest()
	if float64(g.Nodes()) != row.Number(t, "nodes") || float64(g.Edges()) != row.Number(t, "edges") {
		t.Fatalf("as %q: got %d nodes and %d edges, want %s and %s", name, g.Nodes(), g.Edges(), row["nodes"], row["edges"])
	}
	if got, want := kemeny(t, g), row.Number(t, column); math.Abs(got-want) > 1e-8*want {
		t.Errorf("as %q: got κ = %v, want %s = %v", name, got, column, want)
	}
}
