package graphio

import (
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

func (r *reading) openZip(_, _ io.Reader, _ func(io.Reader, string) error, _ func() error) error {
	return fault.NeedsFullBuild("workbooks and zip archives")
}

func (r *reading) openTar(io.Reader, func(io.Reader, string) error) error {
	return fault.NeedsFullBuild("tar archives")
}
