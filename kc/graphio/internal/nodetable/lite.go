//go:build lite

package nodetable

import (
	"github.com/twoforest/twoforest/kc/graphio/internal/annotated"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// ApplyBeside has nothing to do in a build that opens no archives or workbooks.
func ApplyBeside(_ *reading.Reading, n *annotated.Network) (*annotated.Network, error) { return n, nil }
