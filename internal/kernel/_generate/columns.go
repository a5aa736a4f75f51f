package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() {
	wideFamily("columns", isa.gradients, isa.relaxColumns)
}

// The vectors of these kernels are 8×8 patches.
const (
	patchShift = 9
	patchBytes = 1 << patchShift
)

// A column is the one that a kernel has come to. There are too few registers for every
// pointer, so its methods read theirs anew.
type column struct {
	isa
	k, lo, hi Register // its number and its entries
}

func (v isa) columns(body func(column)) {
	k := zero()
	loop("column", k, length("energy"), 1, func() {
		c, start := column{v, k, GP64(), GP64()}, base("start")
		MOVLQSX(Mem{Base: start, Index: k, Scale: 4}, c.lo)
		MOVLQSX(Mem{Base: start, Index: k, Scale: 4, Disp: 4}, c.hi)
		body(c)
	})
	end()
}

// vector returns the address of the column's part of a parameter, which has 1<<shift bytes for each.
func (c column) vector(name string, shift int) Register {
	p := GP64()
	MOVQ(c.k, p)
	SHLQ(U8(shift), p)
	ADDQ(base(name), p)
	return p
}

func (c column) part(p Register, r int) Mem { return Mem{Base: p, Disp: r * c.bytes} }

// put stores a sum at the column's place in a parameter.
func (c column) put(name string, lanes []VecVirtual) {
	VMOVSD(c.fold(lanes, VADDPD), Mem{Base: base(name), Index: c.k, Scale: 8})
}

// entries runs body on each of the column's entries and its atom. There must be one.
func (c column) entries(label string, body func(i, atom Register)) {
	i, atom, index, atoms := GP64(), GP64(), base("index"), base("atoms")
	MOVQ(c.lo, i)
	Label(label)
	MOVLQSX(Mem{Base: index, Index: i, Scale: 4}, atom)
	SHLQ(U8(patchShift), atom)
	ADDQ(atoms, atom)
	body(i, atom)
	INCQ(i)
	CMPQ(i, c.hi)
	JL(LabelRef(label))
}

func (c column) unlessEmpty(label string, body func()) {
	CMPQ(c.lo, c.hi)
	JE(LabelRef(label))
	body()
	Label(label)
}

// residual returns the address of s − Da, which it computes half at a time.
func (c column) residual(signal Register) Register {
	const regs = 8
	r := GP64()
	MOVQ(signal, r)
	c.unlessEmpty("combined", func() {
		value := base("value")
		Load(Param("residual").Base(), r)
		for first := 0; first*c.bytes < patchBytes; first += regs {
			sum := make([]VecVirtual, regs)
			for s := range sum {
				sum[s] = c.load(c.part(signal, first+s))
			}
			c.entries(fmt.Sprint("combine", first), func(i, atom Register) {
				w := c.reg()
				VBROADCASTSD(Mem{Base: value, Index: i, Scale: 8}, w)
				for s := range sum {
					VFNMADD231PD(c.part(atom, first+s), w, sum[s])
				}
			})
			for s := range sum {
				VMOVUPD(sum[s], c.part(r, first+s))
			}
		}
	})
	return r
}

// dots multiplies the column's atoms by x, of which it keeps most in registers.
func (c column) dots(x Register) {
	c.unlessEmpty("multiplied", func() {
		dots, kept := base("dots"), c.keepPatch(x)
		c.entries("dots", func(i, atom Register) {
			VMOVSD(c.fold(c.patchDot(x, kept, atom), VADDPD), Mem{Base: dots, Index: i, Scale: 8})
		})
	})
}

func (v isa) gradients() {
	v.begin("gradients",
		"func(dots, energy, signals, residual, atoms []float64, start, index []int32, value []float64)")
	v.columns(func(c column) {
		r, energy := c.residual(c.vector("signals", patchShift)), v.zeros(v.perOctet())
		for s := range patchBytes / v.bytes {
			x := v.load(c.part(r, s))
			VFMADD231PD(x, x, energy[s%len(energy)])
		}
		c.put("energy", energy)
		c.dots(r)
	})
}

func (v isa) relaxColumns() {
	v.begin("relaxColumns", "func(dots, moved, energy, z, pairs, gain, weight, residual, atoms []float64, "+
		"start, index []int32, value []float64, before, after float64)")
	v.columns(func(c column) {
		signal := c.vector("pairs", patchShift+1)
		r, z, gain, weight := c.residual(signal), c.vector("z", patchShift), base("gain"), base("weight")
		step := v.newRelaxation()
		for s := range patchBytes / v.bytes {
			second := c.part(signal, s).Offset(patchBytes) // of the pair
			step.register(s%v.perOctet(), c.part(z, s), second, c.part(r, s), c.part(gain, s), c.part(weight, s))
		}
		c.put("moved", step.moved)
		c.put("energy", step.energy)
		c.dots(z)
	})
}
