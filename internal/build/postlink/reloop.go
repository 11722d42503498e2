package postlink

import "encoding/binary"

// Reloop returns the module with its loops restored, and the number of
// functions that changed.
//
// A goroutine must be able to resume in the middle of a function, so Go compiles
// each function as one loop around a jump table, and every jump between basic
// blocks goes back through that table. A browser then sees no loop to keep in
// registers, and pays an indirect jump for each branch taken.
//
// But a goroutine resumes only at a call. Reloop keeps the table for those
// places, and turns all other jumps into WebAssembly's own blocks and loops. It
// changes no other instruction, so results are the same to the bit. A function
// that it does not fully recognise, it leaves as it is.
func Reloop(module []byte) (rewritten []byte, changed int, err error) {
	rewritten, err = replaceSection(module, codeSection, func(section []byte) ([]byte, error) {
		section, changed, err = rewriteCode(section)
		return section, err
	})
	return rewritten, changed, err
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
