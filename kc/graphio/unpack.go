package graphio

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"path"
	"strings"
	"time"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// mostLayers bounds packing within packing: an archive can hold itself.
const mostLayers = 4

// unpacker goes on with the content of a layer of packing.
type unpacker func(content io.Reader, packing string) error

// unpack takes off each layer of packing, sets r.text, and calls parse.
func (r *reading) unpack(in io.Reader, parse func() error) error {
	return r.peel(&countingReader{r: r, in: in, progress: r.options.Progress}, 0, parse)
}

func (r *reading) peel(source *countingReader, layer int, parse func() error) error {
	if layer > mostLayers {
		return fault.At(0, "the file is packed more than %d times over", mostLayers).Beyond("Unpack it first")
	}
	in := bufio.NewReader(source)
	head, err := in.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, text.ErrPause) {
		return err
	}
	inner := func(content io.Reader, packing string) error {
		return r.peel(&countingReader{r: r, in: content, packing: packing}, layer+1, parse)
	}
	switch packing := packingOf(head); packing {
	case "gzip":
		content, err := gzip.NewReader(in)
		if err != nil {
			return damaged(packing, err)
		}
		r.dropExtension(".gz", ".gzip")
		return inner(content, packing)
	case "bzip2":
		r.dropExtension(".bz2")
		return openBzip2(in, inner)
	case "zip":
		return r.openZip(source.in, in, inner, parse)
	case "tar":
		return r.openTar(in, inner)
	}
	if err := refuseForeign(head); err != nil {
		return err
	}
	if r.text, err = text.Decode(in, r.options.Encoding, r.options.Limits.Line); err != nil {
		return err
	}
	return parse()
}

func packingOf(head []byte) string {
	at := func(offset int, magic string) bool {
		return bytes.HasPrefix(head[min(offset, len(head)):], []byte(magic))
	}
	switch {
	case at(0, "\x1f\x8b"):
		return "gzip"
	case at(0, "BZh") && (at(4, "1AY&SY") || at(4, "\x17rE8P")):
		return "bzip2"
	case at(0, "PK\x03\x04") || at(0, "PK\x05\x06"):
		return "zip"
	case at(257, "ustar") && bytes.IndexByte(head, 0) >= 0:
		return "tar"
	}
	return ""
}

// refuseForeign names the kinds of file that people bring and no reader takes.
func refuseForeign(head []byte) error {
	const unpack, export = "Unpack it first, or pack it with gzip, bzip2 or zip", "Export the graph as CSV, an edge list or GraphML"
	for _, kind := range [...]struct{ magic, what, remedy string }{
		{"\xfd7zXZ\x00", "packed with xz", unpack},
		{"\x28\xb5\x2f\xfd", "packed with zstd", unpack},
		{"7z\xbc\xaf", "a 7z archive", unpack},
		{"Rar!\x1a", "a RAR archive", unpack},
		{"\xd0\xcf\x11\xe0", "an old or password-protected Office file", "Save it as .xlsx or CSV, with no password"},
		{"%PDF-", "a PDF document", export},
		{"\x89PNG", "a picture", export},
		{"\xff\xd8\xff", "a picture", export},
		{"PAR1\x15", "a Parquet table", export},
		{"MATLAB 5", "a MATLAB workspace", export},
		{"\x93NUMPY", "a NumPy array", export},
		{`{\rtf`, "rich text", "Save it as plain text"},
		{"version https://git-lfs", "a Git LFS pointer, not the file it stands for", "Fetch the file with git lfs pull"},
	} {
		if bytes.HasPrefix(head, []byte(kind.magic)) {
			return fault.At(0, "this is %s", kind.what).Fix(kind.remedy)
		}
	}
	return nil
}

func (r *reading) extension() string { return strings.ToLower(path.Ext(r.name)) }

func (r *reading) dropExtension(extensions ...string) {
	for _, extension := range extensions {
		if r.extension() == extension {
			r.name = strings.TrimSuffix(r.name, path.Ext(r.name))
		}
	}
}

// countingReader wraps the file, and each layer that is unpacked from it. It stops
// when the context ends or the limit on size is passed, and reports progress.
type countingReader struct {
	r        *reading
	in       io.Reader
	packing  string // what in unpacks, if anything
	progress func(int64)
	bytes    int64
	reported time.Time
	err      error
}

func (m *countingReader) Read(p []byte) (int, error) {
	if m.err == nil {
		m.err = m.r.ctx.Err()
	}
	if m.err != nil {
		return 0, m.err
	}
	n, err := m.in.Read(p)
	if m.bytes += int64(n); m.bytes > m.r.options.Limits.Bytes {
		what := "the file is larger than %s bytes"
		if m.packing != "" {
			what = "the file unpacks to more than %s bytes"
		}
		n, err = 0, fault.Limit(0, "bytes", what, m.r.options.Limits.Bytes)
	}
	if errors.Is(err, text.ErrPause) {
		return n, err
	}
	if m.progress != nil && time.Since(m.reported) >= 50*time.Millisecond {
		m.reported = time.Now()
		m.progress(m.bytes)
	}
	if err != nil && m.packing != "" && !errors.Is(err, io.EOF) && m.r.ctx.Err() == nil {
		err = damaged(m.packing, err)
	}
	m.err = err
	return n, err
}

// damaged explains a failure to unpack, unless it has been explained below.
func damaged(packing string, err error) error {
	if _, explained := errors.AsType[*fault.Fault](err); explained {
		return err
	}
	f := fault.At(0, "the %s data is damaged or cut short (%v)", packing, err).Fix("Download or pack the file again")
	f.Err = err
	return f
}
