package graphio_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/twoforest/twoforest/kc/graphio"
)

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text) // a buffer takes anything
	_ = w.Close()
	return b.String()
}

var packedSamples = []sample{
	{name: "gzip", text: gzipped("a b\nb c\n") + gzipped("c a\nc d\n"), want: paw},
	{name: "x.adjlist.GZ", text: gzipped("a b c\nc b d\n"), want: paw},
	{name: "gzip cut", text: gzipped(path(1000))[:2000], want: "!cut short"},
	{name: "gzip without its checksum", text: strings.TrimRight(gzipped("a b\n"), "\x00"), want: "!cut short"},
	{name: "gzip padded", text: gzipped("a b\n") + strings.Repeat("\x00", 5000), want: "a-b"},
	{name: "gzip and more", text: gzipped("a b\n") + "\x00b c\n", want: "!other data"},
	{name: "xz", text: "\xfd7zXZ\x00\x00", want: "!xz"},
	{name: "layers", text: gzipped(gzipped(gzipped(gzipped(gzipped("a b"))))), want: "!packed more than 4"},
}

func TestPacking(t *testing.T) { checkSamples(t, packedSamples) }

func TestReadStopsWithItsContext(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	o := options{Progress: func(bytes int64) {
		if bytes > 2<<20 {
			stop()
		}
	}}
	if _, _, err := graphio.Read(ctx, repeat("1 2\n"), "", o); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFailingInputIsNotASmallerGraph(t *testing.T) {
	broken := errors.New("the disk is gone")
	for _, start := range []string{"1 2\n", path(200_000)} {
		if _, _, err := graphio.Read(t.Context(), io.MultiReader(strings.NewReader(start), iotest.ErrReader(broken)), "", options{}); !errors.Is(err, broken) {
			t.Errorf("after %d bytes: got %v", len(start), err)
		}
	}
}

// repeat is an endless file.
func repeat(piece string) io.Reader {
	block, at := strings.Repeat(piece, 1+4096/len(piece)), 0
	return readerFunc(func(p []byte) (int, error) {
		n := copy(p, block[at:])
		at = (at + n) % len(block)
		return n, nil
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
