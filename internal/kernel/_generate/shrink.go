package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() {
	family("shrink", isa.shrink)
}

const powerCellBits = 8

// shrink takes four elements at a time. Those that end as zero go through the same
// steps at twice the cutoff, and dst holds the arguments while their cells are read.
func (v isa) shrink() {
	v.begin("shrink", "func(dst, a, gradient, cells []float64, first uint64, "+
		"series0, series1, series2, step, cutoff, pull float64) int")
	dst, n, a, gradient := base("dst"), length("dst"), base("a"), base("gradient")
	cells, count, first := base("cells"), length("cells"), integer("first")
	SHRQ(U8(1), count)
	series := []VecVirtual{v.scalar("series0"), v.scalar("series1"), v.scalar("series2")}
	step, cutoff, pull := v.scalar("step"), v.scalar("cutoff"), v.scalar("pull")
	abs, one := v.absMask(), v.constant(1)

	covered, i := zero(), zero()
	Label("loop")
	CMPQ(i, n)
	JGE(LabelRef("done"))
	argument := v.at(dst, i, 0)
	y, size, live, x := v.load(v.at(a, i, 0)), v.reg(), v.reg(), v.reg()
	VFMADD231PD(v.at(gradient, i, 0), step, y)
	VANDPD(abs, y, size)
	VCMPPD(greater, cutoff, size, live)
	VANDPD(live, size, size)
	VADDPD(cutoff, cutoff, x)
	VANDNPD(x, live, live)
	VORPD(live, size, size)
	VMOVAPD(size, x)
	for range 2 {
		VMOVUPD(x, argument)
		pairs := []VecVirtual{v.reg(), v.reg()} // the cells of lanes 0 and 2, and of 1 and 3
		for lane := range 4 {
			cell := GP64()
			MOVQ(argument.Offset(8*lane), cell)
			SHRQ(U8(52-powerCellBits), cell)
			SUBQ(first, cell)
			CMPQ(cell, count)
			JAE(LabelRef("uncovered"))
			SHLQ(U8(4), cell)
			from, pair := (Mem{Base: cells, Index: cell, Scale: 1}), pairs[lane%2]
			if lane < 2 {
				VMOVUPD(from, pair.AsX())
			} else {
				VINSERTF128(U8(1), from, pair, pair)
			}
		}
		power, sum := pairs[0], pairs[1]
		VUNPCKLPD(pairs[1], pairs[0], x)
		VUNPCKHPD(pairs[1], pairs[0], power)
		VMULPD(argument, x, x)
		VSUBPD(one, x, x)
		VMULPD(series[2], x, sum)
		for _, term := range []VecVirtual{series[1], series[0]} {
			VADDPD(term, sum, sum)
			VMULPD(x, sum, sum)
		}
		VADDPD(one, sum, sum)
		VMULPD(power, sum, sum)
		VMULPD(pull, sum, sum)
		VSUBPD(sum, size, x)
	}
	VANDPD(abs, x, x)
	y, live = v.load(v.at(a, i, 0)), v.reg() // anew, for want of registers
	VFMADD231PD(v.at(gradient, i, 0), step, y)
	VANDPD(abs, y, live)
	VCMPPD(greater, cutoff, live, live)
	VANDNPD(y, abs, y)
	VORPD(y, x, x)
	VANDPD(live, x, x)
	VMOVUPD(x, argument)
	ADDQ(U8(4), i)
	JMP(LabelRef("loop"))

	Label("done")
	INCQ(covered)
	Label("uncovered")
	Store(covered, ReturnIndex(0))
	end()
}
