//go:build !purego

#include "textflag.h"

// Go's assembler knows only the fused forms of these, so they are given by their
// encodings (Arm Architecture Reference Manual, FADD, FSUB and FMUL, vector, 2D).
// Each sets Vd to Vn with Vm.
#define FADD(n, m, d) WORD $(0x4e60d400 | (m)<<16 | (n)<<5 | (d))
#define FSUB(n, m, d) WORD $(0x4ee0d400 | (m)<<16 | (n)<<5 | (d))
#define FMUL(n, m, d) WORD $(0x6e60dc00 | (m)<<16 | (n)<<5 | (d))

// A row of eight numbers is four registers in a run, and goes by the first.
#define ROW0 [V0.D2, V1.D2, V2.D2, V3.D2]
#define ROW4 [V4.D2, V5.D2, V6.D2, V7.D2]
#define ROW8 [V8.D2, V9.D2, V10.D2, V11.D2]
#define ROW12 [V12.D2, V13.D2, V14.D2, V15.D2]
#define ROW16 [V16.D2, V17.D2, V18.D2, V19.D2]

#define ADDROWS(n, m, d) FADD(n, m, d); FADD(n+1, m+1, d+1); FADD(n+2, m+2, d+2); FADD(n+3, m+3, d+3)
#define SUBROWS(n, m, d) FSUB(n, m, d); FSUB(n+1, m+1, d+1); FSUB(n+2, m+2, d+2); FSUB(n+3, m+3, d+3)
#define SCALEROW(n, by, d) FMUL(n, by, d); FMUL(n+1, by, d+1); FMUL(n+2, by, d+2); FMUL(n+3, by, d+3)

// ACCUMULATE adds row 16, times the number at an address, to another row.
#define ACCUMULATE(at, row) \
	VLD1R (at), [V24.D2]; \
	SCALEROW(16, 24, 20); \
	ADDROWS(row, 20, row)

// func addStripVector(c, cStep, a, aStep, b, bDown, bAcross, columns, depth)
TEXT ·addStripVector(SB), NOSPLIT, $0-72
	MOVD c+0(FP), R0
	MOVD cStep+8(FP), R1
	MOVD aStep+24(FP), R3
	MOVD b+32(FP), R4
	MOVD bDown+40(FP), R5
	MOVD bAcross+48(FP), R6
	MOVD columns+56(FP), R7

four:
	CMP    $4, R7
	BLT    one
	MOVD   R0, R2
	VLD1.P (R2)(R1), ROW0
	VLD1.P (R2)(R1), ROW4
	VLD1.P (R2)(R1), ROW8
	VLD1   (R2), ROW12
	MOVD   a+16(FP), R2
	MOVD   R4, R9
	MOVD   depth+64(FP), R8

fourSums:
	VLD1.P (R2)(R3), ROW16
	ADD    R6, R9, R10
	ADD    R6, R10, R11
	ADD    R6, R11, R12
	ACCUMULATE(R9, 0)
	ACCUMULATE(R10, 4)
	ACCUMULATE(R11, 8)
	ACCUMULATE(R12, 12)
	ADD    R5, R9
	SUBS   $1, R8
	BNE    fourSums
	VST1.P ROW0, (R0)(R1)
	VST1.P ROW4, (R0)(R1)
	VST1.P ROW8, (R0)(R1)
	VST1.P ROW12, (R0)(R1)
	ADD    R6<<2, R4
	SUB    $4, R7
	B      four

one:
	CBZ  R7, done
	VLD1 (R0), ROW0
	MOVD a+16(FP), R2
	MOVD R4, R9
	MOVD depth+64(FP), R8

oneSum:
	VLD1.P (R2)(R3), ROW16
	ACCUMULATE(R9, 0)
	ADD    R5, R9
	SUBS   $1, R8
	BNE    oneSum
	VST1.P ROW0, (R0)(R1)
	ADD    R6, R4
	SUB    $1, R7
	B      one

done:
	RET

// The sparse kernels keep start in R0, index in R1, values in R2, the block in
// R3, and the range of lines in R4 and R5.

// ENTRIES sets R6 and R7 to the range of a line's entries, and R8 to its row of the block.
#define ENTRIES(line) \
	ADD  line<<2, R0, R6; \
	LDPW (R6), (R6, R7); \
	ADD  line<<6, R3, R8

// OTHER sets R9 to the row of the block that entry R6 names.
#define OTHER \
	MOVWU (R1)(R6<<2), R9; \
	ADD   R9<<6, R3, R9

// func forwardVector(start, index, values, y, from, to)
TEXT ·forwardVector(SB), NOSPLIT, $0-48
	MOVD start+0(FP), R0
	MOVD index+8(FP), R1
	MOVD values+16(FP), R2
	MOVD y+24(FP), R3
	MOVD from+32(FP), R4
	MOVD to+40(FP), R5

line:
	ENTRIES(R4)
	VLD1 (R8), ROW16
	B    test

entry:
	OTHER
	ADD  R6<<3, R2, R10
	VLD1 (R9), ROW0
	ACCUMULATE(R10, 0)
	VST1 ROW0, (R9)
	ADD  $1, R6

test:
	CMP R7, R6
	BLT entry
	ADD $1, R4
	CMP R5, R4
	BLT line
	RET

// func backwardVector(start, index, values, y, from, to, scale)
TEXT ·backwardVector(SB), NOSPLIT, $0-56
	MOVD start+0(FP), R0
	MOVD index+8(FP), R1
	MOVD values+16(FP), R2
	MOVD y+24(FP), R3
	MOVD from+32(FP), R4
	MOVD to+40(FP), R5
	MOVD scale+48(FP), R11

line:
	SUB   $1, R5
	ENTRIES(R5)
	ADD   R5<<3, R11, R10
	VLD1R (R10), [V24.D2]
	VLD1  (R8), ROW0
	SCALEROW(0, 24, 0)
	B     test

entry:
	OTHER
	ADD  R6<<3, R2, R10
	VLD1 (R9), ROW16
	ACCUMULATE(R10, 0)
	ADD  $1, R6

test:
	CMP  R7, R6
	BLT  entry
	VST1 ROW0, (R8)
	CMP  R5, R4
	BLT  line
	RET

// func laplacianVector(start, index, values, x, from, to, scale, out, mix, valueStep)
TEXT ·laplacianVector(SB), NOSPLIT, $0-80
	MOVD  start+0(FP), R0
	MOVD  index+8(FP), R1
	MOVD  values+16(FP), R2
	MOVD  x+24(FP), R3
	MOVD  from+32(FP), R4
	MOVD  to+40(FP), R5
	MOVD  scale+48(FP), R11
	MOVD  out+56(FP), R12
	MOVD  mix+64(FP), R10
	VLD3R (R10), [V25.D2, V26.D2, V27.D2]
	MOVD  valueStep+72(FP), R13

line:
	ENTRIES(R4)
	VLD1 (R8), ROW4
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16
	VEOR V2.B16, V2.B16, V2.B16
	VEOR V3.B16, V3.B16, V3.B16
	B    test

entry:
	OTHER
	MADD R6, R2, R13, R10
	VLD1 (R9), ROW16
	SUBROWS(4, 16, 16)
	ACCUMULATE(R10, 0)
	ADD  $1, R6

test:
	CMP   R7, R6
	BLT   entry
	ADD   R4<<6, R12, R8
	VLD1  (R8), ROW8
	SCALEROW(8, 25, 8)
	SCALEROW(4, 26, 4)
	ADDROWS(8, 4, 8)
	ADD   R4<<3, R11, R10
	VLD1R (R10), [V24.D2]
	FMUL(24, 27, 24)
	SCALEROW(0, 24, 0)
	ADDROWS(8, 0, 8)
	VST1  ROW8, (R8)
	ADD   $1, R4
	CMP   R5, R4
	BLT   line
	RET
