package promise

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
)

var (
	record = flag.String("record", "", "write the record of a release, under this name")
	from   = flag.String("from", "../..", "the checkout to record")
)

func TestRecord(t *testing.T) {
	if *record == "" {
		t.Skip("it runs only with -record")
	}
	t.Setenv("CI", "true") // Without the shared folder, fail rather than skip.
	shared := sharedInputs(t)
	root, dir := testkit.Must(filepath.Abs(*from)), filepath.Join("testdata", "releases", *record)
	packages, kemeny := loadPackages(t, root), build(t, root, "./cmd/kemeny")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]func() string{
		"go.zip":            func() string { return exportData(t, packages) },
		"json.txt":          func() string { return strings.Join(jsonFields(packages), "\n") + "\n" },
		"flags.txt":         func() string { return strings.Join(flags(t, kemeny, build(t, root, ".")), "\n") + "\n" },
		"calls.jsonl":       func() string { return transcribe(t, kemeny) },
		"twoforest.d.ts":    func() string { return string(testkit.Must(os.ReadFile(filepath.Join(root, declarations)))) },
		"inputs.txt":        func() string { return ownInputs().readRightly(t, kemeny) },
		"shared-inputs.txt": func() string { return shared.readRightly(t, kemeny) },
	} {
		path := filepath.Join(dir, name)
		if _, err := os.Stat(path); err == nil {
			t.Logf("%s stays as it is", path)
			continue
		}
		if err := os.WriteFile(path, []byte(content()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// eachRelease runs a subtest with the named file of each record.
func eachRelease(t *testing.T, name string, check func(t *testing.T, recorded string)) {
	releases := testkit.Must(os.ReadDir("testdata/releases"))
	if len(releases) == 0 {
		t.Fatal("no release is recorded")
	}
	for _, release := range releases {
		t.Run(release.Name(), func(t *testing.T) {
			check(t, string(testkit.Must(os.ReadFile(filepath.Join("testdata", "releases", release.Name(), name)))))
		})
	}
}

// keepsLines fails for each recorded line that is not among today's.
func keepsLines(t *testing.T, name string, today []string) {
	eachRelease(t, name, func(t *testing.T, recorded string) {
		for line := range strings.SplitSeq(strings.TrimSpace(recorded), "\n") {
			if !slices.Contains(today, line) {
				t.Errorf("gone or changed: %s", line)
			}
		}
	})
}

// build compiles a command of the checkout at root.
func build(t *testing.T, root, pkg string, env ...string) string {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "program")
	goTool(t, root, env, "build", "-buildvcs=false", "-o", binary, pkg)
	return binary
}

func goTool(t *testing.T, root string, env []string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Dir = root
	command.Env = append(command.Environ(), env...)
	printed, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%.3000s", command, err, printed)
	}
	return string(printed)
}

func checkout(t *testing.T) string { return refdata.Root(t) }
