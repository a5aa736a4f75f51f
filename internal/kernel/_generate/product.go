package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() {
	wideFamily("product", isa.mulTile, isa.mulRow, isa.screen)
}

const (
	tileSignals = 6
	panelBytes  = 256 // one row of a packed panel: 32 float64 or 64 float32
)

// precision holds what differs between the float64 and float32 products.
type precision struct {
	size      uint8
	broadcast func(...Op)
	fma       func(...Op)
}

// tileRegs is a tile's width in registers. Six rows of it fill three quarters of the register file.
func (v isa) tileRegs() int { return v.bytes / 16 }

// tile multiplies signals of length n, stored one after another from src, by
// the part of the panel that starts at offset bytes, and returns the sums.
func (v isa) tile(label string, p precision, signals int, src, panel, n Register, offset int) [][]VecVirtual {
	sums := make([][]VecVirtual, signals)
	for s := range sums {
		sums[s] = v.zeros(v.tileRegs())
	}
	stride, atoms, left := GP64(), GP64(), GP64()
	IMUL3Q(U8(p.size), n, stride)
	LEAQ(Mem{Base: panel, Disp: offset}, atoms)
	MOVQ(n, left)
	thirds := []Register{GP64(), GP64()} // signals 0 and 3; the others are one or two strides on
	MOVQ(src, thirds[0])
	LEAQ(Mem{Base: src, Index: stride, Scale: 2}, thirds[1])
	ADDQ(stride, thirds[1])

	Label(label)
	d := make([]VecVirtual, v.tileRegs())
	for r := range d {
		d[r] = v.load(Mem{Base: atoms, Disp: r * v.bytes})
	}
	for s := range sums {
		from, x := Mem{Base: thirds[s/3]}, v.reg()
		if s%3 > 0 {
			from.Index, from.Scale = stride, uint8(s%3)
		}
		p.broadcast(from, x)
		for r := range d {
			p.fma(d[r], x, sums[s][r])
		}
	}
	ADDQ(U32(panelBytes), atoms)
	ADDQ(U8(p.size), thirds[0])
	ADDQ(U8(p.size), thirds[1])
	DECQ(left)
	JNZ(LabelRef(label))
	return sums
}

// parts runs body on each tile-wide part of a panel.
func (v isa) parts(body func(label string, offset int)) {
	for offset := 0; offset < panelBytes; offset += v.tileRegs() * v.bytes {
		body("part"+string(rune('a'+offset/64)), offset)
	}
}

func (v isa) mulTile()   { v.mul64("mulTile", tileSignals) }
func (v isa) mulRow()    { v.mul64("mulRow", 1) }
func (v isa) mulTile32() { v.mul32("mulTile32", tileSignals) }
func (v isa) mulRow32()  { v.mul32("mulRow32", 1) }

func (v isa) mul64(name string, signals int) {
	v.begin(name, "func(dst []float64, stride int, src, panel []float64, n int)")
	v.mul(precision{8, VBROADCASTSD, VFMADD231PD}, VMOVUPD, signals)
}

func (v isa) mul32(name string, signals int) {
	v.begin(name, "func(dst []float32, stride int, src, panel []float32, n int)")
	v.mul(precision{4, VBROADCASTSS, VFMADD231PS}, VMOVUPS, signals)
}

// mul multiplies so many signals by a panel, and stores the products of each in a row of dst.
func (v isa) mul(p precision, store func(...Op), signals int) {
	dst, stride, src, panel, n := base("dst"), integer("stride"), base("src"), base("panel"), integer("n")
	v.parts(func(label string, offset int) {
		sums, out := v.tile(label, p, signals, src, panel, n, offset), GP64()
		MOVQ(dst, out)
		for _, sum := range sums {
			for r := range sum {
				store(sum[r], Mem{Base: out, Disp: offset + r*v.bytes})
			}
			LEAQ(Mem{Base: out, Index: stride, Scale: p.size}, out)
		}
	})
	end()
}

// screen compares the float32 sums while they are still in registers.
func (v isa) screen() {
	v.begin("screenTile", "func(bits []uint64, stride int, limit, src, panel []float32, n int)")
	bits, stride, limits := base("bits"), integer("stride"), base("limit")
	src, panel, n := base("src"), base("panel"), integer("n")
	v.parts(func(label string, offset int) {
		sums, out := v.tile(label, precision{4, VBROADCASTSS, VFMADD231PS}, tileSignals, src, panel, n, offset), GP64()
		abs := v.pattern(0x7fffffff7fffffff)
		MOVQ(bits, out)
		for s, sum := range sums {
			limit := v.reg()
			VBROADCASTSS(Mem{Base: limits, Disp: 4 * s}, limit)
			for r := range sum {
				to := Mem{Base: out, Disp: (offset + r*v.bytes) / 32}
				VANDPS(abs, sum[r], sum[r])
				v.storeReached(to, sum[r], limit)
			}
			LEAQ(Mem{Base: out, Index: stride, Scale: 8}, out)
		}
	})
	end()
}
