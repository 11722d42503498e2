//go:build embedded

package kc

import "errors"

// loadChain is left out of the ES module's small engine, which hands chains to the full one.
func (s *server) loadChain([]byte) error { return errors.New("this build samples no chains") }
