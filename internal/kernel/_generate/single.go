package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() {
	wideFamily("single", isa.combine32, isa.deflate32, isa.mask32)
}

// singleBlock is the number of float32 that each turn of a loop takes.
const singleBlock = 64

// at32 addresses the r-th register's worth of float32 from element i of p.
func (v isa) at32(p, i Register, r int) Mem {
	return Mem{Base: p, Index: i, Scale: 4, Disp: r * v.bytes}
}

// scalar32 broadcasts a float32 parameter.
func (v isa) scalar32(name string) VecVirtual {
	r := v.reg()
	VBROADCASTSS(Load(Param(name), XMM()), r)
	return r
}

func (v isa) perBlock() int { return 4 * singleBlock / v.bytes }

func (v isa) combine32() {
	v.begin("combine32", "func(dst, start, rows []float32, stride int, index []int32, weight []float32)")
	dst, start, rows, stride := base("dst"), base("start"), base("rows"), integer("stride")
	index, count, weight, i := base("index"), length("index"), base("weight"), zero()
	loop("block", i, length("dst"), singleBlock, func() {
		sum, k := make([]VecVirtual, v.perBlock()), zero()
		for r := range sum {
			sum[r] = v.load(v.at32(start, i, r))
		}
		loop("rows", k, count, 1, func() {
			p, w := row(rows, index, k, stride, 4), v.reg()
			VBROADCASTSS(Mem{Base: weight, Index: k, Scale: 4}, w)
			for r := range sum {
				t := v.reg()
				VMULPS(v.at32(p, i, r), w, t)
				VSUBPS(t, sum[r], sum[r])
			}
		})
		for r := range sum {
			VMOVUPS(sum[r], v.at32(dst, i, r))
		}
	})
	end()
}

func (v isa) deflate32() {
	v.begin("deflate32", "func(score, dst, src, u, bonus []float32, step, inverse, floor float32) float32")
	score, c, oldC, u, bonus, m := base("score"), base("dst"), base("src"), base("u"), base("bonus"), length("score")
	n, oldN, i := GP64(), GP64(), zero()
	LEAQ(Mem{Base: c, Index: m, Scale: 4}, n)
	LEAQ(Mem{Base: oldC, Index: m, Scale: 4}, oldN)
	step, inverse, floor, peak := v.scalar32("step"), v.scalar32("inverse"), v.scalar32("floor"), v.zeros(1)[0]
	loop("loop", i, m, v.bytes/4, func() {
		ui, ci, ni, t := v.load(v.at32(u, i, 0)), v.load(v.at32(oldC, i, 0)), v.load(v.at32(oldN, i, 0)), v.reg()
		VMULPS(ui, step, t)
		VSUBPS(t, ci, ci)
		VMULPS(ui, inverse, t)
		VMULPS(ui, t, t)
		VSUBPS(t, ni, ni)
		VMOVUPS(ci, v.at32(c, i, 0))
		VMOVUPS(ni, v.at32(n, i, 0))
		VMULPS(ci, ci, ci)
		VMAXPS(floor, ni, t)
		VDIVPS(t, ci, ci)
		if v.wide() {
			k := K()
			VCMPPS(greater, floor, ni, k)
			VADDPS_Z(v.at32(bonus, i, 0), ci, k, ci)
		} else {
			VCMPPS(greater, floor, ni, t)
			VADDPS(v.at32(bonus, i, 0), ci, ci)
			VANDPS(t, ci, ci)
		}
		VMOVUPS(ci, v.at32(score, i, 0))
		VMAXPS(ci, peak, peak)
	})
	Store(v.largest32(peak), ReturnIndex(0))
	end()
}

// largest32 reduces a register, which it overwrites, to its largest float32.
func (v isa) largest32(lanes VecVirtual) Register {
	y, x := YMM(), XMM()
	if v.wide() {
		VEXTRACTF64X4(U8(1), lanes, y)
		VMAXPS(y, lanes.AsY(), y)
	} else {
		VMOVAPS(lanes, y)
	}
	VEXTRACTF128(U8(1), y, x)
	VMAXPS(x, y.AsX(), x)
	for _, swap := range []U8{0b01001110, 0b10110001} { // the halves, then neighbours
		t := XMM()
		VPERMILPS(swap, x, t)
		VMAXPS(t, x, x)
	}
	return x
}

func (v isa) mask32() {
	v.begin("mask32", "func(bits []uint64, x []float32, limit float32)")
	bits, x, limit, i := base("bits"), base("x"), v.scalar32("limit"), zero()
	loop("block", i, length("x"), singleBlock, func() {
		for r := range v.perBlock() {
			v.storeReached(Mem{Base: bits, Disp: r * v.bytes / 32}, v.load(v.at32(x, i, r)), limit)
		}
		ADDQ(U8(8), bits)
	})
	end()
}

// storeReached writes a bit for each float32 of x, which it may overwrite: whether it is at least limit.
func (v isa) storeReached(to Mem, x, limit VecVirtual) {
	if v.wide() {
		k := K()
		VCMPPS(greaterEqual, limit, x, k)
		KMOVW(k, to)
		return
	}
	g := GP32()
	VCMPPS(greaterEqual, limit, x, x)
	VMOVMSKPS(x, g)
	MOVB(g.As8(), to)
}
