package release

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/build/site"
	"github.com/twoforest/twoforest/internal/shell/version"
)

// wheelTags names each platform as Python does. A Linux binary is static, so any C library will do.
var wheelTags = map[string]string{
	"linux/amd64":   "manylinux2014_x86_64.musllinux_1_1_x86_64",
	"linux/arm64":   "manylinux2014_aarch64.musllinux_1_1_aarch64",
	"darwin/amd64":  "macosx_12_0_x86_64",
	"darwin/arm64":  "macosx_12_0_arm64",
	"windows/amd64": "win_amd64",
	"windows/arm64": "win_arm64",
}

const wheelMetadata = `Metadata-Version: 2.4
Name: twoforest
Version: ` + version.Release + `
Summary: The Kemeny constant of a graph or a Markov chain, its bottlenecks, and what would change it
License-Expression: MIT
License-File: notices.txt
Requires-Python: >=3.10
Requires-Dist: numpy>=1.23
Provides-Extra: tables
Requires-Dist: pandas>=1.5; extra == "tables"
Description-Content-Type: text/markdown

`

// Wheel writes the Python package with the engine for a platform, and returns its path. Its Python needs no build, so this
// needs no Python: a wheel is a zip archive with a list of its files (the Python Packaging Authority's "Binary distribution format").
func Wheel(ctx context.Context, builder site.Builder, dir, platform string) (string, error) {
	tags, known := wheelTags[platform]
	if !known {
		return "", fmt.Errorf("there is no wheel for %s: choose from %s", platform, strings.Join(slices.Sorted(maps.Keys(wheelTags)), ", "))
	}
	engine, info := "twoforest/twoforest-engine", "twoforest-"+version.Release+".dist-info/"
	if strings.HasPrefix(platform, "windows") {
		engine += ".exe"
	}
	env, compiled := crossCompiling(platform), filepath.Join(dir, filepath.Base(engine))
	defer func() { _ = os.Remove(compiled) }()
	if _, err := builder.Go(ctx, env, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", compiled, "./wasm/pipe"); err != nil {
		return "", err
	}
	notices, err := builder.Notices(ctx, nil, site.Programs{Env: env, Packages: []string{"./wasm/pipe"}})
	read := func(path string) []byte {
		content, failed := os.ReadFile(path)
		err = errors.Join(err, failed)
		return content
	}
	files := map[string][]byte{
		engine:                        read(compiled),
		"twoforest/py.typed":          nil,
		info + "licenses/notices.txt": notices,
		info + "METADATA":             append([]byte(wheelMetadata), read(filepath.Join(builder.Root, "docs", "python.md"))...),
		info + "entry_points.txt":     []byte("[networkx.backends]\ntwoforest = twoforest._networkx:Backend\n"),
		info + "WHEEL":                []byte("Wheel-Version: 1.0\nGenerator: twoforest\nRoot-Is-Purelib: false\nTag: py3-none-" + strings.ReplaceAll(tags, ".", "\nTag: py3-none-") + "\n"),
	}
	sources, _ := filepath.Glob(filepath.Join(builder.Root, "python", "twoforest", "*.py")) // The pattern is well formed.
	for _, path := range sources {
		files["twoforest/"+filepath.Base(path)] = read(path)
	}
	if err != nil {
		return "", err
	}
	packed, err := packWheel(files, engine, info+"RECORD")
	path := filepath.Join(dir, "twoforest-"+version.Release+"-py3-none-"+tags+".whl")
	return path, errors.Join(err, os.WriteFile(path, packed, 0o644))
}

// packWheel adds the record. The names sort so that the package comes before what is said of it, as installers prefer.
func packWheel(files map[string][]byte, executable, record string) ([]byte, error) {
	var packed bytes.Buffer
	archive, names := zip.NewWriter(&packed), slices.Sorted(maps.Keys(files))
	slices.Reverse(names)
	for _, name := range names {
		sum := sha256.Sum256(files[name])
		files[record] = fmt.Appendf(files[record], "%s,sha256=%s,%d\n", name, base64.RawURLEncoding.EncodeToString(sum[:]), len(files[name]))
	}
	files[record] = append(files[record], record+",,\n"...)
	for _, name := range append(names, record) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate}
		header.SetMode(map[bool]fs.FileMode{false: 0o644, true: 0o755}[name == executable])
		file, err := archive.CreateHeader(header)
		if err == nil {
			_, err = file.Write(files[name])
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
