// Package history builds an earlier release from the project's history, so that
// a benchmark can time it in the same run. Only tests import it.
package history

import (
	"archive/zip"
	"bytes"
	"os"
	"os/exec"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
)

// Commit is the latest release.
const Commit = "c9ccd69"

// Tree returns a temporary folder with the release's source. It skips the caller
// if the clone has no history.
func Tree(tb testing.TB) string {
	tb.Helper()
	git := exec.CommandContext(tb.Context(), "git", "archive", "--format=zip", Commit)
	git.Dir = refdata.Root(tb)
	data, err := git.Output()
	if err != nil {
		tb.Skipf("git cannot give commit %s (%v): fetch the project's whole history", Commit, err)
	}
	dir := tb.TempDir()
	files, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err == nil {
		err = os.CopyFS(dir, files)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return dir
}
