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
		list: []func(isa){func(v isa) { v.dense("denseOne", 1) }, func(v isa) { v.dense("denseFour", 4) }},
	}
	families["accumulate"] = &kernels{
		dir: "../../../codec/imageset/internal/train", pkg: "main", sets: []isa{avx2},
		list: []func(isa){isa.accumulate},
	}
}

// spaced returns the addresses of up to four items that lie stride bytes apart, from p on.
func spaced(p, stride, triple Register, n int) []Mem {
	return []Mem{{Base: p}, {Base: p, Index: stride, Scale: 1}, {Base: p, Index: stride, Scale: 2}, {Base: p, Index: triple, Scale: 1}}[:n]
}

// strides returns a parameter that counts items of 2^log bytes in bytes, and three times that.
func strides(name string, log uint8) (single, triple Register) {
	single, triple = integer(name), GP64()
	SHLQ(U8(log), single)
	LEAQ(Mem{Base: single, Index: single, Scale: 2}, triple)
	return single, triple
}

// dense computes 16 outputs for count places, so many at a time.
func (v isa) dense(name string, places int) {
	v.begin(name, "func(dst, src, weights *int16, bias *int32, count, dstStride, stride, rows, rowStride, length, shift, floor int)")
	dst, src, count := integer("dst"), integer("src"), integer("count")
	stride, triple := strides("stride", 1)
	Label("place")
	sums, bias := make([][2]VecVirtual, places), integer("bias")
	for i := range sums {
		sums[i] = [2]VecVirtual{v.load(Mem{Base: bias}), v.load(Mem{Base: bias, Disp: v.bytes})}
	}
	weights, rows, row, from := integer("weights"), integer("rows"), GP64(), GP64()
	MOVQ(src, row)
	Label("row")
	left := integer("length")
	MOVQ(row, from)
	Label("pair")
	w := [2]VecVirtual{v.load(Mem{Base: weights}), v.load(Mem{Base: weights, Disp: v.bytes})}
	for i, at := range spaced(from, stride, triple, places) {
		pair, product := YMM(), YMM()
		VPBROADCASTD(at, pair)
		VPMADDWD(w[0], pair, product)
		VPMADDWD(w[1], pair, pair)
		VPADDD(product, sums[i][0], sums[i][0])
		VPADDD(pair, sums[i][1], sums[i][1])
	}
	ADDQ(U8(2*v.bytes), weights)
	ADDQ(U8(4), from)
	SUBQ(U8(2), left)
	JG(LabelRef("pair"))
	LEAQ(sample(row, integer("rowStride")), row)
	DECQ(rows)
	JNZ(LabelRef("row"))

	shift, floor, dstStride := XMM(), YMM(), integer("dstStride")
	VMOVQ(integer("shift"), shift)
	VMOVQ(integer("floor"), floor.AsX())
	VPBROADCASTW(floor.AsX(), floor)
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
