package site

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"sync"

	"github.com/andybalholm/brotli"
)

// encoders make the twins that a server may send in a file's place. Brotli's
// levels above 9 take minutes to gain a few percent.
var encoders = map[string]func(io.Writer) io.WriteCloser{
	".gz": func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) },
	".br": func(w io.Writer) io.WriteCloser {
		return brotli.NewWriterOptions(w, brotli.WriterOptions{Quality: 6, LGWin: 24})
	},
}

// compress adds the compressed twins of every file that gains by it.
func (b Builder) compress(site files) error {
	b.step("Compressing")
	var (
		group  sync.WaitGroup
		mu     sync.Mutex
		twins  = files{}
		failed error
	)
	for name, content := range site {
		if len(content) < 1000 || path.Ext(name) == ".png" {
			continue
		}
		for suffix := range encoders {
			group.Go(func() {
				twin, err := b.encode(path.Base(name), content, suffix)
				mu.Lock()
				defer mu.Unlock()
				twins[name+suffix], failed = twin, errors.Join(failed, err)
			})
		}
	}
	group.Wait()
	for name, twin := range twins {
		site[name] = twin
	}
	return failed
}

// encode compresses a file, or finds that the last build did.
func (b Builder) encode(name string, content []byte, suffix string) ([]byte, error) {
	kept, hash := b.path("dist", "work", name+suffix), []byte(files{"": content}.hash())
	if last, err := os.ReadFile(kept); err == nil && bytes.HasSuffix(last, hash) {
		return last[:len(last)-len(hash)], nil
	}
	var twin bytes.Buffer
	encoder := encoders[suffix](&twin)
	_, err := encoder.Write(content)
	if err = errors.Join(err, encoder.Close()); err == nil && path.Ext(name) == ".wasm" {
		err = os.WriteFile(kept, append(bytes.Clone(twin.Bytes()), hash...), 0o644)
	}
	return twin.Bytes(), err
}

// A Budget is a size that the build watches.
type Budget struct {
	What         string
	Limit        int64 // bytes, compressed
	Brotli, Gzip int64
}

func (s Budget) String() string {
	return fmt.Sprintf("%s: %.2f MB with Brotli, %.2f MB with gzip (limit %.1f MB)", s.What, float64(s.Brotli)/1e6, float64(s.Gzip)/1e6, float64(s.Limit)/1e6)
}

// Budgets measures the built site.
func (b Builder) Budgets() ([]Budget, error) {
	opening, err := b.measure("The opening page, until it is interactive", 2_500_000, "index.html", "*/page.*", "*/chunk-*")
	embedded, engineErr := b.measure("The embedded engine", 1_500_000, "*/engine.wasm", "*/worker.js")
	return []Budget{opening, embedded}, errors.Join(err, engineErr)
}

func (b Builder) measure(what string, limit int64, patterns ...string) (Budget, error) {
	budget := Budget{What: what, Limit: limit}
	for _, pattern := range patterns {
		paths, err := filepath.Glob(filepath.Join(b.Dir(), pattern))
		if err != nil {
			return budget, err
		}
		for _, path := range paths {
			if encoders[filepath.Ext(path)] != nil {
				continue
			}
			for suffix, total := range map[string]*int64{".br": &budget.Brotli, ".gz": &budget.Gzip} {
				info, err := os.Stat(path + suffix)
				if err != nil {
					info, err = os.Stat(path)
				}
				if err != nil {
					return budget, err
				}
				*total += info.Size()
			}
		}
	}
	return budget, nil
}
