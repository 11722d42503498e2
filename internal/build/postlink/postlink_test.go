package postlink_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/build/postlink"
	"github.com/twoforest/twoforest/internal/test/refdata"
)

func output(t *testing.T, env []string, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Env = env
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, out)
	}
	return strings.TrimSpace(string(out))
}

// This also shows that one seed gives the same bits natively and in WebAssembly.
func TestProgramPrintsTheSameEverywhere(t *testing.T) {
	node, err := exec.LookPath("node")
	if err != nil {
		refdata.Unavailable(t, "Node.js is not installed")
	}
	want := output(t, nil, "go", "run", "./testdata/program")
	plain, rewritten := filepath.Join(t.TempDir(), "plain.wasm"), filepath.Join(t.TempDir(), "rewritten.wasm")
	output(t, append(os.Environ(), "GOOS=js", "GOARCH=wasm"), "go", "build", "-ldflags=-s -w", "-o", plain, "./testdata/program")
	module, err := os.ReadFile(plain)
	if err != nil {
		t.Fatal(err)
	}
	result, changed, err := postlink.Reloop(module)
	if err != nil || changed < 300 {
		t.Fatalf("%d functions changed (%v): does this release of Go lay them out differently?", changed, err)
	}
	if result, err = postlink.JoinData(result); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(rewritten, result, 0o600); err != nil {
		t.Fatal(err)
	}
	runner := filepath.Join(output(t, nil, "go", "env", "GOROOT"), "lib", "wasm", "wasm_exec_node.js")
	for _, path := range []string{plain, rewritten} {
		// Go's loader has little room for an environment.
		if got := output(t, []string{}, node, runner, path); got != want || strings.Count(got, "<nil>") != 18 {
			t.Errorf("%s printed\n%s\nand the native program\n%s", filepath.Base(path), got, want)
		}
	}
	for _, length := range []int{0, 7, 10, len(module) / 2, len(module) - 1} {
		if _, _, err := postlink.Reloop(module[:length]); err == nil {
			t.Errorf("the first %d bytes passed for a module", length)
		}
	}
}
