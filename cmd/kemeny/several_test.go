package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
)

func TestSeveralFilesGiveOneTable(t *testing.T) {
	path, bad, chain := tempFile(t, "=path, of 3.txt", "a b\nb c\n"), tempFile(t, "bad.txt", "a b 1\nb c -3\n"), tempFile(t, "chain.txt", ".7 .3\n.1 .9\n")
	got := call(t, "", path, bad, "no-such.txt", chain, "--json")
	rows := jsonLines[struct {
		File, Error string
		Kemeny      float64
		Notes       []string
	}](t, outcome{out: got.out})
	if got.code != exitBadInput || len(rows) != 4 || rows[0].File != path || rows[0].Kemeny != 1.5 || !strings.Contains(rows[1].Error, "line 2") ||
		rows[2].Error == "" || rows[2].Notes == nil || !testkit.Near(rows[3].Kemeny, 2.5, 1e-12) || !strings.Contains(got.err, "2 of 4 files failed") {
		t.Errorf("got %+v", got)
	}
	got = call(t, "a b\n", path, "-", bad, "--csv")
	table := testkit.Must(csv.NewReader(strings.NewReader(got.out)).ReadAll())
	if len(table) != 4 || fmt.Sprint(table[1][:7]) != fmt.Sprint([]string{path, "1.5", "1.5", "1.5", "0.5", "3", "2"}) || table[2][1] != "0.5" || table[3][1] != "" || table[3][15] == "" {
		t.Errorf("got %+v", got)
	}
	if got = call(t, "", path, chain); got.code != 0 || !strings.Contains(got.out, " 0.5  1.5 (exact)\n") || !strings.HasSuffix(got.out, "for the Markov chain\n") {
		t.Errorf("got %+v", got)
	}
	for want, args := range map[string][]string{"must come first": {path, "explain"}, "start with one of": {"explian", path}, "only once": {"-", "-"}} {
		if got := call(t, "", args...); got.code != exitBadCall || got.out != "" || !strings.Contains(got.err, want) {
			t.Errorf("%v gives %+v", args, got)
		}
	}
}

func TestAnInterruptIsPutIntoWords(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	file := tempFile(t, "ring.txt", "a b\nb c\nc a\n")
	for _, args := range []string{"estimate", "edges", "explain", "gauge", "nodes", "suggest", "compare", "whatif --add a,d", "passage --from a --to b", "track -"} {
		words := strings.Fields(args)
		if got := callIn(stopped, "", append([]string{words[0], file}, words[1:]...)...); got.code != exitInterrupted || strings.Contains(got.err, "context") {
			t.Errorf("%s gives %+v", args, got)
		}
	}
}
