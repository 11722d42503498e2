//go:build lite

package tabular

import (
	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
)

// Segments is left to the full build.
func Segments(*reading.Reading) error { return fault.NeedsFullBuild("tables of segments") }

func readSegments(s *rows.Reader, _ decide.Layout) error { return Segments(s.R) }
