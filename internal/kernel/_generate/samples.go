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
		list: []func(isa){
			isa.filter, isa.multiply, isa.transpose, isa.blend, isa.sad, isa.sse, isa.dot, isa.slide, isa.resample,
		},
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

// broadcast loads four samples into each quarter of a register.
func (v isa) broadcast(from Mem) VecVirtual {
	r := YMM()
	VPBROADCASTQ(from, r)
	return r
}

// twice loads eight samples into both halves of a register.
func twice(from Mem) VecVirtual {
	r := YMM()
	VBROADCASTI128(from, r)
	return r
}

func sample(row, x Register) Mem { return Mem{Base: row, Index: x, Scale: 2} }

// columns runs step at each column x of a row of w samples.
func columns(w Register, step func(s span, x Register)) {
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
}

// rows walks a block of the parameters w and h. It runs step at column x of each
// row, and then moves each pointer on by the parameter that gives its stride.
func rows(pointers []Register, strides []string, step func(s span, x Register)) {
	w, h := integer("w"), integer("h")
	Label("row")
	columns(w, step)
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

// The scratch space of resample has, for each sample of a tile, the index of its source, and those of its taps
// across and down.
const spotBytes = 4 * 8 * 8

// locate fills that scratch space, a row at a time.
func (v isa) locate() {
	axes, spots, ramp := integer("axes"), integer("spots"), v.load(Mem{Base: integer("ramp")})
	toPhase, toSample, phases := v.pattern(7).AsX(), v.pattern(5).AsX(), v.pattern(31<<32|31)
	for axis := range 2 {
		field := func(i int) VecVirtual { // of dsp.Axis
			r := YMM()
			VPBROADCASTD(Mem{Base: axes, Disp: 4 * (7*axis + i)}, r)
			return r
		}
		along := func(start, step int) VecVirtual {
			return apply(VPADDD, field(start), apply(VPMULLD, ramp, field(step)))
		}
		position, down := along(0, 1), along(2, 3)
		first, last, filter, stride := v.zeros(1)[0], field(4), field(5), field(6)
		row, left, label := GP64(), integer("h"), fmt.Sprint("axis", axis)
		MOVQ(spots, row)
		Label(label)
		at := apply(VPMINSD, apply(VPMAXSD, apply(VPSRAD, position, toPhase), first), last)
		index := apply(VPMULLD, apply(VPSRAD, at, toSample), stride)
		if axis > 0 {
			VPADDD(Mem{Base: row}, index, index)
		}
		VMOVDQU(index, Mem{Base: row})
		VPAND(phases, at, at)
		VPADDD(filter, at, at)
		VPADDD(at, at, at) // a filter has 16 bytes, and an address scales by 8 at most
		VMOVDQU(at, Mem{Base: row, Disp: (1 + axis) * spotBytes})
		VPADDD(down, position, position)
		ADDQ(U8(v.bytes), row)
		DECQ(left)
		JNZ(LabelRef(label))
	}
}

// resample filters 8×8 samples for each output: down, and then across. Each half of a register serves one output.
func (v isa) resample() {
	v.begin("resample", "func(dst, src, taps *int16, axes, ramp, spots *int32, dstStride, stride, w, h int)")
	v.locate()
	dst, spots, taps, stride, h := integer("dst"), integer("spots"), integer("taps"), integer("stride"), integer("h")
	firstRound, firstShift := v.pattern(8<<32|8), v.pattern(4).AsX()
	lastRound, lastShift := v.pattern(2048<<32|2048), v.pattern(12).AsX()
	black, white := v.zeros(1)[0], v.pattern(255<<2*0x0001000100010001)
	both := func(low, high Mem) VecVirtual {
		r := twice(low)
		VINSERTI128(U8(1), high, r, r)
		return r
	}
	Label("row")
	x := zero()
	Label("four")
	var products [2]VecVirtual
	for i := range products { // outputs i and i + 2
		spot := func(part, half int) Register {
			index := GP64()
			MOVLQSX(Mem{Base: spots, Index: x, Scale: 4, Disp: part*spotBytes + 4*(i+2*half)}, index)
			return index
		}
		filters := func(part int) VecVirtual {
			low, high := spot(part, 0), spot(part, 1)
			return both(Mem{Base: taps, Index: low, Scale: 8}, Mem{Base: taps, Index: high, Scale: 8})
		}
		low, high, src := spot(0, 0), spot(0, 1), integer("src")
		LEAQ(sample(src, low), low)
		LEAQ(sample(src, high), high)
		down, sums := filters(2), [2]Register{firstRound, firstRound}
		for pair := range 4 {
			if pair > 0 {
				LEAQ(Mem{Base: low, Index: stride, Scale: 4}, low)
				LEAQ(Mem{Base: high, Index: stride, Scale: 4}, high)
			}
			p, q := both(Mem{Base: low}, Mem{Base: high}), both(sample(low, stride), sample(high, stride))
			weights := YMM()
			VPSHUFD(U8(pair*0b01010101), down, weights)
			for k, unpack := range []func(...Op){VPUNPCKLWD, VPUNPCKHWD} {
				sums[k] = apply(VPADDD, sums[k], apply(VPMADDWD, apply(unpack, p, q), weights))
			}
		}
		products[i] = apply(VPMADDWD, saturate(sums, firstShift), filters(1))
	}
	out, upper := YMM(), XMM()
	VPHADDD(products[1], products[0], out)
	VPHADDD(out, out, out)
	VPADDD(lastRound, out, out)
	VPSRAD(lastShift, out, out)
	VPACKSSDW(out, out, out)
	VPMAXSW(black, out, out)
	VPMINSW(white, out, out)
	VEXTRACTI128(U8(1), out, upper)
	VMOVD(out.AsX(), sample(dst, x))
	VMOVD(upper, sample(dst, x).Offset(4))
	ADDQ(U8(4), x)
	CMPQ(x, integer("w"))
	JL(LabelRef("four"))
	LEAQ(sample(dst, integer("dstStride")), dst)
	ADDQ(U8(v.bytes), spots)
	DECQ(h)
	JNZ(LabelRef("row"))
	end()
}
