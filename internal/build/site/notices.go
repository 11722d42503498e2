package site

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/shell/version"
)

// Programs names Go programs and the platform that they are built for.
type Programs struct {
	Env      []string
	Packages []string
}

// Notices returns our licence, and those of Go, of the npm packages in the given
// folders, and of every module in the programs.
func (b Builder) Notices(ctx context.Context, npmFolders []string, programs ...Programs) ([]byte, error) {
	goroot, err := b.Go(ctx, nil, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	var parts []string // each a title, a tab and a folder
	for _, p := range programs {
		listed, err := b.Go(ctx, p.Env, append([]string{"list", "-deps", "-f", format}, p.Packages...)...)
		if err != nil {
			return nil, err
		}
		parts = append(parts, strings.FieldsFunc(listed, func(r rune) bool { return r == '\n' || r == '\r' })...)
	}
	for _, folder := range npmFolders {
		var about struct{ Name, Version, License string }
		text, err := os.ReadFile(b.path(folder, "package.json"))
		if err == nil {
			err = json.Unmarshal(text, &about)
		}
		if err != nil {
			return nil, err
		}
		parts = append(parts, fmt.Sprintf("%s %s (%s)\t%s", about.Name, about.Version, about.License, b.path(folder)))
	}
	slices.Sort(parts)
	var notices bytes.Buffer
	first := []string{"TwoForest " + version.Release + "\t" + b.Root, "Go (BSD-3-Clause)\t" + strings.TrimSpace(goroot)}
	for _, part := range append(first, slices.Compact(parts)...) {
		title, folder, _ := strings.Cut(part, "\t")
		fmt.Fprintf(&notices, "%s\n%s\n\n", title, strings.Repeat("=", len(title)))
		if err := appendLicences(&notices, folder); err != nil {
			return nil, err
		}
	}
	return notices.Bytes(), nil
}

func appendLicences(notices *bytes.Buffer, folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := strings.ToUpper(entry.Name())
		if entry.IsDir() || !strings.HasPrefix(name, "LICEN") && !strings.HasPrefix(name, "COPYING") && !strings.HasPrefix(name, "NOTICE") {
			continue
		}
		text, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return err
		}
		fmt.Fprintf(notices, "%s\n\n\n", bytes.TrimSpace(text))
	}
	return nil
}
