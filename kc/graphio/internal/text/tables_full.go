//go:build !lite

package text

import (
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

func codePage(name string) (encoding.Encoding, error) {
	switch name {
	case "utf-32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case "utf-32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	}
	e, err := htmlindex.Get(name)
	if err != nil {
		return nil, fault.Option("encoding", name, "Give %s a name such as utf-8, utf-16le, windows-1251, shift_jis or gbk", remedy.Name("encoding"))
	}
	return e, nil
}

func compose(name []byte) ([]byte, error) { return norm.NFC.Bytes(name), nil }
