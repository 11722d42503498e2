package postlink

import "encoding/binary"

// The opcodes that control flow is made of.
const (
	opUnreachable  = 0x00
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opElse         = 0x05
	opEnd          = 0x0b
	opBr           = 0x0c
	opBrIf         = 0x0d
	opBrTable      = 0x0e
	opReturn       = 0x0f
	opCall         = 0x10
	opCallIndirect = 0x11
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opI32Const     = 0x41

	noResult = 0x40 // the type of a block
)

// reader takes from the front of data. After a failure it gives only zeros.
type reader struct {
	data   []byte
	failed bool
}

func (r *reader) take(n int) []byte {
	if n < 0 || n > len(r.data) {
		r.data, r.failed = nil, true
		return nil
	}
	taken := r.data[:n]
	r.data = r.data[n:]
	return taken
}

func (r *reader) byte() byte {
	if b := r.take(1); b != nil {
		return b[0]
	}
	return 0
}

// number reads a LEB128 number. Of a negative one, only the length is right.
func (r *reader) number() (n int) {
	for shift := 0; ; shift += 7 {
		b := r.byte()
		n |= int(b&0x7f) << shift
		if b < 0x80 {
			return n
		}
	}
}

type instruction struct {
	op    byte
	first int   // operand
	table []int // of a br_table, the default last
	bytes []byte
}

// instruction fails on any opcode that Go's compiler does not use.
func (r *reader) instruction() instruction {
	start := r.data
	in := instruction{op: r.byte()}
	switch op := in.op; {
	case op <= 0x01, op == opElse, op == opEnd, op == opReturn, op == 0x1a, op == 0x1b, 0x45 <= op && op <= 0xc4:
	case opBlock <= op && op <= opIf, op == opBr, op == opBrIf, op == opCall, 0x20 <= op && op <= 0x24, 0x3f <= op && op <= 0x42:
		in.first = r.number()
	case op == opCallIndirect, 0x28 <= op && op <= 0x3e: // and loads and stores
		r.number()
		r.number()
	case op == opBrTable:
		for left := r.number(); left >= 0 && !r.failed; left-- {
			in.table = append(in.table, r.number())
		}
	case op == 0x43: // f32.const
		r.take(4)
	case op == 0x44: // f64.const
		r.take(8)
	case op == 0xfc:
		r.extended()
	default:
		r.take(-1)
	}
	in.bytes = start[:len(start)-len(r.data)]
	return in
}

func (r *reader) extended() {
	switch op := r.number(); {
	case op <= 7: // saturating conversions
	case op == 10: // memory.copy
		r.take(2)
	case op == 11: // memory.fill
		r.take(1)
	default:
		r.take(-1)
	}
}

func appendOp(code []byte, op byte, operand int) []byte {
	return binary.AppendUvarint(append(code, op), uint64(operand))
}
