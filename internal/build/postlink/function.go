package postlink

import "slices"

// function is a body in the shape that Go gives it, where local 0 says which
// basic block is next:
//
//	set-up
//	block                       ;; only if it makes calls: left to switch goroutines
//	  loop
//	    block … block
//	      local.get 0  br_table
//	    end  basic block 0
//	    end  basic block 1 …
//	  end
//	ending
//
// A jump is i32.const, local.set 0, and a br to the loop.
type function struct {
	before, after []byte // the loop
	table         []int  // from a value of local 0 to a basic block
	blocks        []basicBlock
}

type basicBlock struct {
	pieces  []piece
	falls   bool // into the next
	resumes bool // it ends in a call, at or after which a goroutine can resume
}

// piece is plain code, and then a branch that leaves the basic block.
type piece struct {
	code   []byte
	branch byte // opBr, opBrIf, or 0 for none
	depth  int  // of the branch, within the basic block
	target int  // a basic block, or unwind
}

// unwind is the target of a branch to the block around the loop.
const unwind = -1

// parseFunction returns nil if the body has another shape.
func parseFunction(body []byte) *function {
	r := reader{data: body}
	for left := r.number(); left > 0 && !r.failed; left-- { // the locals
		r.number()
		r.byte()
	}
	f := new(function)
	for in := r.instruction(); in.op != opLoop; in = r.instruction() {
		f.before = body[:len(body)-len(r.data)]
		if r.failed || in.op == opIf || in.op == opEnd {
			return nil
		}
	}
	count, in := 0, r.instruction()
	for ; in.op == opBlock && in.first == noResult; in = r.instruction() {
		count++
	}
	f.table = r.instruction().table
	if f.before == nil || in.op != opLocalGet || in.first != 0 || f.table == nil || slices.Max(f.table) >= count || r.instruction().op != opEnd {
		return nil
	}
	for around := count - 1; around >= 0; around-- {
		if !f.parseBlock(&r, around) {
			return nil
		}
	}
	f.after = r.data
	return f
}

// parseBlock reads up to the next end at the top level. Between the block and
// the loop, around labels are still open.
func (f *function) parseBlock(r *reader, around int) bool {
	var b basicBlock
	var code []byte
	var last, beforeLast instruction
	for depth := 0; ; {
		in := r.instruction()
		switch {
		case r.failed, in.op == opBrTable:
			return false
		case in.op == opEnd && depth == 0:
			b.pieces = append(b.pieces, piece{code: code})
			b.falls = last.bytes == nil || last.op != opBr && last.op != opReturn && last.op != opUnreachable
			f.blocks = append(f.blocks, b)
			return true
		case in.op == opBr && in.first == depth+around && last.op == opLocalSet && last.first == 0 && beforeLast.op == opI32Const:
			plain := len(code) - len(beforeLast.bytes) - len(last.bytes)
			target := f.table[min(uint(beforeLast.first), uint(len(f.table)-1))]
			b.pieces, code = append(b.pieces, piece{code[:plain], opBr, depth, target}), nil
		case in.op == opBrIf && in.first == depth+around+1:
			b.resumes = b.resumes || depth == 0 // Deeper calls grow the stack at the start, or never return.
			b.pieces, code = append(b.pieces, piece{code, opBrIf, depth, unwind}), nil
		case (in.op == opBr || in.op == opBrIf) && in.first >= depth:
			return false
		case in.op == opBlock, in.op == opLoop, in.op == opIf:
			depth, code = depth+1, append(code, in.bytes...)
		case in.op == opEnd:
			depth, code = depth-1, append(code, in.bytes...)
		default:
			code = append(code, in.bytes...)
		}
		beforeLast, last = last, in
	}
}

// successors returns the basic blocks that control can go to from block i. The
// one after the last stands for leaving the loop.
func (f *function) successors(i int) []int {
	var next []int
	if i == len(f.blocks) {
		return nil
	}
	for _, p := range f.blocks[i].pieces {
		if p.branch == opBr {
			next = append(next, p.target)
		}
	}
	if f.blocks[i].falls {
		next = append(next, i+1)
	}
	return next
}

func (f *function) hasLoop() bool {
	for i := range f.blocks {
		if slices.ContainsFunc(f.successors(i), func(next int) bool { return next <= i }) {
			return true
		}
	}
	return false
}
