//go:build lite

package text

import (
	"golang.org/x/text/encoding"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

func codePage(name string) (encoding.Encoding, error) {
	return nil, fault.NeedsFullBuild("the encoding " + fault.Quote(name))
}

func compose([]byte) ([]byte, error) { return nil, fault.NeedsFullBuild("combining accents") }
