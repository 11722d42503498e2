// Package reloop gives the loops back to a WebAssembly module that Go built.
//
// A goroutine must be able to resume in the middle of a function, so Go compiles
// each function as one loop around a jump table, and every jump between basic
// blocks goes back through that table. A browser then sees no loop to keep in
// registers, and pays an indirect jump for each branch taken.
//
// But a goroutine resumes only at a call. Rewrite keeps the table for those
// places, and turns all other jumps into WebAssembly's own blocks and loops. It
// changes no other instruction, so results are the same to the bit. A function
// that it does not fully recognise, it leaves as it is.
package reloop

import (
	"bytes"
	"encoding/binary"
	"errors"
)

const (
	preamble    = "\x00asm\x01\x00\x00\x00"
	codeSection = 10
)

var errDamaged = errors.New("reloop: not a whole WebAssembly module")

// Rewrite returns the module with its loops restored, and the number of
// functions that changed.
func Rewrite(module []byte) (rewritten []byte, changed int, err error) {
	rest, ok := bytes.CutPrefix(module, []byte(preamble))
	if !ok {
		return nil, 0, errDamaged
	}
	rewritten = []byte(preamble)
	for r := (reader{data: rest}); len(r.data) > 0; {
		id := r.byte()
		section := r.take(r.number())
		if id == codeSection && !r.failed {
			section, changed, err = rewriteCode(section)
		}
		if r.failed || err != nil {
			return nil, 0, errDamaged
		}
		rewritten = appendSized(append(rewritten, id), section)
	}
	return rewritten, changed, nil
}

func rewriteCode(section []byte) (rewritten []byte, changed int, err error) {
	r := reader{data: section}
	count := r.number()
	rewritten = binary.AppendUvarint(nil, uint64(count))
	for range count {
		body := r.take(r.number())
		if r.failed {
			return nil, 0, errDamaged
		}
		if f := parseFunction(body); f != nil && f.hasLoop() {
			body = f.structure()
			changed++
		}
		rewritten = appendSized(rewritten, body)
	}
	return rewritten, changed, nil
}

func appendSized(to, data []byte) []byte {
	return append(binary.AppendUvarint(to, uint64(len(data))), data...)
}
