package postlink

import (
	"bytes"
	"encoding/binary"
)

// longestGap is the most zeros that stay inside a segment.
const longestGap = 256

// JoinData returns the module with its data in few segments. Go starts a new one
// after every short run of zeros. That saves bytes on disk, but zeros compress to
// nothing and tens of thousands of addresses do not.
func JoinData(module []byte) ([]byte, error) {
	return replaceSection(module, dataSection, func(section []byte) ([]byte, error) {
		memory, err := initialMemory(section)
		return segments(memory), err
	})
}

func initialMemory(section []byte) (memory []byte, err error) {
	const highest = 1 << 27 // what segments can write in four bytes; far above any program's data
	r := reader{data: section}
	for range r.number() {
		kind, op, address, end := r.byte(), r.byte(), r.number(), r.byte()
		content := r.take(r.number())
		if r.failed || kind != 0 || op != opI32Const || end != opEnd || address < 0 || address+len(content) >= highest {
			return nil, errDamaged
		}
		memory = append(memory, make([]byte, max(0, address+len(content)-len(memory)))...)
		copy(memory[address:], content)
	}
	return memory, nil
}

func segments(memory []byte) []byte {
	var body []byte
	var count uint64
	gap := make([]byte, longestGap)
	for rest := bytes.TrimLeft(memory, "\x00"); len(rest) > 0; count++ {
		address := len(memory) - len(rest)
		content, after, _ := bytes.Cut(rest, gap)
		// The address is a signed LEB128 number, padded to four bytes.
		body = append(body, 0, opI32Const, byte(address)|0x80, byte(address>>7)|0x80, byte(address>>14)|0x80, byte(address>>21), opEnd)
		body = appendSized(body, content)
		rest = bytes.TrimLeft(after, "\x00")
	}
	return append(binary.AppendUvarint(nil, count), body...)
}
