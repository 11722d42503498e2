//go:build !packaged

package main

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/twoforest/twoforest/internal/build/site"
)

// sources is site.Sources. With them, a server from `go install` can build its
// site with no checkout at hand.
//
//go:embed LICENSE go.mod go.sum package.json package-lock.json frontend internal kc public wasm
var sources embed.FS

// siteFiles builds the site where needed: in the checkout if that is the working
// directory, and else in the user's cache.
func siteFiles(ctx context.Context) (fs.FS, error) {
	fingerprint, err := site.Fingerprint(sources)
	if err != nil {
		return nil, err
	}
	root, err := os.Getwd()
	if here, _ := site.Fingerprint(os.DirFS(root)); err != nil || here != fingerprint {
		if root, err = unpackSources(fingerprint); err != nil {
			return nil, fmt.Errorf("can't prepare the site in your cache folder (%w): make that writable, or use `go run .` in a clone", err)
		}
	}
	builder := site.Builder{Root: root, Log: os.Stderr}
	if err := builder.Ensure(ctx); err != nil {
		return nil, err
	}
	return os.DirFS(builder.Dir()), nil
}

// unpackSources returns the folder of the user's cache that has these sources.
func unpackSources(fingerprint string) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	root := filepath.Join(cache, "twoforest", fingerprint)
	if there, _ := site.Fingerprint(os.DirFS(root)); there == fingerprint {
		return root, nil
	}
	fmt.Fprintln(os.Stderr, "The first start builds the site, in", root)
	if err := os.RemoveAll(root); err != nil {
		return "", err
	}
	return root, os.CopyFS(root, sources)
}
