package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	fence  = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
	quoted = regexp.MustCompile("(?s)```.*?```|`[^`]*`")
	link   = regexp.MustCompile(`\]\(([^)#:]+)(?:#[^)]*)?\)`)
)

// blocks returns a manual's code in one language.
func blocks(t *testing.T, path, language string) (code []string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range fence.FindAllStringSubmatch(string(text), -1) {
		if match[1] == language {
			code = append(code, match[2])
		}
	}
	return code
}

// manuals returns the README and the pages under docs.
func manuals(t *testing.T) []string {
	t.Helper()
	pages, err := filepath.Glob("../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatal("no docs:", err)
	}
	return append(pages, "../README.md", "../wasm/npm/README.md")
}

// Every block marked sh or js is run, and every one marked go that is a whole
// program. A command that needs outside data or does not end is marked text.
func TestTheManualsExamplesRun(t *testing.T) {
	bin, project := t.TempDir(), installModule(t)
	output(t, "..", nil, "go", "build", "-o", bin, "./cmd/kemeny")
	path := []string{"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH")}
	if err := os.CopyFS(project, os.DirFS("../docs/examples")); err != nil {
		t.Fatal(err)
	}
	if err := os.CopyFS(filepath.Join(project, "docs", "examples"), os.DirFS("../docs/examples")); err != nil {
		t.Fatal(err)
	}
	for _, manual := range manuals(t) {
		t.Run(strings.TrimPrefix(manual, "../"), func(t *testing.T) {
			script := strings.ReplaceAll(strings.Join(blocks(t, manual, "sh"), "\n"), "go run ./cmd/kemeny", "kemeny")
			output(t, project, path, "bash", "-e", "-o", "pipefail", "-c", script)
			for _, program := range blocks(t, manual, "js") {
				output(t, project, nil, "node", "--input-type=module", "-e", program)
			}
			for _, program := range blocks(t, manual, "go") {
				if strings.HasPrefix(program, "package main") {
					output(t, "..", nil, "go", "run", writeFile(t, "main.go", program))
				}
			}
		})
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	for _, manual := range manuals(t) {
		text, err := os.ReadFile(manual)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range link.FindAllStringSubmatch(quoted.ReplaceAllString(string(text), ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(manual), match[1])); err != nil {
				t.Errorf("%s links to %s, which is not there", manual, match[1])
			}
		}
	}
}
