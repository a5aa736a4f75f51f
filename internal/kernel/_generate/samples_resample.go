package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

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
