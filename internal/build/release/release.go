// Package release makes the files that a user installs.
package release

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/twoforest/twoforest/internal/build/serve"
	"github.com/twoforest/twoforest/internal/build/site"
	"github.com/twoforest/twoforest/internal/shell/version"
)

// Make fills dir with the npm tarball, an archive of the site, the page as one
// file, a wheel and an archive of the two binaries for each platform (such as "linux/amd64"),
// and their checksums. It returns the paths of all but the checksums.
func Make(ctx context.Context, builder site.Builder, dir string, platforms []string) ([]string, error) {
	dir, err := filepath.Abs(dir)
	if err = errors.Join(err, builder.Ensure(ctx)); err != nil {
		return nil, err
	}
	if err := errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o755)); err != nil {
		return nil, err
	}
	tarball, err := builder.PackModule(ctx, dir)
	made := []string{tarball, filepath.Join(dir, "twoforest-"+version.Release+"-site.zip"), filepath.Join(dir, serve.OneFile)}
	page, readErr := os.ReadFile(filepath.Join(builder.Dir(), serve.OneFile))
	if err = errors.Join(err, readErr, archive(made[1], os.DirFS(builder.Dir())), os.WriteFile(made[2], page, 0o644)); err != nil {
		return nil, err
	}
	for _, platform := range platforms {
		fmt.Fprintln(builder.Log, "Compiling for", platform+"…")
		for _, pack := range []func(context.Context, site.Builder, string, string) (string, error){Wheel, binaries} {
			path, err := pack(ctx, builder, dir, platform)
			if err != nil {
				return nil, err
			}
			made = append(made, path)
		}
	}
	return made, writeChecksums(dir, made)
}

func crossCompiling(platform string) (env []string) {
	system, processor, _ := strings.Cut(platform, "/")
	return []string{"GOOS=" + system, "GOARCH=" + processor, "CGO_ENABLED=0"}
}

// binaries archives the server, with the site inside it, and the command.
func binaries(ctx context.Context, builder site.Builder, dir, platform string) (string, error) {
	system, processor, _ := strings.Cut(platform, "/")
	env := crossCompiling(platform)
	stage, err := os.MkdirTemp("", "twoforest-release-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(stage) }()
	name := "twoforest-" + version.Release + "-" + system + "-" + processor
	folder := filepath.Join(stage, name) + string(filepath.Separator)
	flags := "-ldflags=-s -w -X main.version=" + fullVersion(ctx, builder.Root)
	if _, err := builder.Go(ctx, env, "build", "-trimpath", "-tags=packaged", flags, "-o", folder, ".", "./cmd/kemeny"); err != nil {
		return "", err
	}
	notices, err := builder.Notices(ctx, nil, site.Programs{Env: env, Packages: []string{"-tags=packaged", ".", "./cmd/kemeny"}})
	if err != nil {
		return "", err
	}
	ofSite, err := os.ReadFile(filepath.Join(builder.Dir(), "notices.txt"))
	err = errors.Join(err, os.WriteFile(folder+"notices.txt", notices, 0o644), os.WriteFile(folder+"notices-site.txt", ofSite, 0o644))
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, name+".tar.gz")
	if system == "windows" {
		path = filepath.Join(dir, name+".zip")
	}
	return path, archive(path, os.DirFS(stage))
}

// fullVersion is the release, and the commit if the source is a git checkout.
func fullVersion(ctx context.Context, root string) string {
	commit, err := exec.CommandContext(ctx, "git", "-C", root, "describe", "--always", "--dirty", "--exclude=*").Output()
	if err != nil {
		return version.Release
	}
	return version.Release + "+" + strings.TrimSpace(string(commit))
}

// archive writes a tree as the extension of path says: .zip or .tar.gz.
func archive(path string, tree fs.FS) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if filepath.Ext(path) == ".zip" {
		writer := zip.NewWriter(file)
		return errors.Join(writer.AddFS(tree), writer.Close(), file.Close())
	}
	compressor := gzip.NewWriter(file)
	writer := tar.NewWriter(compressor)
	return errors.Join(writer.AddFS(tree), writer.Close(), compressor.Close(), file.Close())
}

func writeChecksums(dir string, paths []string) error {
	var sums []byte
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(content), filepath.Base(path))
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums, 0o644)
}
