package remedy_test

import (
	"errors"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/text/remedy"
)

func TestTheCommandSpellsOptionsAsFlags(t *testing.T) {
	text := remedy.Sprintf("%d%% of %q, at %.2g. Use %s, %s, %s or %s; not %s, %s or %s", 5, "100%s", 0.123, remedy.Set("two_mode", "yes"), remedy.Set("skip", 3),
		remedy.Set("source", "#2"), remedy.Set("loops", true), remedy.Name("time_unit"), remedy.Set("format", ""), remedy.Value("dates", "mdy"))
	const want = `5% of "100%s", at 0.12. Use --two-mode yes, --skip 3, --source '#2' or --loops; not --time-unit, --format or mdy`
	if text.String() != want || text.First() != "two_mode" {
		t.Errorf("got %q, which first names %q", text, text.First())
	}
}

func TestChangesClearWhatAnOptionExcludes(t *testing.T) {
	for _, c := range []struct {
		text remedy.Text
		want map[string]any
	}{
		{remedy.Name("weight"), nil},
		{remedy.Set("format", ""), map[string]any{"format": ""}},
		{remedy.Set("weight", "none"), map[string]any{"weight": "none", "length": ""}},
		{remedy.Set("rates", true), map[string]any{"directed": false, "chain": false, "rates": true, "undirected": false, "counts": false, "sequence": false}},
	} {
		if got := c.text[0].Changes(); !maps.Equal(got, c.want) {
			t.Errorf("%s changes %v", c.text, got)
		}
	}
}

func TestAWrappedErrorKeepsItsOptions(t *testing.T) {
	plain := errors.New(`a name such as "--loops"`)
	advising := fmt.Errorf("step 3: %w, or stop", remedy.Errorf("no way back: use %s", remedy.Set("undirected", true)))
	for err, option := range map[error]string{plain: "", advising: "undirected"} {
		if text := remedy.Of(err); text.String() != err.Error() || text.First() != option {
			t.Errorf("%v gives %#v", err, text)
		}
	}
}

func TestNoLibrarySpellsOutAFlag(t *testing.T) {
	flag := regexp.MustCompile(`(^.| )--([a-z]+([^a-z:]|$)|%)`) // with a colon, it is a property in CSS
	root, files := os.DirFS("../../.."), 0
	check := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := fs.ReadFile(root, path)
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
		var found []string
		for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
			if kind == token.STRING && flag.MatchString(text) {
				found = append(found, text)
			}
		}
		if found != nil {
			t.Errorf("%s spells %v", path, found)
		}
		files++
		return err
	}
	for _, folder := range []string{"kc", "frontend", "wasm", "internal/draw", "internal/graphs", "internal/shell", "internal/text"} {
		if err := fs.WalkDir(root, folder, check); err != nil {
			t.Fatal(err)
		}
	}
	if files == 0 {
		t.Error("no file was read")
	}
}
