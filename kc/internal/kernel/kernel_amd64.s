//go:build !purego

#include "textflag.h"

// A row of eight numbers is two registers: its low half and its high half.

#define LOAD(at, low, high) \
	VMOVUPD (at), low; \
	VMOVUPD 32(at), high

#define STORE(at, low, high) \
	VMOVUPD low, (at); \
	VMOVUPD high, 32(at)

// ACCUMULATE adds the row in Y8 and Y9, times a number in memory, to another row.
#define ACCUMULATE(number, low, high) \
	VBROADCASTSD number, Y10; \
	VMULPD       Y8, Y10, Y11; \
	VMULPD       Y9, Y10, Y10; \
	VADDPD       Y11, low, low; \
	VADDPD       Y10, high, high

// With AVX-512 a row is one register. WIDE is ACCUMULATE for the row in Z8.
#define WIDE(number, row) \
	VMULPD.BCST number, Z8, Z9; \
	VADDPD      Z9, row, row

#define LOADWIDE(row) \
	VMOVUPD (AX), row; \
	ADDQ    R8, AX

#define STOREWIDE(row) \
	VMOVUPD row, (DI); \
	ADDQ    R8, DI

// func addStripVector(c, cStep, a, aStep, b, bDown, bAcross, columns, depth)
//
// It keeps eight sums going, enough to hide the latency of an addition: eight
// columns with AVX-512, or four with AVX2. What is left goes a column at a time.
TEXT ·addStripVector(SB), NOSPLIT, $0-72
	MOVQ c+0(FP), DI
	MOVQ cStep+8(FP), R8
	MOVQ aStep+24(FP), R9
	MOVQ b+32(FP), SI
	MOVQ bDown+40(FP), R10
	MOVQ bAcross+48(FP), R11
	MOVQ columns+56(FP), DX
	LEAQ (R11)(R11*2), R12
	CMPB ·wide(SB), $0
	JEQ  four

eight:
	CMPQ DX, $8
	JLT  four
	MOVQ DI, AX
	LOADWIDE(Z0)
	LOADWIDE(Z1)
	LOADWIDE(Z2)
	LOADWIDE(Z3)
	LOADWIDE(Z4)
	LOADWIDE(Z5)
	LOADWIDE(Z6)
	LOADWIDE(Z7)
	MOVQ a+16(FP), AX
	MOVQ SI, BX
	LEAQ (SI)(R11*4), R13
	MOVQ depth+64(FP), CX
	PCALIGN $32

eightSums:
	VMOVUPD (AX), Z8
	WIDE((BX), Z0)
	WIDE((BX)(R11*1), Z1)
	WIDE((BX)(R11*2), Z2)
	WIDE((BX)(R12*1), Z3)
	WIDE((R13), Z4)
	WIDE((R13)(R11*1), Z5)
	WIDE((R13)(R11*2), Z6)
	WIDE((R13)(R12*1), Z7)
	ADDQ    R9, AX
	ADDQ    R10, BX
	ADDQ    R10, R13
	DECQ    CX
	JNZ     eightSums
	STOREWIDE(Z0)
	STOREWIDE(Z1)
	STOREWIDE(Z2)
	STOREWIDE(Z3)
	STOREWIDE(Z4)
	STOREWIDE(Z5)
	STOREWIDE(Z6)
	STOREWIDE(Z7)
	LEAQ    (SI)(R11*8), SI
	SUBQ    $8, DX
	JMP     eight

four:
	CMPQ DX, $4
	JLT  one
	MOVQ DI, AX
	LOAD(AX, Y0, Y1)
	ADDQ R8, AX
	LOAD(AX, Y2, Y3)
	ADDQ R8, AX
	LOAD(AX, Y4, Y5)
	ADDQ R8, AX
	LOAD(AX, Y6, Y7)
	MOVQ a+16(FP), AX
	MOVQ SI, BX
	MOVQ depth+64(FP), CX
	PCALIGN $32

fourSums:
	LOAD(AX, Y8, Y9)
	ACCUMULATE((BX), Y0, Y1)
	ACCUMULATE((BX)(R11*1), Y2, Y3)
	ACCUMULATE((BX)(R11*2), Y4, Y5)
	ACCUMULATE((BX)(R12*1), Y6, Y7)
	ADDQ R9, AX
	ADDQ R10, BX
	DECQ CX
	JNZ  fourSums
	STORE(DI, Y0, Y1)
	ADDQ R8, DI
	STORE(DI, Y2, Y3)
	ADDQ R8, DI
	STORE(DI, Y4, Y5)
	ADDQ R8, DI
	STORE(DI, Y6, Y7)
	ADDQ R8, DI
	LEAQ (SI)(R11*4), SI
	SUBQ $4, DX
	JMP  four

one:
	TESTQ DX, DX
	JZ    done
	LOAD(DI, Y0, Y1)
	MOVQ  a+16(FP), AX
	MOVQ  SI, BX
	MOVQ  depth+64(FP), CX

oneSum:
	LOAD(AX, Y8, Y9)
	ACCUMULATE((BX), Y0, Y1)
	ADDQ R9, AX
	ADDQ R10, BX
	DECQ CX
	JNZ  oneSum
	STORE(DI, Y0, Y1)
	ADDQ R8, DI
	ADDQ R11, SI
	DECQ DX
	JMP  one

done:
	VZEROUPPER
	RET

// The sparse kernels keep start in R8, index in R9, values in R10, the block in
// SI, and the range of lines in R11 and R12.

// ENTRIES sets AX and BX to the range of a line's entries, and DI to its row of the block.
#define ENTRIES(line) \
	MOVL (R8)(line*4), AX; \
	MOVL 4(R8)(line*4), BX; \
	MOVQ line, DI; \
	SHLQ $6, DI; \
	ADDQ SI, DI

// OTHER sets CX to the row of the block that entry AX names.
#define OTHER \
	MOVL (R9)(AX*4), CX; \
	SHLQ $6, CX; \
	ADDQ SI, CX

// func forwardVector(start, index, values, y, from, to)
TEXT ·forwardVector(SB), NOSPLIT, $0-48
	MOVQ start+0(FP), R8
	MOVQ index+8(FP), R9
	MOVQ values+16(FP), R10
	MOVQ y+24(FP), SI
	MOVQ from+32(FP), R11
	MOVQ to+40(FP), R12

line:
	ENTRIES(R11)
	LOAD(DI, Y8, Y9)
	JMP test

entry:
	OTHER
	LOAD(CX, Y0, Y1)
	ACCUMULATE((R10)(AX*8), Y0, Y1)
	STORE(CX, Y0, Y1)
	INCQ AX

test:
	CMPQ AX, BX
	JLT  entry
	INCQ R11
	CMPQ R11, R12
	JLT  line
	VZEROUPPER
	RET

// func backwardVector(start, index, values, y, from, to, scale)
TEXT ·backwardVector(SB), NOSPLIT, $0-56
	MOVQ start+0(FP), R8
	MOVQ index+8(FP), R9
	MOVQ values+16(FP), R10
	MOVQ y+24(FP), SI
	MOVQ from+32(FP), R11
	MOVQ to+40(FP), R12
	MOVQ scale+48(FP), DX

line:
	DECQ         R12
	ENTRIES(R12)
	VBROADCASTSD (DX)(R12*8), Y10
	VMULPD       (DI), Y10, Y0
	VMULPD       32(DI), Y10, Y1
	JMP          test

entry:
	OTHER
	LOAD(CX, Y8, Y9)
	ACCUMULATE((R10)(AX*8), Y0, Y1)
	INCQ AX

test:
	CMPQ AX, BX
	JLT  entry
	STORE(DI, Y0, Y1)
	CMPQ R11, R12
	JLT  line
	VZEROUPPER
	RET

// func laplacianVector(start, index, values, x, from, to, scale, out, mix, valueStep)
TEXT ·laplacianVector(SB), NOSPLIT, $0-80
	MOVQ         start+0(FP), R8
	MOVQ         index+8(FP), R9
	MOVQ         x+24(FP), SI
	MOVQ         from+32(FP), R11
	MOVQ         to+40(FP), R12
	MOVQ         scale+48(FP), DX
	MOVQ         mix+64(FP), AX
	VBROADCASTSD (AX), Y12
	VBROADCASTSD 8(AX), Y13
	VBROADCASTSD 16(AX), Y14
	MOVQ         valueStep+72(FP), R13
	MOVL         (R8)(R11*4), R10
	IMULQ        R13, R10
	ADDQ         values+16(FP), R10  // R10 follows the entries

line:
	ENTRIES(R11)
	LOAD(DI, Y2, Y3)
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	JMP    test

entry:
	OTHER
	VSUBPD (CX), Y2, Y8
	VSUBPD 32(CX), Y3, Y9
	ACCUMULATE((R10), Y0, Y1)
	ADDQ   R13, R10
	INCQ   AX

test:
	CMPQ         AX, BX
	JLT          entry
	SUBQ         SI, DI
	ADDQ         out+56(FP), DI
	VMULPD       (DI), Y12, Y4
	VMULPD       32(DI), Y12, Y5
	VMULPD       Y2, Y13, Y2
	VMULPD       Y3, Y13, Y3
	VADDPD       Y2, Y4, Y4
	VADDPD       Y3, Y5, Y5
	VBROADCASTSD (DX)(R11*8), Y10
	VMULPD       Y14, Y10, Y10
	VMULPD       Y10, Y0, Y0
	VMULPD       Y10, Y1, Y1
	VADDPD       Y0, Y4, Y4
	VADDPD       Y1, Y5, Y5
	STORE(DI, Y4, Y5)
	INCQ         R11
	CMPQ         R11, R12
	JLT          line
	VZEROUPPER
	RET
