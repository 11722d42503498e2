// Package text turns bytes in any usual encoding, with any line ends, into
// UTF-8 lines.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

const (
	utf8Name    = "utf-8"
	windows1252 = "windows-1252"
)

// Decode reads in the named encoding. If the name is empty it goes by a
// byte-order mark, the zeros of UTF-16, or an XML declaration, and otherwise
// takes UTF-8, with Windows-1252 for any bytes that are not.
func Decode(in *bufio.Reader, name string, lineLimit int) (*Reader, error) {
	head, err := in.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, ErrPause) {
		return nil, err
	}
	name = canonical(name)
	marked, mark := byteOrderMark(head)
	if marked != "" {
		name = marked
	} else if name == "" {
		name = unmarked(head)
	}
	if _, err := in.Discard(mark); err != nil {
		return nil, err
	}
	c := &cleaner{in: in, strict: name == utf8Name && marked == "", legacy: name == windows1252}
	if Transcoded(name) {
		e, err := lookup(name)
		if err != nil {
			return nil, err
		}
		c.in, c.transcoded = e.NewDecoder().Reader(in), name
	}
	return &Reader{in: c, cleaner: c, limit: lineLimit}, nil
}

// Transcoded reports whether text in the named encoding goes through a decoder of its own.
func Transcoded(name string) bool {
	name = canonical(name)
	return name != "" && name != utf8Name && name != windows1252
}

func canonical(name string) string {
	switch name = strings.ToLower(strings.TrimSpace(name)); name {
	case "auto":
		return ""
	case "utf8", "utf-8-sig":
		return utf8Name
	case "utf16", "utf-16", "utf16le", "utf-16-le":
		return "utf-16le"
	case "utf16be", "utf-16-be":
		return "utf-16be"
	case "cp1252", "latin1", "latin-1", "iso-8859-1", "ansi":
		return windows1252
	case "cp932":
		return "shift_jis"
	case "cp936":
		return "gbk"
	case "cp949":
		return "euc-kr"
	case "cp950":
		return "big5"
	}
	return name
}

func byteOrderMark(head []byte) (name string, size int) {
	for _, m := range [...]struct{ mark, name string }{
		{"\xef\xbb\xbf", utf8Name},
		{"\xff\xfe\x00\x00", "utf-32le"},
		{"\x00\x00\xfe\xff", "utf-32be"},
		{"\xff\xfe", "utf-16le"},
		{"\xfe\xff", "utf-16be"},
	} {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			return m.name, len(m.mark)
		}
	}
	return "", 0
}

// unmarked finds an encoding that shows without a byte-order mark. In UTF-16
// every separator and line end has a zero, always on the same side.
func unmarked(head []byte) string {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := max(2, len(head)/32); {
	case zeros[1] >= enough && zeros[1] > 4*zeros[0]:
		return "utf-16le"
	case zeros[0] >= enough && zeros[0] > 4*zeros[1]:
		return "utf-16be"
	}
	// A file that was saved again often keeps a declaration that is no longer
	// true. One that can be read here is not in UTF-16, whatever it says.
	if name := canonical(declared(head)); !strings.HasPrefix(name, "utf-") && !strings.HasSuffix(name, "ascii") {
		return name
	}
	return ""
}

// declared returns the encoding in an XML declaration.
func declared(head []byte) string {
	declaration, _, _ := strings.Cut(string(head), "?>")
	_, rest, found := strings.Cut(declaration, "encoding")
	if !found || !strings.HasPrefix(declaration, "<?xml") {
		return ""
	}
	rest = strings.TrimLeft(rest, ` ="'`)
	return rest[:max(0, strings.IndexAny(rest, `"'`))]
}

func lookup(name string) (encoding.Encoding, error) {
	switch name {
	case "utf-16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case "utf-16be":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	}
	return codePage(name)
}

func notEncodedIn(line int, name string) error {
	return fault.At(line, "the text is not valid %s", name).
		Use("If the file is whole, name its encoding with %s", remedy.Name("encoding"))
}

// SameReader is an XML decoder's CharsetReader for text that is UTF-8 by now,
// whatever it declares.
func SameReader(_ string, in io.Reader) (io.Reader, error) { return in, nil }
