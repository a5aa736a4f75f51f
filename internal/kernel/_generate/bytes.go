package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() {
	family("quantise", isa.quantise)
	wideFamily("bytes", isa.byteTile)
	rules["VPADDW"] = direct("ADD", halves8)
	// Right only where the unsigned bytes are below 128, as byteTile's are.
	rules["VPMADDUBSW"] = func(t *translator, d, a, b int) {
		t.op("SMULL", bytes16, spare, a, b)
		t.op("SMULL2", bytes16, d, a, b)
		t.op("ADDP", halves8, d, spare, d)
	}
}

const (
	byteSignals = 4  // vectors that one pass over the panels serves
	byteRow     = 64 // bytes in a row of a panel
)

// quantise rounds scale·x, and writes 64 more than elements i and i+4 of each octet
// as bytes, twice over, to the low half of a word. It builds the word in floating
// point: from 2⁵² on, a float64's last bits are those of the integer.
func (v isa) quantise() {
	v.begin("quantise", "func(dst []uint64, x []float64, scale float64)")
	dst, x, scale := base("dst"), base("x"), v.scalar("scale")
	const twice, rounder = 1 + 1<<16, 3 << 51
	round, start := v.constant(rounder), v.constant(1<<52+64*(1+1<<8)*twice)
	places := []VecVirtual{v.constant(twice), v.constant(twice << 8)}
	i := zero()
	loop("loop", i, length("x"), 8, func() {
		word := v.reg()
		VMOVAPD(start, word)
		for r, place := range places {
			level := v.reg()
			VMOVAPD(round, level)
			VFMADD231PD(v.at(x, i, r), scale, level)
			VSUBPD(round, level, level)
			VFMADD231PD(level, place, word)
		}
		VMOVUPD(word, Mem{Base: dst, Index: i, Scale: 4})
	})
	end()
}

func (v isa) constant(x float64) VecVirtual { return v.pattern(math.Float64bits(x)) }

// byteTile multiplies byteSignals quantised vectors, of so many pairs of elements, by
// every panel. It sets a bit where a product's magnitude is above that vector's limit.
func (v isa) byteTile() {
	v.begin("byteTile",
		"func(bits []uint64, stride int, limits []uint32, src []uint64, panels []int8, count, pairs int)")
	bits, stride, limits, atoms := base("bits"), integer("stride"), base("limits"), base("panels")
	src, count, pairs := base("src"), integer("count"), integer("pairs")
	// Two registers hold a row of one panel or, with AVX-512, of two.
	second, atOnce := Mem{Base: atoms, Disp: v.bytes}, 2*v.bytes/byteRow
	if v.wide() {
		second = Mem{Base: atoms, Index: GP64(), Scale: 1}
		LEAQ(Mem{Base: pairs, Disp: 1}, second.Index)
		IMUL3Q(U8(byteRow), second.Index, second.Index)
	}
	row := func() []VecVirtual { return []VecVirtual{v.load(Mem{Base: atoms}), v.load(second)} }

	Label("panel")
	var sums [byteSignals][]VecVirtual
	for s := range sums {
		sums[s] = row()
	}
	left, halves := GP64(), []Register{GP64(), GP64()} // vectors 0 and 2
	ADDQ(U8(byteRow), atoms)
	MOVQ(src, halves[0])
	LEAQ(Mem{Base: src, Index: pairs, Scale: 8}, halves[1])
	LEAQ(Mem{Base: halves[1], Index: pairs, Scale: 8}, halves[1])
	MOVQ(pairs, left)

	Label("pair")
	d := row()
	for s := range sums {
		from, x := Mem{Base: halves[s/2]}, v.reg()
		if s%2 == 1 {
			from.Index, from.Scale = pairs, 8
		}
		VBROADCASTSS(from, x)
		for r := range d {
			product := v.reg()
			VPMADDUBSW(d[r], x, product)
			VPADDW(product, sums[s][r], sums[s][r])
		}
	}
	ADDQ(U8(byteRow), atoms)
	ADDQ(U8(8), halves[0])
	ADDQ(U8(8), halves[1])
	DECQ(left)
	JNZ(LabelRef("pair"))

	out := GP64()
	MOVQ(bits, out)
	for s := range sums {
		limit := v.reg()
		VBROADCASTSS(Mem{Base: limits, Disp: 4 * s}, limit)
		for r, sum := range sums[s] {
			VPABSW(sum, sum)
			VPSUBW(sum, limit, sum)
			for h, widen := range []func(...Op){VPUNPCKLWD, VPUNPCKHWD} {
				wide, signs := v.reg(), GP32()
				widen(sum, sum, wide)
				v.signs32(wide, signs)
				for half := range atOnce {
					if half > 0 {
						SHRL(U8(8), signs)
					}
					MOVB(signs.As8(), Mem{Base: out, Disp: 2*(r*atOnce+half) + h})
				}
			}
		}
		LEAQ(Mem{Base: out, Index: stride, Scale: 8}, out)
	}
	if v.wide() {
		ADDQ(second.Index, atoms)
	}
	ADDQ(U8(4*atOnce), bits)
	SUBQ(U8(atOnce), count)
	JG(LabelRef("panel"))
	end()
}

// signs32 gathers the sign bit of each 32-bit lane.
func (v isa) signs32(from VecVirtual, to Register) {
	if !v.wide() {
		VMOVMSKPS(from, to)
		return
	}
	k := K()
	VPMOVD2M(from, k)
	KMOVW(k, to)
}
