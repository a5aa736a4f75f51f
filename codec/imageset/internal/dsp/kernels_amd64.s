//go:build !purego && !noasm

#include "go_asm.h"
#include "textflag.h"

// COLUMNS runs a row's steps of 16, 8 and 4 samples. AX is the column, R8 the width.
#define COLUMNS(STEP16, STEP8, STEP4) \
	XORQ AX, AX   \
wide:             \
	LEAQ 16(AX), BX \
	CMPQ BX, R8   \
	JGT  half     \
	STEP16        \
	ADDQ $16, AX  \
	JMP  wide     \
half:             \
	TESTQ $8, R8  \
	JZ   quarter  \
	STEP8         \
	ADDQ $8, AX   \
quarter:          \
	TESTQ $4, R8  \
	JZ   next     \
	STEP4         \
next:

// TAPS sums the taps two at a time, by interleaving their two rows of samples.
#define TAPS(loop, MOVE, lo, hi, p, q, t, pair, round) \
	VMOVDQA round, lo           \
	VMOVDQA round, hi           \
	LEAQ (SI)(AX*2), BX         \
	XORQ CX, CX                 \
loop:                           \
	MOVE (BX), p                \
	MOVE (BX)(R11*2), q         \
	VPBROADCASTD (DX)(CX*2), pair \
	VPUNPCKLWD q, p, t          \
	VPUNPCKHWD q, p, p          \
	VPMADDWD pair, t, t         \
	VPMADDWD pair, p, p         \
	VPADDD t, lo, lo            \
	VPADDD p, hi, hi            \
	LEAQ (BX)(R11*4), BX        \
	ADDQ $2, CX                 \
	CMPQ CX, R10                \
	JLT  loop                   \
	VPSRAD X7, lo, lo           \
	VPSRAD X7, hi, hi           \
	VPACKSSDW hi, lo, lo        \
	MOVE lo, (DI)(AX*2)

#define TAPS16 TAPS(taps16, VMOVDQU, Y0, Y1, Y2, Y3, Y4, Y5, Y6)
#define TAPS8 TAPS(taps8, VMOVDQU, X0, X1, X2, X3, X4, X5, X6)
#define TAPS4 TAPS(taps4, VMOVQ, X0, X1, X2, X3, X4, X5, X6)

TEXT ·combineAVX2(SB), NOSPLIT, $0-88
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ weights+16(FP), DX
	MOVQ dstStride+24(FP), R12
	MOVQ srcStride+32(FP), R13
	MOVQ w+48(FP), R8
	MOVQ h+56(FP), R9
	MOVQ taps+64(FP), R10
	MOVQ step+72(FP), R11
	MOVQ shift+80(FP), CX
	VMOVQ CX, X7
	MOVQ $1, AX
	SHLQ CX, AX
	SHRQ $1, AX
	VMOVQ AX, X6
	VPBROADCASTD X6, Y6

row:
	COLUMNS(TAPS16, TAPS8, TAPS4)
	LEAQ (DI)(R12*2), DI
	LEAQ (SI)(R13*2), SI
	MOVQ weightStride+40(FP), AX
	LEAQ (DX)(AX*2), DX
	DECQ R9
	JNZ  row
	VZEROUPPER
	RET

#define BLEND(MOVE, p, q, t, pair, add, lo, hi) \
	MOVE (SI)(AX*2), p   \
	MOVE (DX)(AX*2), q   \
	VPUNPCKLWD q, p, t   \
	VPUNPCKHWD q, p, p   \
	VPMADDWD pair, t, t  \
	VPMADDWD pair, p, p  \
	VPADDD add, t, t     \
	VPADDD add, p, p     \
	VPSRAD X7, t, t      \
	VPSRAD X7, p, p      \
	VPACKSSDW p, t, t    \
	VPMAXSW lo, t, t     \
	VPMINSW hi, t, t     \
	MOVE t, (DI)(AX*2)

#define BLEND16 BLEND(VMOVDQU, Y0, Y1, Y2, Y3, Y4, Y5, Y6)
#define BLEND8 BLEND(VMOVDQU, X0, X1, X2, X3, X4, X5, X6)
#define BLEND4 BLEND(VMOVQ, X0, X1, X2, X3, X4, X5, X6)

TEXT ·blendAVX2(SB), NOSPLIT, $0-72
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	MOVQ dstStride+24(FP), R10
	MOVQ aStride+32(FP), R11
	MOVQ bStride+40(FP), R12
	MOVQ w+48(FP), R8
	MOVQ h+56(FP), R9
	MOVQ m+64(FP), AX
	VPBROADCASTD Mix_A(AX), Y3 // A and B
	VPBROADCASTD Mix_Add(AX), Y4
	VPBROADCASTW Mix_Min(AX), Y5
	VPBROADCASTW Mix_Max(AX), Y6
	VMOVD Mix_Shift(AX), X7

row:
	COLUMNS(BLEND16, BLEND8, BLEND4)
	LEAQ (DI)(R10*2), DI
	LEAQ (SI)(R11*2), SI
	LEAQ (DX)(R12*2), DX
	DECQ R9
	JNZ  row
	VZEROUPPER
	RET

// The narrow loads clear the rest of their registers, so the sums can be full width.
#define DIFFERENCE(MOVE, p, q) \
	MOVE (SI)(AX*2), p \
	MOVE (DX)(AX*2), q \
	VPSUBW Y1, Y0, Y0

#define ABSOLUTE(MOVE, p, q) \
	DIFFERENCE(MOVE, p, q) \
	VPABSW Y0, Y0          \
	VPMADDWD Y3, Y0, Y0    \
	VPADDD Y0, Y2, Y2

#define SQUARE(MOVE, p, q) \
	DIFFERENCE(MOVE, p, q) \
	VPMADDWD Y0, Y0, Y0    \
	VPADDD Y0, Y2, Y2

#define ABSOLUTE16 ABSOLUTE(VMOVDQU, Y0, Y1)
#define ABSOLUTE8 ABSOLUTE(VMOVDQU, X0, X1)
#define ABSOLUTE4 ABSOLUTE(VMOVQ, X0, X1)
#define SQUARE16 SQUARE(VMOVDQU, Y0, Y1)
#define SQUARE8 SQUARE(VMOVDQU, X0, X1)
#define SQUARE4 SQUARE(VMOVQ, X0, X1)

// TOTAL runs the steps over all rows, and leaves the sum of Y2's lanes in AX.
#define TOTAL(STEP16, STEP8, STEP4) \
	VPXOR Y2, Y2, Y2              \
row:                              \
	COLUMNS(STEP16, STEP8, STEP4) \
	LEAQ (SI)(R10*2), SI          \
	LEAQ (DX)(R11*2), DX          \
	DECQ R9                       \
	JNZ  row                      \
	VEXTRACTI128 $1, Y2, X0       \
	VPADDD X0, X2, X2             \
	VPSHUFD $0x4e, X2, X0         \
	VPADDD X0, X2, X2             \
	VPSHUFD $0xb1, X2, X0         \
	VPADDD X0, X2, X2             \
	VMOVD X2, AX                  \
	VZEROUPPER

TEXT ·sadAVX2(SB), NOSPLIT, $0-56
	MOVQ a+0(FP), SI
	MOVQ b+8(FP), DX
	MOVQ aStride+16(FP), R10
	MOVQ bStride+24(FP), R11
	MOVQ w+32(FP), R8
	MOVQ h+40(FP), R9
	VPCMPEQW Y3, Y3, Y3
	VPABSW Y3, Y3
	TOTAL(ABSOLUTE16, ABSOLUTE8, ABSOLUTE4)
	MOVLQSX AX, AX
	MOVQ AX, ret+48(FP)
	RET

TEXT ·sseAVX2(SB), NOSPLIT, $0-56
	MOVQ a+0(FP), SI
	MOVQ b+8(FP), DX
	MOVQ aStride+16(FP), R10
	MOVQ bStride+24(FP), R11
	MOVQ w+32(FP), R8
	MOVQ h+40(FP), R9
	TOTAL(SQUARE16, SQUARE8, SQUARE4)
	MOVQ AX, ret+48(FP)
	RET
