package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const distanceSignature = "func(a, b *int16, aStride, bStride, w, h int) uint32"

func (v isa) sad() {
	v.begin("sad", distanceSignature)
	ones := v.pattern(0x0001000100010001)
	v.distance(func(d VecVirtual) {
		VPABSW(d, d)
		VPMADDWD(ones, d, d)
	})
}

func (v isa) sse() {
	v.begin("sse", distanceSignature)
	v.distance(func(d VecVirtual) { VPMADDWD(d, d, d) })
}

// distance returns the sum of the 32-bit lanes that measure makes of the differences.
func (v isa) distance(measure func(d VecVirtual)) {
	a, b, sum := integer("a"), integer("b"), v.zeros(1)[0]
	rows([]Register{a, b}, []string{"aStride", "bStride"}, func(s span, x Register) {
		d := YMM()
		VPSUBW(s.load(sample(b, x)).AsY(), s.load(sample(a, x)).AsY(), d)
		measure(d)
		VPADDD(d, sum, sum)
	})
	Store(sumLanes(sum), ReturnIndex(0))
	end()
}

// sumLanes returns the sum of the 32-bit lanes of a register, which it spoils.
func sumLanes(sum VecVirtual) Register {
	t, total := XMM(), GP32()
	VEXTRACTI128(U8(1), sum, t)
	VPADDD(t, sum.AsX(), sum.AsX())
	for _, swap := range []U8{0b01001110, 0b10110001} { // the halves, then neighbours
		VPSHUFD(swap, sum.AsX(), t)
		VPADDD(t, sum.AsX(), sum.AsX())
	}
	VMOVD(sum.AsX(), total)
	return total
}

// dot sums the products in pairs. It returns the sum of those, which wraps, and that of their upper 16 bits.
func (v isa) dot() {
	v.begin("dot", "func(a, b *int16, aStride, bStride, w, h int) (wrapped uint32, upper int32)")
	a, b, sums, sixteen := integer("a"), integer("b"), v.zeros(2), v.pattern(16).AsX()
	rows([]Register{a, b}, []string{"aStride", "bStride"}, func(s span, x Register) {
		pairs := apply(VPMADDWD, s.load(sample(a, x)).AsY(), s.load(sample(b, x)).AsY())
		VPADDD(pairs, sums[0], sums[0])
		VPADDD(apply(VPSRAD, pairs, sixteen), sums[1], sums[1])
	})
	for i, sum := range sums {
		Store(sumLanes(sum), ReturnIndex(i))
	}
	end()
}

// slide sums, in 16 bits, the distances of a block from each of 32 places in a row of another.
func (v isa) slide() {
	v.begin("slide", "func(sums *uint16, a, b *int16, aStride, bStride, w, h int)")
	a, b, w, h, sums := integer("a"), integer("b"), integer("w"), integer("h"), v.zeros(2)
	Label("row")
	x := zero()
	Label("sample")
	own := YMM()
	VPBROADCASTW(sample(a, x), own)
	for i, sum := range sums {
		d := apply(VPSUBW, own, sample(b, x).Offset(i*v.bytes))
		VPABSW(d, d)
		VPADDW(d, sum, sum)
	}
	INCQ(x)
	CMPQ(x, w)
	JL(LabelRef("sample"))
	LEAQ(sample(a, integer("aStride")), a)
	LEAQ(sample(b, integer("bStride")), b)
	DECQ(h)
	JNZ(LabelRef("row"))
	for i, sum := range sums {
		VMOVDQU(sum, Mem{Base: integer("sums"), Disp: i * v.bytes})
	}
	end()
}
