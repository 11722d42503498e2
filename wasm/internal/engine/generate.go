//go:build !embedded

package engine

import (
	"github.com/twoforest/twoforest/internal/generators"
	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/graph"
)

func generate(recipe protocol.Recipe) (*graph.Graph, error) {
	kind, err := generators.Find(recipe.Kind)
	if err != nil {
		return nil, err
	}
	return kind.Build(recipe.Values, recipe.Seed)
}
