package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() {
	family("extend", isa.extend32)
}

// extend32 keeps a block in eight registers, first as u and then as its scores.
// The caller negates step and inverse, so that c and n can be added from memory.
func (v isa) extend32() {
	v.begin("extend32", "func(set []uint64, u, start, rows []float32, stride int, index []int32, "+
		"weight, score, dst, src, bonus []float32, step, inverse, floor, limit float32) float32")
	index, count, weight, stride := base("index"), length("index"), base("weight"), integer("stride")
	set, m, i := base("set"), length("u"), zero()
	step, inverse, floor, limit := v.scalar32("step"), v.scalar32("inverse"), v.scalar32("floor"), v.scalar32("limit")
	peak := v.zeros(1)[0]
	// There are too few registers for every pointer, so each block reads them anew.
	block := func(name string) Register {
		p := base(name)
		LEAQ(Mem{Base: p, Index: i, Scale: 4}, p)
		return p
	}
	at := func(p Register, r int) Mem { return Mem{Base: p, Disp: r * v.bytes} }
	second := func(p Register) Register {
		q := GP64()
		LEAQ(Mem{Base: p, Index: m, Scale: 4}, q)
		return q
	}
	loop("block", i, m, singleBlock, func() {
		x, start := make([]VecVirtual, v.perBlock()), block("start")
		for r := range x {
			x[r] = v.load(at(start, r))
		}
		rows, k := block("rows"), zero()
		CMPQ(k, count)
		JGE(LabelRef("deflate"))
		Label("rows")
		p, w := row(rows, index, k, stride, 4), v.reg()
		VBROADCASTSS(Mem{Base: weight, Index: k, Scale: 4}, w)
		for r := range x {
			t := v.reg()
			VMULPS(at(p, r), w, t)
			VSUBPS(t, x[r], x[r])
		}
		ADDQ(U8(1), k)
		CMPQ(k, count)
		JL(LabelRef("rows"))

		Label("deflate")
		u, oldC, c := block("u"), block("src"), block("dst")
		oldN, n := second(oldC), second(c)
		for r := range x {
			VMOVUPS(x[r], at(u, r))
		}
		bonus, score, most := block("bonus"), block("score"), v.zeros(1)[0]
		for r := range x {
			ni := v.reg()
			VMULPS(x[r], inverse, ni)
			VMULPS(x[r], ni, ni)
			VMULPS(x[r], step, x[r])
			VADDPS(at(oldN, r), ni, ni)
			VADDPS(at(oldC, r), x[r], x[r])
			VMOVUPS(ni, at(n, r))
			VMOVUPS(x[r], at(c, r))
			VMULPS(x[r], x[r], x[r])
			VDIVPS(ni, x[r], x[r])
			VCMPPS(greater, floor, ni, ni)
			VADDPS(at(bonus, r), x[r], x[r])
			VANDPS(ni, x[r], x[r])
			VMOVUPS(x[r], at(score, r))
			VMAXPS(x[r], most, most)
		}
		VMAXPS(most, peak, peak)

		reached := GP32()
		VCMPPS(greaterEqual, limit, most, most)
		VMOVMSKPS(most, reached)
		MOVQ(reached.As64(), Mem{Base: set}) // right for most blocks, where it is zero
		TESTQ(reached.As64(), reached.As64())
		JZ(LabelRef("next"))
		for r := range x {
			v.storeReached(Mem{Base: set, Disp: r}, x[r], limit)
		}
		Label("next")
		ADDQ(U8(8), set)
	})
	Store(v.largest32(peak), ReturnIndex(0))
	end()
}
