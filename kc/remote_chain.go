//go:build !embedded

package kc

import (
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

func (s *server) loadChain(data []byte) error {
	prober, err := markov.Decode(data)
	if s.worker = nil; err == nil {
		s.worker = sampling.Local(prober)
	}
	return err
}
