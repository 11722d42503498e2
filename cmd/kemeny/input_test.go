package main

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestReadingFlags(t *testing.T) {
	const table = "made on Monday by me\nx:y:z:load\n1:a:b:1,0\n2:b:c:1\n3:c:a:3\n4:c:d:4\n5:d::1\n"
	result := call(t, table, "-", "--json", "--skip", "1", "--separator", ":", "--header", "yes", "--source", "y", "--target", "3",
		"--weight", "load", "--decimal", "comma", "--skip-incomplete")
	var got struct{ Kemeny float64 }
	if err := json.Unmarshal([]byte(result.out), &got); err != nil || got.Kemeny < 23.0/9-1e-9 || got.Kemeny > 23.0/9+1e-9 {
		t.Errorf("got %+v, want κ = 23/9", result)
	}
}

func TestReadingFailures(t *testing.T) {
	for _, c := range []struct {
		args []string
		code int
		says string
	}{
		{[]string{"-"}, exitBadInput, `standard input, line 2: weight "-3" is negative`},
		{[]string{"-", "--unweighted", "--max-nodes", "2"}, exitBadInput, "--max-nodes"},
		{[]string{"-", "--format", "pdf"}, exitBadCall, "graphml"},
		{[]string{"-", "--separator", "ab"}, exitBadCall, "semicolon"},
		{[]string{t.TempDir()}, exitBadInput, "folder"},
		{[]string{"no-such-file"}, exitBadInput, "no such file"},
	} {
		if result := call(t, "a b 1\nb c -3\n", c.args...); result.code != c.code || !strings.Contains(result.err, c.says) {
			t.Errorf("%v: got %+v", c.args, result)
		}
	}
}
