// Package postlink improves a WebAssembly module that Go has linked, without
// changing what it computes: [Reloop] makes it faster, and [JoinData] makes it
// compress better.
package postlink

import (
	"bytes"
	"encoding/binary"
	"errors"
)

const (
	preamble    = "\x00asm\x01\x00\x00\x00"
	codeSection = 10
	dataSection = 11
)

var errDamaged = errors.New("postlink: not a whole WebAssembly module, as Go writes them")

// replaceSection returns the module with one section passed through change.
func replaceSection(module []byte, id byte, change func([]byte) ([]byte, error)) ([]byte, error) {
	rest, ok := bytes.CutPrefix(module, []byte(preamble))
	if !ok {
		return nil, errDamaged
	}
	rewritten := []byte(preamble)
	for r := (reader{data: rest}); len(r.data) > 0; {
		var err error
		found := r.byte()
		section := r.take(r.number())
		if found == id && !r.failed {
			section, err = change(section)
		}
		if r.failed || err != nil {
			return nil, errDamaged
		}
		rewritten = appendSized(append(rewritten, found), section)
	}
	return rewritten, nil
}

func appendSized(to, data []byte) []byte {
	return append(binary.AppendUvarint(to, uint64(len(data))), data...)
}
