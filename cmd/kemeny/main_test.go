package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// outcome is what a user sees of one call.
type outcome struct {
	code     int
	out, err string
}

// call runs the command in this process.
func call(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	return callIn(t.Context(), stdin, args...)
}

func callIn(ctx context.Context, stdin string, args ...string) outcome {
	var out, err strings.Builder
	code := run(ctx, args, newConsole(strings.NewReader(stdin), &out, &err))
	return outcome{code, out.String(), err.String()}
}

// tempFile writes a file that lasts as long as the test, and returns its path.
func tempFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEverySubcommandHasHelpWithAnExample(t *testing.T) {
	for name := range subcommands {
		got := call(t, "", name, "--help")
		if got.code != 0 || got.err != "" || !strings.HasPrefix(got.out, "Usage: kemeny "+name) || !strings.Contains(got.out, "  kemeny ") ||
			strings.Count(got.out, "Examples:") > 1 {
			t.Errorf("%s: %+v", name, got)
		}
		if bad := call(t, "", name, "--no-such-flag"); bad.code != exitBadCall || bad.out != "" || !strings.Contains(bad.err, "--help") {
			t.Errorf("%s: %+v", name, bad)
		}
	}
}
