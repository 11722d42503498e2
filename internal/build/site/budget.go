package site

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
)

// A Budget is a download whose size the build watches.
type Budget struct {
	What         string
	Limit        int // bytes, with Brotli
	Brotli, Gzip int
}

func (s Budget) String() string {
	return fmt.Sprintf("%s: %.2f MB with Brotli (limit %.1f MB), %.2f MB with gzip", s.What, float64(s.Brotli)/1e6, float64(s.Limit)/1e6, float64(s.Gzip)/1e6)
}

// Budgets measures the built site's opening page, and the engine that it and the ES module start first.
func (b Builder) Budgets() ([]Budget, error) {
	opening, err := b.read("index.html", "*/page.wasm", "*/page.js", "*/page.css", "*/chunk-*.js")
	worker, workerErr := b.read("*/worker.js", "*/"+engine.name)
	if err = errors.Join(err, workerErr); err != nil {
		return nil, err
	}
	budgets := []Budget{
		{What: "The opening page, until it is interactive", Limit: 2_500_000},
		{What: "The engine", Limit: 2_500_000},
	}
	for i, download := range []files{opening, worker} {
		for name, content := range download {
			brotli, brotliErr := b.encode(name, content, ".br")
			gzip, gzipErr := b.encode(name, content, ".gz")
			budgets[i].Brotli += len(brotli)
			budgets[i].Gzip += len(gzip)
			err = errors.Join(err, brotliErr, gzipErr)
		}
	}
	return budgets, err
}

// read returns the files of the built site that match the patterns, by their base names.
func (b Builder) read(patterns ...string) (files, error) {
	site, found := os.DirFS(b.Dir()), files{}
	for _, pattern := range patterns {
		names, _ := fs.Glob(site, pattern) // the patterns are well formed
		if len(names) == 0 {
			return nil, fmt.Errorf("the site has no %s: delete dist and build again", pattern)
		}
		for _, name := range names {
			content, err := fs.ReadFile(site, name)
			if err != nil {
				return nil, err
			}
			found[path.Base(name)] = content
		}
	}
	return found, nil
}
