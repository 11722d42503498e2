// Package unpack takes a file out of its packing, be that gzip, bzip2, zip, tar or
// a workbook, and decodes its text.
package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"path"
	"strings"
	"time"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/recognise"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// mostLayers bounds packing within packing: an archive can hold itself.
const mostLayers = 4

// unpacker goes on with the content of a layer of packing.
type unpacker func(content io.Reader, packing string) error

// opening is a reading whose content has yet to be found.
type opening struct{ *reading.Reading }

// Open takes off each layer of packing, sets the content of r, and calls parse.
func Open(r *reading.Reading, in io.Reader, parse func() error) error {
	return opening{r}.peel(&countingReader{r: r, in: in, progress: r.Options.Progress}, 0, parse)
}

func (r opening) peel(source *countingReader, layer int, parse func() error) error {
	if layer > mostLayers {
		return fault.At(0, "the file is packed more than %d times over", mostLayers).Beyond("Unpack it first")
	}
	in := bufio.NewReader(source)
	head, err := in.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, text.ErrPause) {
		return err
	}
	inner := func(content io.Reader, packing string) error {
		return r.peel(&countingReader{r: r.Reading, in: content, packing: packing}, layer+1, parse)
	}
	switch packing := Packing(head); packing {
	case "gzip":
		r.dropExtension(".gz", ".gzip")
		return inner(&gzipMembers{in: in}, packing)
	case "bzip2":
		r.dropExtension(".bz2")
		return openBzip2(in, inner)
	case "zip":
		return r.openZip(source.in, in, inner, parse)
	case "tar":
		return r.openTar(in, inner)
	}
	if bytes.HasPrefix(head, []byte("\x93NUMPY")) {
		return r.parseArrays(reading.Arrays{"": func() (io.ReadCloser, error) { return io.NopCloser(in), nil }}, parse)
	}
	if recognise.PBF(head) {
		r.PBF, r.Text = in, text.Of(nil)
		return parse()
	}
	if err := recognise.Foreign(head, r.Extension()); err != nil {
		return err
	}
	if r.Text, err = text.Decode(in, r.Options.Encoding, r.Options.Limits.Line); err != nil {
		return err
	}
	return parse()
}

func (r opening) parseArrays(arrays reading.Arrays, parse func() error) error {
	r.Arrays, r.Text = arrays, text.Of(nil)
	return parse()
}

// Packing names the packing that a file's first bytes show, or is "".
func Packing(head []byte) string {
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

func (r opening) dropExtension(extensions ...string) {
	for _, extension := range extensions {
		if r.Extension() == extension {
			r.Name = strings.TrimSuffix(r.Name, path.Ext(r.Name))
		}
	}
}

// countingReader wraps the file, and each layer that is unpacked from it. It stops
// when the context ends or the limit on size is passed, and reports progress.
type countingReader struct {
	r        *reading.Reading
	in       io.Reader
	packing  string // what in unpacks, if anything
	progress func(int64)
	bytes    int64
	reported time.Time
	err      error
}

func (m *countingReader) Read(p []byte) (int, error) {
	if m.err == nil {
		m.err = m.r.Ctx.Err()
	}
	if m.err != nil {
		return 0, m.err
	}
	n, err := m.in.Read(p)
	if m.bytes += int64(n); m.bytes > m.r.Options.Limits.Bytes {
		what := "the file is larger than %s bytes"
		if m.packing != "" {
			what = "the file unpacks to more than %s bytes"
		}
		n, err = 0, fault.Limit(0, "bytes", what, m.r.Options.Limits.Bytes)
	}
	if errors.Is(err, text.ErrPause) {
		return n, err
	}
	if m.progress != nil && time.Since(m.reported) >= 50*time.Millisecond {
		m.reported = time.Now()
		m.progress(m.bytes)
	}
	if err != nil && m.packing != "" && !errors.Is(err, io.EOF) && m.r.Ctx.Err() == nil {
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
