//go:build !nested

package kernel_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/twoforest/twoforest/internal/build/site"
	"github.com/twoforest/twoforest/internal/build/tools"
	"github.com/twoforest/twoforest/internal/test/refdata"
)

// passes builds this package's other tests, and runs them by way of a command.
func passes(t *testing.T, vectorised bool, tags string, env []string, command ...string) {
	t.Helper()
	program := filepath.Join(t.TempDir(), "tests.exe")
	for _, args := range [][]string{{"go", "test", "-c", "-tags=nested," + tags, "-o", program}, append(command, program)} {
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Env = append(os.Environ(), env...)
		out, err := cmd.CombinedOutput()
		if err != nil || args[0] != "go" && string(out) != fmt.Sprintf("vectorised: %v\nPASS\n", vectorised) {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
	}
}

func TestPlainGo(t *testing.T) { passes(t, false, "purego", nil) }

func TestWithoutAVX512(t *testing.T) {
	if !cpu.X86.HasAVX2 {
		t.Skip("this processor has no AVX2 either")
	}
	passes(t, true, "", []string{"GODEBUG=cpu.avx512f=off"})
}

func TestNEON(t *testing.T) {
	if runtime.GOARCH == "arm64" {
		passes(t, true, "", nil)
		return
	}
	qemu, err := tools.QEMU.Find()
	if err != nil {
		refdata.Unavailable(t, err.Error())
	}
	passes(t, true, "", []string{"GOOS=linux", "GOARCH=arm64"}, qemu)
}

func TestWebAssembly(t *testing.T) {
	if _, err := exec.LookPath("node"); err != nil {
		refdata.Unavailable(t, "Node.js is not installed")
	}
	builder, kernels := site.Builder{Root: refdata.Root(t), Log: io.Discard}, filepath.Join(t.TempDir(), "kernels.wasm")
	goroot, err := builder.Go(t.Context(), nil, "env", "GOROOT")
	if err == nil {
		err = builder.AssembleKernels(t.Context(), kernels)
	}
	if err != nil {
		t.Fatal(err)
	}
	loader, env := filepath.Join(strings.TrimSpace(goroot), "lib", "wasm", "wasm_exec.js"), []string{"GOOS=js", "GOARCH=wasm"}
	passes(t, true, "wasmsimd", env, "node", "testdata/run.js", loader, kernels)
	// To a browser without SIMD, the kernels are no more valid than any other file.
	passes(t, false, "wasmsimd", env, "node", "testdata/run.js", loader, loader)
}
