package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/timeline"
)

// paw is a triangle with a tail. Its κ is 61/24; without a–b it is a star, and
// without a–c a path.
const paw = "a b\nb c\nc a\nc d\n"

func jsonLines[T any](t *testing.T, got outcome) (values []T) {
	t.Helper()
	for line := range strings.Lines(got.out) {
		var value T
		if err := json.Unmarshal([]byte(line), &value); err != nil {
			t.Fatalf("%v in %+v", err, got)
		}
		values = append(values, value)
	}
	if got.code != 0 || len(values) == 0 {
		t.Fatalf("%+v", got)
	}
	return values
}

func TestWhatIfTakesEachEdgeAlone(t *testing.T) {
	got := jsonLines[effect.Change](t, call(t, paw, "whatif", "-", "--remove", "a,c", "--remove", "c, d", "--add", "a,d", "--json"))
	for i, after := range []float64{47.0 / 20, 19.0 / 6, 4.0 / 3} {
		if math.Abs(got[i].Delta-(after-61.0/24)) > 1e-12 || got[i].Bridge != (i == 2) {
			t.Errorf("answer %d is %+v, want κ = %v after", i, got[i], after)
		}
	}
}

func TestWhatIfAsText(t *testing.T) {
	got := call(t, "from,to\n\"Lee, A.\",Bo\n", "whatif", "-", "--add", `"Lee, A.",Cy,3`)
	if got.out != "add Lee, A. – Cy: Δκ = +1 (0.5 → 1.5)\n" || !strings.Contains(got.err, "new node") {
		t.Errorf("%+v", got)
	}
	if got := call(t, paw, "whatif", "-", "--remove", "c,d"); !strings.Contains(got.out, "a bridge") || !strings.Contains(got.err, "infinite") {
		t.Errorf("%+v", got)
	}
}

func TestQuestionsRefuse(t *testing.T) {
	file := tempFile(t, "paw.txt", paw)
	contacts := tempFile(t, "contacts.csv", "time,a,b\n0,x,y\n100000000,y,z\n")
	for _, c := range []struct {
		code int
		want string
		args []string
	}{
		{exitBadCall, "name an edge", []string{"whatif", file}},
		{exitBadCall, "two names", []string{"whatif", file, "--add", "a"}},
		{exitBadCall, "two names", []string{"whatif", file, "--remove", "a,b,1,2"}},
		{exitBadCall, "not a positive number", []string{"whatif", file, "--add", "a,d,-1"}},
		{exitBadCall, "--loops", []string{"whatif", file, "--add", "a,a"}},
		{exitBadInput, "joined already", []string{"whatif", file, "--add", "a,b"}},
		{exitBadInput, "there is no edge", []string{"whatif", file, "--remove", "a,d"}},
		{exitBadInput, `"z" is not a node`, []string{"whatif", file, "--remove", "a,z"}},
		{exitBadCall, "not a count", []string{"edges", file, "--top", "0"}},
		{exitBadCall, "together", []string{"edges", file, "--csv", "--json"}},
		{exitBadCall, ".gexf", []string{"edges", file, "--write", "scores.pdf"}},
		{exitBadCall, "no folder", []string{"edges", file, "--write", filepath.Join(file, "scores.csv")}},
		{exitBadCall, "own file", []string{"edges", file, "--write", file}},
		{exitBadInput, "allow more memory", []string{"edges", file, "--memory", "1KB"}},
		{exitBadCall, "--window", []string{"timeline", contacts}},
		{exitBadCall, "not a length of time", []string{"timeline", contacts, "--window", "5 moons"}},
		{exitBadCall, "no method", []string{"timeline", contacts, "--window", "5m", "--method", "guess"}},
		{exitBadInput, "take a step above", []string{"timeline", contacts, "--window", "1s"}},
	} {
		if got := call(t, "", c.args...); got.code != c.code || got.out != "" || !strings.Contains(got.err, c.want) {
			t.Errorf("%q: %+v, want exit %d and %q", c.args, got, c.code, c.want)
		}
	}
}

func TestEdgesAsText(t *testing.T) {
	const want = `κ = 2.541666667 on 4 nodes and 4 edges. Bridges: 1. Edges whose removal lowers κ: 1.

edge   Δκ without it          centrality  slope
a – c  +0.625                 1.833333    -0.1631944
b – c  +0.625                 1.833333    -0.1631944
a – b  -0.04166667  lowers κ  1.333333    +0.1701389

bridge  nodes cut off  centrality  slope
c – d   1              1.017857    +0.15625
`
	if got := call(t, paw, "edges", "-"); got.out != want {
		t.Errorf("%+v", got)
	}
}

func TestEdgesAsData(t *testing.T) {
	got := call(t, paw, "edges", "-", "--json", "--top", "1")
	effects := jsonLines[answers.EdgeEffects](t, got)[0]
	if !strings.Contains(got.out, `"delta":null`) || len(effects.Top) != 1 || math.Abs(*effects.Top[0].Delta-0.625) > 1e-12 || effects.Bridges[0].CutOff != 1 {
		t.Errorf("%+v", effects)
	}
	got = call(t, strings.ReplaceAll(paw, "d", "=d"), "edges", "-", "--csv")
	rows, err := csv.NewReader(strings.NewReader(got.out)).ReadAll()
	if err != nil || len(rows) != 5 || rows[3][4] != "lowers" || strings.Join(rows[4][:6], ",") != "c,'=d,1,,bridge,1" || rows[0][6] != "centrality" || !strings.HasPrefix(rows[4][6], "1.01785714285") {
		t.Errorf("%+v (%v)", got, err)
	}
}

func TestEdgesWritesScores(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "scored.csv")
	if got := call(t, paw+"x y\n", "edges", "-", "--write", path); got.code != 0 {
		t.Fatalf("%+v", got)
	}
	text, _ := os.ReadFile(path)
	for _, want := range []string{"kemeny_delta,bridge", "a,b,1,-0.04166", "c,d,1,,1", "x,y,1,,"} {
		if !strings.Contains(string(text), want) {
			t.Errorf("no %q in %s", want, text)
		}
	}
	files, _ := os.ReadDir(folder)
	if g, _, err := graphio.ReadFile(path); err != nil || g.Edges() != 5 || len(files) != 1 {
		t.Errorf("%d files; reading back: %v", len(files), err)
	}
}

func TestALongRankingIsAnnounced(t *testing.T) {
	var err strings.Builder
	announce := announcing(newConsole(nil, nil, &err))
	for _, p := range []kc.Progress{{Phase: "ordering", SecondsLeft: 5}, {Phase: "scoring", SecondsLeft: 89.5}, {Phase: "scoring", SecondsLeft: 80}} {
		announce(p)
	}
	if err.String() != "The scoring of the edges will take about 1m30s.\n" {
		t.Errorf("%q", err.String())
	}
}

const meetings = "a,b,when\nAda,Bo,2024-03-01 09:00\nBo,Cy,2024-03-01 09:00\nCy,Di,2024-03-01 09:03\n"

func TestTimelineAsText(t *testing.T) {
	const want = `start (UTC)           active    nodes    edges        κ/n  κ
2024-03-01 09:00:00        3        3        2      0.500  1.5
2024-03-01 09:01:00  gap of 2 windows
2024-03-01 09:03:00        2        2        1      0.250  0.5
`
	if got := call(t, meetings, "timeline", "-", "--window", "1m"); got.out != want {
		t.Errorf("%+v", got)
	}
}

func TestTimelineAsCSV(t *testing.T) {
	got := call(t, meetings, "timeline", "-", "--window", "1m", "--csv")
	rows, err := csv.NewReader(strings.NewReader(got.out)).ReadAll()
	if err != nil || len(rows) != 5 || rows[1][0] != "1709283600" || rows[1][2] != "2024-03-01T09:00:00Z" || rows[1][3] != "1.5" || rows[2][3] != "" {
		t.Errorf("%+v (%v)", got, err)
	}
}

func TestTimelineOfTheHighSchool(t *testing.T) {
	file := refdata.Path(t, "data/highschool-contacts.csv.gz")
	byStart := map[float64]timeline.Point{}
	for _, p := range jsonLines[timeline.Point](t, call(t, "", "timeline", file, "--window", "5m", "--step", "1m", "--json")) {
		byStart[p.Start] = p
	}
	for _, row := range refdata.Table(t, "data/highschool-expected.tsv") {
		if p := byStart[row.Number(t, "start")]; !(math.Abs(p.Kemeny/row.Number(t, "kemeny")-1) < 1e-10) {
			t.Errorf("%+v, want %v", p, row)
		}
	}
}

// cancelOnWrite stands for Ctrl-C after the first line.
type cancelOnWrite context.CancelFunc

func (cancel cancelOnWrite) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestAnInterruptedTimelineSaysHowFarItCame(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var err strings.Builder
	code := run(ctx, []string{"timeline", "-", "--window", "1m", "--json"}, newConsole(strings.NewReader(meetings), cancelOnWrite(cancel), &err))
	if code != 0 || !strings.Contains(err.String(), "after 1 of 4 windows") {
		t.Errorf("exit %d: %s", code, err.String())
	}
}
