//go:build lite

package unpack

import (
	"bufio"
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

func (opening) openZip(_, _ io.Reader, _ unpacker, _ func() error) error {
	return fault.NeedsFullBuild("workbooks or zip archives")
}

func (opening) openTar(io.Reader, unpacker) error { return fault.NeedsFullBuild("tar archives") }

func openBzip2(*bufio.Reader, unpacker) error { return fault.NeedsFullBuild("bzip2") }
