//go:build !lite

package text

import (
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/unicode/norm"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

func codePage(name string) (encoding.Encoding, error) {
	e, err := htmlindex.Get(name)
	if err != nil {
		return nil, fault.Option("encoding", name, "Give --encoding a name such as utf-8, utf-16le, windows-1251, shift_jis or gbk")
	}
	return e, nil
}

func compose(name []byte) ([]byte, error) { return norm.NFC.Bytes(name), nil }
