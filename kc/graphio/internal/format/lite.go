//go:build lite

package format

import (
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// heavyReader stands in for the readers that the lite build leaves out.
func heavyReader(name string) reading.Reader {
	return func(*reading.Reading) error { return fault.NeedsFullBuild(named(name).Title) }
}
