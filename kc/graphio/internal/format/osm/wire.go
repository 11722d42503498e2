package osm

import (
	"encoding/binary"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

func damaged(format string, args ...any) error {
	return fault.At(0, "the data is damaged: "+format, args...).Fix("Download or export the file again")
}

// field is one of a message, as "Encoding" in the guide to Protocol Buffers has it.
type field struct {
	number uint64
	value  uint64 // if it is a varint
	// data is its content. A varint's own bytes are a packed list of one, so a
	// repeated field is the concatenation of its data, packed or not.
	data []byte
}

// eachField visits the fields of a message.
func eachField(message []byte, visit func(field) error) error {
	const varint, fixed64, delimited, fixed32 = 0, 1, 2, 5
	for in := (varints{rest: message}); len(in.rest) > 0; {
		key := in.next()
		f, size := field{number: key >> 3}, uint64(0)
		switch key & 7 {
		case varint:
			ahead := in
			f.value = ahead.next()
			size, in.broken = uint64(len(in.rest)-len(ahead.rest)), ahead.broken
		case delimited:
			size = in.next()
		case fixed64:
			size = 8
		case fixed32:
			size = 4
		default:
			in.broken = true
		}
		if in.broken || f.number == 0 || size > uint64(len(in.rest)) {
			return damaged("a field is malformed")
		}
		f.data, in.rest = in.rest[:size], in.rest[size:]
		if err := visit(f); err != nil {
			return err
		}
	}
	return nil
}

// varints reads a packed list. Past its end, or a malformed number, it is broken and gives 0.
type varints struct {
	rest   []byte
	broken bool
	sum    int64
}

func (v *varints) next() uint64 {
	value, size := binary.Uvarint(v.rest)
	if size <= 0 {
		v.rest, v.broken = nil, true
		return 0
	}
	v.rest = v.rest[size:]
	return value
}

// nextSum reads a list that has each value as its signed difference from the one before.
func (v *varints) nextSum() int64 {
	v.sum += signed(v.next())
	return v.sum
}

// spent reports whether the list had just the numbers that were read.
func (v *varints) spent() bool { return !v.broken && len(v.rest) == 0 }

// signed undoes the zigzag encoding.
func signed(value uint64) int64 { return int64(value>>1) ^ -int64(value&1) }
