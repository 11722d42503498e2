//go:build embedded

package engine

import (
	"errors"

	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/graph"
)

func generate(protocol.Recipe) (*graph.Graph, error) {
	return nil, errors.New("this build has no generators: give it a file")
}
