package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func (v isa) filter() {
	v.begin("combine",
		"func(dst, src, weights *int16, dstStride, srcStride, weightStride, w, h, taps, step, shift, round int)")
	dst, src, weights := integer("dst"), integer("src"), integer("weights")
	taps, step := integer("taps"), integer("step")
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

// multiply is filter for a product of matrices. It takes four rows at a time, which share the pairing of b's rows.
func (v isa) multiply() {
	v.begin("multiply", "func(dst, a, b *int16, dstStride, aStride, bStride, w, h, inner, shift, round int)")
	dst, a, step := integer("dst"), integer("a"), integer("bStride")
	stride, triple := strides("aStride", 1)
	shift, round := XMM(), YMM()
	VMOVQ(integer("shift"), shift)
	VMOVQ(integer("round"), round.AsX())
	VPBROADCASTD(round.AsX(), round)
	w, h := integer("w"), integer("h")
	Label("rows")
	columns(w, func(s span, x Register) {
		// Eight columns fit the two halves of one register, and four the lower half.
		sums, label := make([][]VecVirtual, 4), fmt.Sprint("pair", s)
		for i := range sums {
			for range max(s/8, 1) {
				sum := YMM()
				VMOVDQA(round, sum)
				sums[i] = append(sums[i], sum)
			}
		}
		from, pairs, left := integer("b"), GP64(), integer("inner")
		LEAQ(sample(from, x), from)
		MOVQ(a, pairs)
		Label(label)
		load := map[span]func(Mem) VecVirtual{16: v.load, 8: twice, 4: v.broadcast}[s]
		p, q := load(Mem{Base: from}), load(sample(from, step))
		parts := []VecVirtual{apply(VPUNPCKLWD, p, q)}
		if s > 4 {
			parts = append(parts, apply(VPUNPCKHWD, p, q))
		}
		if s == 8 {
			VINSERTI128(U8(1), parts[1].AsX(), parts[0], parts[0])
		}
		for i, at := range spaced(pairs, stride, triple, len(sums)) {
			pair := YMM()
			VPBROADCASTD(at, pair)
			for k, sum := range sums[i] {
				VPADDD(apply(VPMADDWD, pair, parts[k]), sum, sum)
			}
		}
		LEAQ(Mem{Base: from, Index: step, Scale: 4}, from)
		ADDQ(U8(4), pairs)
		SUBQ(U8(2), left)
		JG(LabelRef(label))
		dstStride := integer("dstStride")
		LEAQ(sample(dst, x), from)
		for _, sum := range sums {
			if s < 16 {
				sum = append(sum, YMM())
				VEXTRACTI128(U8(1), sum[0], sum[1].AsX())
			}
			s.move(saturate([2]Register{s.view(sum[0]), s.view(sum[1])}, shift), Mem{Base: from})
			LEAQ(sample(from, dstStride), from)
		}
	})
	LEAQ(Mem{Base: dst, Index: integer("dstStride"), Scale: 8}, dst)
	LEAQ(Mem{Base: a, Index: stride, Scale: 4}, a)
	SUBQ(U8(4), h)
	JG(LabelRef("rows"))
	end()
}

// transpose turns 4×4 samples at a time.
func (v isa) transpose() {
	v.begin("transpose", "func(dst, src *int16, dstStride, srcStride, w, h int)")
	dst, src, h := integer("dst"), integer("src"), integer("h")
	dstStride, dstTriple := strides("dstStride", 1)
	srcStride, srcTriple := strides("srcStride", 1)
	Label("rows")
	to, from, left := GP64(), GP64(), integer("w")
	MOVQ(dst, to)
	MOVQ(src, from)
	Label("square")
	in, out := spaced(from, srcStride, srcTriple, 4), spaced(to, dstStride, dstTriple, 4)
	pairs := [2]Register{XMM(), XMM()}
	for i, pair := range pairs {
		VPUNPCKLWD(span(4).load(in[2*i+1]), span(4).load(in[2*i]), pair)
	}
	for i, unpack := range []func(...Op){VPUNPCKLDQ, VPUNPCKHDQ} {
		two := XMM()
		unpack(pairs[1], pairs[0], two)
		VMOVQ(two, out[2*i])
		VUNPCKHPD(two, two, two)
		VMOVQ(two, out[2*i+1])
	}
	ADDQ(U8(8), to)
	LEAQ(Mem{Base: from, Index: srcStride, Scale: 4}, from)
	SUBQ(U8(4), left)
	JG(LabelRef("square"))
	LEAQ(Mem{Base: dst, Index: dstStride, Scale: 4}, dst)
	ADDQ(U8(8), src)
	SUBQ(U8(4), h)
	JG(LabelRef("rows"))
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
