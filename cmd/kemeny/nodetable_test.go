package main

import (
	"archive/zip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
)

// Of the pairs that this path does not join, only a and c are near each other.
const bentPath, bentPlaces = "a b\nb c\nc d\nd e\n", "id,label,x,y\na,Ash,0,0\nb,Birch,5,5\nc,Cedar,1,0\nd,Date,20,0\ne,Elm,40,0\n"

func TestANodeTablePlacesTheNodes(t *testing.T) {
	edges, nodes := tempFile(t, "edges.txt", bentPath), tempFile(t, "places.csv", bentPlaces)
	arcs := tempFile(t, "arcs.txt", bentPath+"b a\nc b\nd c\ne d\n")
	for _, args := range [][]string{{edges, "--node-table", nodes}, {edges, "--node-table", "-"}, {arcs, "--node-table", nodes, "--directed"}} {
		got := call(t, bentPlaces, append([]string{"suggest", "--within", "2", "--csv"}, args...)...)
		if got.code != 0 || !strings.Contains(got.out, "a,c") && !strings.Contains(got.out, "c,a") || strings.Contains(got.out, "a,e") ||
			!strings.Contains(got.err, "matches 5 of") || strings.Contains(got.err, "Did not read") {
			t.Errorf("%v: %+v", args, got)
		}
	}
	out := filepath.Join(t.TempDir(), "out.geojson")
	if got := call(t, "", "edges", edges, "--node-table", nodes, "--write", out); got.code != 0 || !strings.Contains(string(testkit.Must(os.ReadFile(out))), `[5,5]},"properties":{"id":"b","label":"Birch"}`) {
		t.Errorf("%+v", got)
	}
	if got := call(t, bentPath, "edges", "-", "--node-table", "-", "--write", out); got.code == 0 || !strings.Contains(got.err, "both") {
		t.Errorf("%+v", got)
	}
}

func TestANodeTableWithNoEffectGetsANote(t *testing.T) {
	for _, command := range []string{"", "nodes", "edges", "suggest"} {
		if got := call(t, bentPath, strings.Fields(command+" - --node-table places.csv")...); got.code != 0 || strings.Count(got.err, "Did not read places.csv") != 1 {
			t.Errorf("%s: %+v", command, got)
		}
	}
}

func TestATableBesideTheEdgesGetsANote(t *testing.T) {
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	for name, text := range map[string]string{"roads.txt": bentPath, "places.csv": bentPlaces} {
		testkit.Must(testkit.Must(archive.Create(name)).Write([]byte(text)))
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	if got := call(t, packed.String(), "suggest", "-", "--within", "2"); got.code != 0 || !strings.Contains(got.err, `Read "places.csv" too`) {
		t.Errorf("%+v", got)
	}
}

func TestStreetsChoosesTheWays(t *testing.T) {
	const path = `<osm><node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="1"/><way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>`
	if got := call(t, path, "-"); got.code == 0 || !strings.Contains(got.err, "--streets all") {
		t.Errorf("%+v", got)
	}
	if got := call(t, path, "-", "--streets", "all"); !strings.HasPrefix(got.out, "0.5 ") { // as for any one edge
		t.Errorf("%+v", got)
	}
}
