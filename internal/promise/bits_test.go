package promise

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/twoforest/twoforest/internal/build/tools"
	"github.com/twoforest/twoforest/internal/test/refdata"
)

var fusedInstruction = regexp.MustCompile(`\((\S+\.go:\d+)\)\s+FN?M(ADD|SUB)[DS]\s`)

// Go fuses x*y + z wherever it may on arm64, so its listing shows every place at risk.
func TestNoMultiplyAddIsFused(t *testing.T) {
	listing := goTool(t, checkout(t), []string{"GOARCH=arm64", "GOOS=linux"}, "build", "-gcflags="+module+"/...=-S", "-o", os.DevNull, "./cmd/kemeny")
	if !strings.Contains(listing, "FMULD") {
		t.Fatalf("the compiler gave no listing: %.500s", listing)
	}
	var places []string
	for _, match := range fusedInstruction.FindAllStringSubmatch(listing, -1) {
		places = append(places, match[1])
	}
	if slices.Sort(places); len(places) > 0 {
		t.Errorf("wrap the product in float64(…) at, or where it is passed to:\n%s", strings.Join(slices.Compact(places), "\n"))
	}
}

var times = regexp.MustCompile(`"(fresh_)?seconds":[^,}]*`)

// The math library is fused too, which only a run can show.
func TestAFusedBuildGivesTheSameBits(t *testing.T) {
	if runtime.GOARCH != "amd64" || runtime.GOOS != "linux" || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		refdata.Unavailable(t, "comparing builds needs Linux, on an amd64 processor with AVX2 and FMA")
	}
	plain, dir := []string{build(t, checkout(t), "./cmd/kemeny", "GOAMD64=v1")}, t.TempDir()
	large, _ := call(t, plain, "generate chung-lu 1500 --seed 2")
	if err := os.WriteFile(filepath.Join(dir, "large.txt"), []byte(large), 0o644); err != nil {
		t.Fatal(err)
	}
	want := map[string]string{}
	run := func(t *testing.T, program []string, line string) string {
		printed, code := call(t, program, strings.ReplaceAll(line, "LARGE", filepath.Join(dir, "large.txt")))
		if code != 0 || printed == "" {
			t.Fatalf("%s: exit code %d", line, code)
		}
		return times.ReplaceAllString(printed, "")
	}
	lines := calls("seeded.txt")
	for _, method := range []string{"balanced", "ism", "bsm"} {
		for _, estimator := range []string{"cut", "ttf"} {
			for _, seed := range "12345" {
				lines = append(lines, "track weighted.txt updates.txt --json --samples 64 --method "+method+" --estimator "+estimator+" --seed "+string(seed))
			}
		}
	}
	for _, line := range lines {
		want[line] = run(t, plain, line)
	}
	compare := func(t *testing.T, fused ...string) {
		for _, line := range lines {
			if got := run(t, fused, line); got != want[line] {
				t.Errorf("%s gives\n%.600s\nand in the plain build\n%.600s", line, got, want[line])
			}
		}
	}
	t.Run("GOAMD64=v3", func(t *testing.T) { compare(t, build(t, checkout(t), "./cmd/kemeny", "GOAMD64=v3")) })
	t.Run("arm64", func(t *testing.T) {
		qemu, err := tools.QEMU.Find()
		if err != nil {
			refdata.Unavailable(t, err.Error())
		}
		compare(t, qemu, build(t, checkout(t), "./cmd/kemeny", "GOARCH=arm64"))
	})
}
