package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The set codec's kernels work on blocks of int16, whose width is a multiple of 4.
// Blocks are too narrow to gain from AVX-512.
func init() {
	families["samples"] = &kernels{
		dir: "../../../codec/imageset/internal/dsp", pkg: "dsp", sets: []isa{avx2},
		list: []func(isa){isa.filter, isa.blend, isa.sad, isa.sse, isa.resample},
	}
}

// span is a number of samples that one step takes: 16, 8 or 4.
type span int

func (s span) view(r VecVirtual) Register {
	if s == 16 {
		return r
	}
	return r.AsX()
}

func (s span) reg() Register { return s.view(YMM()) }

func (s span) move(from, to Op) {
	if s == 4 {
		VMOVQ(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

// load clears the rest of the register, so that sums may be taken at full width.
func (s span) load(from Mem) VecVirtual {
	r := YMM()
	if s < 16 {
		r = XMM()
	}
	s.move(from, r)
	return r
}

func sample(row, x Register) Mem { return Mem{Base: row, Index: x, Scale: 2} }

// rows walks a block of the parameters w and h. It runs step at column x of each
// row, and then moves each pointer on by the parameter that gives its stride.
func rows(pointers []Register, strides []string, step func(s span, x Register)) {
	w, h := integer("w"), integer("h")
	Label("row")
	x := zero()
	loop("by16", x, w, 16, func() { step(16, x) })
	for _, s := range []span{8, 4} {
		skip := fmt.Sprintf("by%d_end", s)
		TESTQ(U32(s), w)
		JZ(LabelRef(skip))
		step(s, x)
		if s > 4 {
			ADDQ(U8(s), x)
		}
		Label(skip)
	}
	for i, p := range pointers {
		LEAQ(sample(p, integer(strides[i])), p)
	}
	DECQ(h)
	JNZ(LabelRef("row"))
}

// weigh returns the 32-bit sums pair[0]·p + pair[1]·q, in the two parts that VPACKSSDW puts back in order.
func (s span) weigh(p, q Mem, pair Register) [2]Register {
	a, b, parts := s.load(p), s.load(q), [2]Register{s.reg(), s.reg()}
	VPUNPCKLWD(b, a, parts[0])
	VPUNPCKHWD(b, a, parts[1])
	for _, part := range parts {
		VPMADDWD(pair, part, part)
	}
	return parts
}

// saturate shifts the parts right and packs them as int16.
func saturate(parts [2]Register, shift Register) Register {
	for _, part := range parts {
		VPSRAD(shift, part, part)
	}
	VPACKSSDW(parts[1], parts[0], parts[0])
	return parts[0]
}

func (v isa) filter() {
	v.begin("combine", "func(dst, src, weights *int16, dstStride, srcStride, weightStride, w, h, taps, step, shift, round int)")
	dst, src, weights, taps, step := integer("dst"), integer("src"), integer("weights"), integer("taps"), integer("step")
	shift, round := XMM(), YMM()
	VMOVQ(integer("shift"), shift)
	VMOVQ(integer("round"), round.AsX())
	VPBROADCASTD(round.AsX(), round)
	rows([]Register{dst, src, weights}, []string{"dstStride", "srcStride", "weightStride"}, func(s span, x Register) {
		sums, from, j, label := [2]Register{s.reg(), s.reg()}, GP64(), zero(), fmt.Sprint("taps", s)
		for _, sum := range sums {
			VMOVDQA(s.view(round), sum)
		}
		LEAQ(sample(src, x), from)
		Label(label)
		pair := s.reg()
		VPBROADCASTD(sample(weights, j), pair)
		for i, part := range s.weigh(Mem{Base: from}, sample(from, step), pair) {
			VPADDD(part, sums[i], sums[i])
		}
		LEAQ(Mem{Base: from, Index: step, Scale: 4}, from)
		ADDQ(U8(2), j)
		CMPQ(j, taps)
		JL(LabelRef(label))
		s.move(saturate(sums, shift), sample(dst, x))
	})
	end()
}

func (v isa) blend() {
	v.begin("blend", "func(dst, a, b *int16, dstStride, aStride, bStride, w, h int, mix *[16]byte)")
	dst, a, b, mix := integer("dst"), integer("a"), integer("b"), Mem{Base: integer("mix")}
	pair, add, shift, least, most := YMM(), YMM(), XMM(), YMM(), YMM() // the fields of dsp.Mix
	VPBROADCASTD(mix, pair)
	VPBROADCASTD(mix.Offset(4), add)
	VMOVD(mix.Offset(8), shift)
	VPBROADCASTW(mix.Offset(12), least)
	VPBROADCASTW(mix.Offset(14), most)
	rows([]Register{dst, a, b}, []string{"dstStride", "aStride", "bStride"}, func(s span, x Register) {
		parts := s.weigh(sample(a, x), sample(b, x), s.view(pair))
		for _, part := range parts {
			VPADDD(s.view(add), part, part)
		}
		out := saturate(parts, shift)
		VPMAXSW(s.view(least), out, out)
		VPMINSW(s.view(most), out, out)
		s.move(out, sample(dst, x))
	})
	end()
}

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
	t, total := XMM(), GP32()
	VEXTRACTI128(U8(1), sum, t)
	VPADDD(t, sum.AsX(), sum.AsX())
	for _, swap := range []U8{0b01001110, 0b10110001} { // the halves, then neighbours
		VPSHUFD(swap, sum.AsX(), t)
		VPADDD(t, sum.AsX(), sum.AsX())
	}
	VMOVD(sum.AsX(), total)
	Store(total, ReturnIndex(0))
	end()
}

// resample filters 8×8 samples for each output: down, and then across.
func (v isa) resample() {
	v.begin("resample", "func(dst, src, taps *int16, spots *int32, n, stride int)")
	dst, src, taps, spots, n, stride := integer("dst"), integer("src"), integer("taps"), integer("spots"), integer("n"), integer("stride")
	constant := func(bits uint64) Register { return v.pattern(bits).AsX() }
	firstRound, firstShift, lastRound, lastShift := constant(8<<32|8), constant(4), constant(2048<<32|2048), constant(12)
	black, white := constant(0), constant(255<<2)
	Label("spot")
	field := func(i int, from Register) Register { // of dsp.Spot
		p := GP64()
		MOVLQSX(Mem{Base: spots, Disp: 4 * i}, p)
		LEAQ(sample(from, p), p)
		return p
	}
	from, across, down := field(0, src), field(1, taps), field(2, taps)
	sums := [2]Register{XMM(), XMM()}
	for row := 0; row < 8; row += 2 {
		pair := XMM()
		VPBROADCASTD(Mem{Base: down, Disp: 2 * row}, pair)
		for i, part := range span(8).weigh(Mem{Base: from}, sample(from, stride), pair) {
			if row == 0 {
				VPADDD(part, firstRound, sums[i])
			} else {
				VPADDD(part, sums[i], sums[i])
			}
		}
		LEAQ(Mem{Base: from, Index: stride, Scale: 4}, from)
	}
	sum, t, out := saturate(sums, firstShift), XMM(), GP32()
	VPMADDWD(Mem{Base: across}, sum, sum)
	for _, swap := range []U8{0b01001110, 0b10110001} {
		VPSHUFD(swap, sum, t)
		VPADDD(t, sum, sum)
	}
	VPADDD(lastRound, sum, sum)
	VPSRAD(lastShift, sum, sum)
	VPACKSSDW(sum, sum, sum)
	VPMAXSW(black, sum, sum)
	VPMINSW(white, sum, sum)
	VMOVD(sum, out)
	MOVW(out.As16(), Mem{Base: dst})
	ADDQ(U8(2), dst)
	ADDQ(U8(12), spots)
	DECQ(n)
	JNZ(LabelRef("spot"))
	end()
}
