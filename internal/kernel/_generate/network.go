package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The set codec's networks run in int16, and its trainer fits them in float32.
func init() {
	families["network"] = &kernels{
		dir: "../../../codec/imageset/internal/dsp", pkg: "dsp", sets: []isa{avx2},
		list: []func(isa){func(v isa) { v.dense("denseOne", 1) }, func(v isa) { v.dense("denseFour", 4) }, isa.spread},
	}
	families["gather"] = &kernels{
		dir: "../../../codec/imageset/internal/dsp", pkg: "dsp", sets: []isa{avx512, avx2},
		list: []func(isa){isa.gather},
	}
	families["accumulate"] = &kernels{
		dir: "../../../codec/imageset/internal/train", pkg: "main", sets: []isa{avx2},
		list: []func(isa){isa.accumulate},
	}
}

// spaced returns the addresses of up to four items that lie stride bytes apart, from p on.
func spaced(p, stride, triple Register, n int) []Mem {
	return []Mem{
		{Base: p},
		{Base: p, Index: stride, Scale: 1},
		{Base: p, Index: stride, Scale: 2},
		{Base: p, Index: triple, Scale: 1},
	}[:n]
}

// strides returns a parameter that counts items of 2^log bytes in bytes, and three times that.
func strides(name string, log uint8) (single, triple Register) {
	single, triple = integer(name), GP64()
	SHLQ(U8(log), single)
	LEAQ(Mem{Base: single, Index: single, Scale: 2}, triple)
	return single, triple
}

// addPairs adds the pair of inputs at each place, times their weights, to that place's 16 sums.
func (v isa) addPairs(sums [][]VecVirtual, weights Mem, places []Mem) {
	var w []VecVirtual
	for k := range sums[0] {
		w = append(w, v.load(weights.Offset(k*v.bytes)))
	}
	for i, at := range places {
		pair := v.reg()
		VPBROADCASTD(at, pair)
		for k, sum := range sums[i] {
			product := v.reg()
			VPMADDWD(w[k], pair, product)
			VPADDD(product, sum, sum)
		}
	}
}

// words repeats the low 16 bits of a parameter across a register.
func words(name string) VecVirtual {
	r := YMM()
	VMOVQ(integer(name), r.AsX())
	VPBROADCASTW(r.AsX(), r)
	return r
}

// dense computes 16 outputs for count places, so many at a time.
func (v isa) dense(name string, places int) {
	v.begin(name, "func(dst, src, weights *int16, bias *int32, "+
		"count, dstStride, stride, rows, rowStride, length, shift, floor int)")
	dst, src, count := integer("dst"), integer("src"), integer("count")
	stride, triple := strides("stride", 1)
	Label("place")
	sums, bias := make([][]VecVirtual, places), integer("bias")
	for i := range sums {
		sums[i] = []VecVirtual{v.load(Mem{Base: bias}), v.load(Mem{Base: bias, Disp: v.bytes})}
	}
	weights, rows, row, from := integer("weights"), integer("rows"), GP64(), GP64()
	MOVQ(src, row)
	Label("row")
	left := integer("length")
	MOVQ(row, from)
	Label("pair")
	v.addPairs(sums, Mem{Base: weights}, spaced(from, stride, triple, places))
	ADDQ(U8(2*v.bytes), weights)
	ADDQ(U8(4), from)
	SUBQ(U8(2), left)
	JG(LabelRef("pair"))
	LEAQ(sample(row, integer("rowStride")), row)
	DECQ(rows)
	JNZ(LabelRef("row"))

	shift, floor, dstStride := XMM(), words("floor"), integer("dstStride")
	VMOVQ(integer("shift"), shift)
	for _, sum := range sums {
		out := saturate([2]Register{sum[0], sum[1]}, shift)
		VPMAXSW(floor, out, out)
		VMOVDQU(out, Mem{Base: dst})
		LEAQ(sample(dst, dstStride), dst)
	}
	LEAQ(Mem{Base: src, Index: stride, Scale: uint8(places)}, src)
	SUBQ(U8(places), count)
	JG(LabelRef("place"))
	end()
}

// A tile of dsp/winograd.go has 4×4 terms, each with room for 32 inputs.
const (
	termBytes = 2 * 32
	tileBytes = 16 * termBytes
)

// apply returns op(a, b), in Intel's order.
func apply(op func(...Op), a Register, b Op) VecVirtual {
	r := YMM()
	op(b, a, r)
	return r
}

// spreadRule gives each of Bᵀd as the sum or the difference of two of d.
var spreadRule = [4]struct {
	op   func(...Op)
	a, b int
}{{VPSUBW, 0, 2}, {VPADDW, 1, 2}, {VPSUBW, 2, 1}, {VPSUBW, 1, 3}}

// spread sets each tile to BᵀdB of its 4×4 places, and extremes to the least and the greatest input in each lane.
func (v isa) spread() {
	v.begin("spread", "func(dst, src, extremes *int16, tiles, inputs, rowStride int)")
	dst, src, tiles, inputs := integer("dst"), integer("src"), integer("tiles"), integer("inputs")
	stride, triple := strides("inputs", 1)
	rowStride, extremes := integer("rowStride"), v.zeros(2)
	Label("tile")
	input := zero()
	Label("input")
	var places [4][]Mem
	at := sample(src, input)
	for y := range places {
		row := GP64()
		LEAQ(at, row)
		places[y], at = spaced(row, stride, triple, 4), sample(row, rowStride)
	}
	for y, down := range spreadRule {
		var mixed [4]VecVirtual
		for x := range mixed {
			d := v.load(places[down.a][x])
			mixed[x] = apply(down.op, d, places[down.b][x])
			if y == 3 { // the other rules have rows 0 to 2 on their left
				d = v.load(places[3][x])
			}
			VPMINSW(d, extremes[0], extremes[0])
			VPMAXSW(d, extremes[1], extremes[1])
		}
		for x, across := range spreadRule {
			VMOVDQU(apply(across.op, mixed[across.a], mixed[across.b]), sample(dst, input).Offset((4*y+x)*termBytes))
		}
	}
	ADDQ(U8(16), input)
	CMPQ(input, inputs)
	JL(LabelRef("input"))
	LEAQ(sample(src, stride), src)
	ADDQ(U32(tileBytes), dst)
	DECQ(tiles)
	JNZ(LabelRef("tile"))
	for i, r := range extremes {
		VMOVDQU(r, Mem{Base: integer("extremes"), Disp: i * v.bytes})
	}
	end()
}

// gather weighs the terms of four tiles at a time, and sets each tile's 2×2 places to AᵀmA of those sums.
func (v isa) gather() {
	v.begin("gather",
		"func(dst, src, weights *int16, bias, scratch *int32, tiles, inputs, stride, rowStride, shift, floor int)")
	const sumBytes = 4 * 16
	dst, src, tiles, inputs := integer("dst"), integer("src"), integer("tiles"), integer("inputs")
	Label("tiles")
	weights, term := integer("weights"), zero()
	Label("term")
	var sums [][]VecVirtual
	for range 4 {
		sums = append(sums, v.zeros(sumBytes/v.bytes))
	}
	from, left := GP64(), GP64()
	LEAQ(Mem{Base: src, Index: term, Scale: 1}, from)
	MOVQ(inputs, left)
	Label("pairs")
	for pair := range 2 {
		var places []Mem
		for i := range sums {
			places = append(places, Mem{Base: from, Disp: i*tileBytes + 4*pair})
		}
		v.addPairs(sums, Mem{Base: weights, Disp: pair * sumBytes}, places)
	}
	ADDQ(U32(2*sumBytes), weights)
	ADDQ(U8(8), from)
	SUBQ(U8(4), left)
	JG(LabelRef("pairs"))
	to := Mem{Base: integer("scratch"), Index: term, Scale: sumBytes / termBytes}
	for i, sum := range sums {
		for k, part := range sum {
			VMOVUPD(part, to.Offset(16*i*sumBytes+k*v.bytes))
		}
	}
	ADDQ(U8(termBytes), term)
	CMPQ(term, U32(tileBytes))
	JL(LabelRef("term"))

	v = avx2 // the rest gains little from wider registers
	shift, floor, scratch, bias := XMM(), words("floor"), integer("scratch"), integer("bias")
	stride, rowStride := integer("stride"), integer("rowStride")
	VMOVQ(integer("shift"), shift)
	MOVQ(U32(len(sums)), left)
	Label("tile")
	// Row i of Aᵀm is m[i] + m[i+1] + m[i+2] for i = 0, and m[i] − m[i+1] − m[i+2] for i = 1.
	ops := [2]func(...Op){VPADDD, VPSUBD}
	for y, down := range ops {
		var out [2][2]Register // by column, and by half
		for half := range 2 {
			var mixed [4]VecVirtual
			for x := range mixed {
				m := Mem{Base: scratch, Disp: (4*y+x)*sumBytes + half*v.bytes}
				mixed[x] = apply(down, apply(down, v.load(m), m.Offset(4*sumBytes)), m.Offset(8*sumBytes))
			}
			mixed[1] = apply(VPADDD, mixed[1], Mem{Base: bias, Disp: half * v.bytes}) // both columns add this one
			for x, across := range ops {
				out[x][half] = apply(across, apply(across, mixed[x], mixed[x+1]), mixed[x+2])
			}
		}
		LEAQ([]Mem{{Base: dst}, sample(dst, rowStride)}[y], from)
		for x, at := range []Mem{{Base: from}, sample(from, stride)} {
			VMOVDQU(apply(VPMAXSW, saturate(out[x], shift), floor), at)
		}
	}
	LEAQ(Mem{Base: dst, Index: stride, Scale: 4}, dst)
	ADDQ(U32(16*sumBytes), scratch)
	DECQ(left)
	JNZ(LabelRef("tile"))
	ADDQ(U32(len(sums)*tileBytes), src)
	SUBQ(U8(len(sums)), tiles)
	JG(LabelRef("tiles"))
	end()
}

// accumulate adds a product to 16 columns of a matrix, four rows at a time.
func (v isa) accumulate() {
	v.begin("accumulate", "func(c, a, b *float32, rows, inner, stride, aDown, aAcross int)")
	c, a, rows := integer("c"), integer("a"), integer("rows")
	stride, triple := strides("stride", 2)
	down, downTriple := strides("aDown", 2)
	across := integer("aAcross")
	Label("tile")
	var sums [4][2]VecVirtual
	for i, at := range spaced(c, stride, triple, len(sums)) {
		sums[i] = [2]VecVirtual{v.load(at), v.load(at.Offset(v.bytes))}
	}
	b, left, from := integer("b"), integer("inner"), GP64()
	MOVQ(a, from)
	Label("term")
	row := [2]VecVirtual{v.load(Mem{Base: b}), v.load(Mem{Base: b, Disp: v.bytes})}
	for i, at := range spaced(from, down, downTriple, len(sums)) {
		x := YMM()
		VBROADCASTSS(at, x)
		VFMADD231PS(row[0], x, sums[i][0])
		VFMADD231PS(row[1], x, sums[i][1])
	}
	ADDQ(stride, b)
	LEAQ(Mem{Base: from, Index: across, Scale: 4}, from)
	DECQ(left)
	JNZ(LabelRef("term"))
	for i, at := range spaced(c, stride, triple, len(sums)) {
		VMOVUPS(sums[i][0], at)
		VMOVUPS(sums[i][1], at.Offset(v.bytes))
	}
	LEAQ(Mem{Base: c, Index: stride, Scale: 4}, c)
	LEAQ(Mem{Base: a, Index: down, Scale: 4}, a)
	SUBQ(U8(len(sums)), rows)
	JG(LabelRef("tile"))
	end()
}
