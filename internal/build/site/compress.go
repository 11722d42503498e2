package site

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"maps"
	"os"
	"path"
	"sync"

	"github.com/andybalholm/brotli"

	"github.com/twoforest/twoforest/internal/build/serve"
)

// encoders make the twins that a server may send in a file's place. Brotli's
// levels above 9 take minutes to gain a few percent.
var encoders = map[string]func(io.Writer) io.WriteCloser{
	".gz": func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) },
	".br": func(w io.Writer) io.WriteCloser {
		return brotli.NewWriterOptions(w, brotli.WriterOptions{Quality: 9, LGWin: 24})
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
		if len(content) < 1000 || path.Ext(name) == ".png" || name == serve.OneFile {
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
	maps.Copy(site, twins)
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
