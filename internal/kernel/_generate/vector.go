package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func init() {
	wideFamily("vector", isa.dots, isa.axpy, isa.combine, isa.maxAbs, isa.mask, isa.deflate, isa.relax, isa.narrow)
}

// Predicates of VCMPPD and VCMPPS.
const (
	greaterEqual = U8(0x1d)
	greater      = U8(0x1e)
)

// row returns the address of the row that index[k] names. size is that of an element.
func row(rows, index, k, stride Register, size uint8) Register {
	p := GP64()
	MOVLQSX(Mem{Base: index, Index: k, Scale: 4}, p)
	IMULQ(stride, p)
	LEAQ(Mem{Base: rows, Index: p, Scale: size}, p)
	return p
}

// keepPatch loads an 8×8 patch into registers, or as much of it as fits.
func (v isa) keepPatch(x Register) []VecVirtual {
	kept := make([]VecVirtual, min(8*v.perOctet(), 11))
	for r := range kept {
		kept[r] = v.load(Mem{Base: x, Disp: r * v.bytes})
	}
	return kept
}

// patchDot returns the eight lanes of the product of that patch and the one at p.
func (v isa) patchDot(x Register, kept []VecVirtual, p Register) []VecVirtual {
	sum := v.zeros(v.perOctet())
	for r := range 8 * v.perOctet() {
		var part VecVirtual
		if r < len(kept) {
			part = kept[r]
		} else {
			part = v.load(Mem{Base: x, Disp: r * v.bytes})
		}
		VFMADD231PD(Mem{Base: p, Disp: r * v.bytes}, part, sum[r%len(sum)])
	}
	return sum
}

func (v isa) dots() {
	v.begin("dots", "func(dst, x, rows []float64, stride int, index []int32)")
	dst, x, n, rows, stride := base("dst"), base("x"), length("x"), base("rows"), integer("stride")
	index, count, k := base("index"), length("index"), zero()
	CMPQ(n, U8(64))
	JNE(LabelRef("rows"))
	kept := v.keepPatch(x)
	loop("patch", k, count, 1, func() {
		sum := v.patchDot(x, kept, row(rows, index, k, stride, 8))
		VMOVSD(v.fold(sum, VADDPD), Mem{Base: dst, Index: k, Scale: 8})
	})
	loop("rows", k, count, 1, func() {
		p, sum, i := row(rows, index, k, stride, 8), v.zeros(v.perOctet()), zero()
		for _, step := range []int{64, 8} {
			loop(fmt.Sprint("by", step), i, n, step, func() {
				for r := range step * 8 / v.bytes {
					VFMADD231PD(v.at(p, i, r), v.load(v.at(x, i, r)), sum[r%len(sum)])
				}
			})
		}
		VMOVSD(v.fold(sum, VADDPD), Mem{Base: dst, Index: k, Scale: 8})
	})
	end()
}

func (v isa) axpy() {
	v.begin("axpy", "func(a float64, x, y []float64)")
	a, x, y := v.scalar("a"), base("x"), base("y")
	v.octets("loop", length("x"), func(i Register, r int) {
		sum := v.load(v.at(y, i, r))
		VFMADD231PD(v.at(x, i, r), a, sum)
		VMOVUPD(sum, v.at(y, i, r))
	})
	end()
}

// raise folds the magnitudes in regs, which it overwrites, into peak.
func raise(peak, regs []VecVirtual, abs VecVirtual) {
	for _, r := range regs {
		VANDPD(abs, r, r)
	}
	for n := len(regs) / 2; n >= len(peak); n /= 2 {
		for r := range n {
			VMAXPD(regs[r+n], regs[r], regs[r])
		}
	}
	for r := range peak {
		VMAXPD(regs[r], peak[r], peak[r])
	}
}

// blocks runs body on eight registers at a time, then on the octets left over.
func (v isa) blocks(name string, n Register, body func(label string, i Register, regs int)) {
	i := zero()
	for _, regs := range []int{8, v.perOctet()} {
		label := fmt.Sprint(name, regs)
		loop(label, i, n, regs*v.bytes/8, func() { body(label, i, regs) })
	}
}

func (v isa) loads(p, i Register, n int) []VecVirtual {
	regs := make([]VecVirtual, n)
	for r := range regs {
		regs[r] = v.load(v.at(p, i, r))
	}
	return regs
}

func (v isa) combine() {
	v.begin("combine", "func(dst, start, rows []float64, stride int, index []int32, weight []float64) float64")
	dst, start, rows, stride := base("dst"), base("start"), base("rows"), integer("stride")
	index, count, weight := base("index"), length("index"), base("weight")
	abs, peak := v.absMask(), v.zeros(v.perOctet())
	v.blocks("by", length("dst"), func(label string, i Register, regs int) {
		sum, k := v.loads(start, i, regs), zero()
		loop(label+"_rows", k, count, 1, func() {
			p, w := row(rows, index, k, stride, 8), v.reg()
			VBROADCASTSD(Mem{Base: weight, Index: k, Scale: 8}, w)
			for r := range sum {
				VFNMADD231PD(v.at(p, i, r), w, sum[r])
			}
		})
		for r := range sum {
			VMOVUPD(sum[r], v.at(dst, i, r))
		}
		raise(peak, sum, abs)
	})
	Store(v.fold(peak, VMAXPD), ReturnIndex(0))
	end()
}

func (v isa) maxAbs() {
	v.begin("maxAbs", "func(x []float64) float64")
	x, abs, peak := base("x"), v.absMask(), v.zeros(v.perOctet())
	v.blocks("by", length("x"), func(_ string, i Register, regs int) {
		raise(peak, v.loads(x, i, regs), abs)
	})
	Store(v.fold(peak, VMAXPD), ReturnIndex(0))
	end()
}

func (v isa) mask() {
	v.begin("mask", "func(bits []uint64, x []float64, limit float64)")
	bits, x, abs, limit, i := base("bits"), base("x"), v.absMask(), v.scalar("limit"), zero()
	n := length("x")
	for _, octets := range []int{8, 1} {
		loop(fmt.Sprint("by", octets), i, n, 8*octets, func() {
			for o := range octets {
				v.maskOctet(Mem{Base: bits, Disp: o}, v.at(x, i, o*v.perOctet()), abs, limit)
			}
			ADDQ(U8(octets), bits)
		})
	}
	end()
}

func (v isa) maskOctet(dst, src Mem, abs, limit VecVirtual) {
	if v.wide() {
		r, k := v.reg(), K()
		VANDPD(src, abs, r)
		VCMPPD(greaterEqual, limit, r, k)
		KMOVB(k, dst)
		return
	}
	halves := []GPVirtual{GP32(), GP32()}
	for h, g := range halves {
		r := v.reg()
		VANDPD(src.Offset(h*v.bytes), abs, r)
		VCMPPD(greaterEqual, limit, r, r)
		VMOVMSKPD(r, g)
	}
	SHLL(U8(4), halves[1])
	ORL(halves[1], halves[0])
	MOVB(halves[0].As8(), dst)
}

func (v isa) deflate() {
	v.begin("deflate", "func(score, dst, src, u, bonus []float64, step, inverse, floor float64) float64")
	score, c, oldC, u, bonus, m := base("score"), base("dst"), base("src"), base("u"), base("bonus"), length("score")
	n, oldN := GP64(), GP64()
	LEAQ(Mem{Base: c, Index: m, Scale: 8}, n)
	LEAQ(Mem{Base: oldC, Index: m, Scale: 8}, oldN)
	step, inverse, floor, peak := v.scalar("step"), v.scalar("inverse"), v.scalar("floor"), v.zeros(v.perOctet())
	v.octets("loop", m, func(i Register, r int) {
		ui, ci, ni, t := v.load(v.at(u, i, r)), v.load(v.at(oldC, i, r)), v.load(v.at(oldN, i, r)), v.reg()
		VFNMADD231PD(ui, step, ci)
		VMULPD(ui, inverse, t)
		VFNMADD231PD(ui, t, ni)
		VMOVUPD(ci, v.at(c, i, r))
		VMOVUPD(ni, v.at(n, i, r))
		VMULPD(ci, ci, ci)
		VMAXPD(floor, ni, t)
		VDIVPD(t, ci, ci)
		if v.wide() {
			k := K()
			VCMPPD(greater, floor, ni, k)
			VADDPD_Z(v.at(bonus, i, r), ci, k, ci)
		} else {
			VCMPPD(greater, floor, ni, t)
			VADDPD(v.at(bonus, i, r), ci, ci)
			VANDPD(t, ci, ci)
		}
		VMOVUPD(ci, v.at(score, i, r))
		VMAXPD(ci, peak[r], peak[r])
	})
	Store(v.fold(peak, VMAXPD), ReturnIndex(0))
	end()
}

// relaxation holds the constants and the sums of kernel.Relax.
type relaxation struct {
	isa
	before, after VecVirtual
	moved, energy []VecVirtual
}

func (v isa) newRelaxation() relaxation {
	return relaxation{v, v.scalar("before"), v.scalar("after"), v.zeros(v.perOctet()), v.zeros(v.perOctet())}
}

// register relaxes the r-th register's worth of an octet.
func (x relaxation) register(r int, z, y, residual, gain, weight Mem) {
	yi, delta, t := x.load(y), x.reg(), x.reg()
	if r == 0 { // the ADMM keeps its vectors in one array, too large for the caches
		PREFETCHT0(y.Offset(1536))
		PREFETCHT0(y.Offset(2048))
	}
	VADDPD(residual, yi, delta)
	VMULPD(gain, delta, delta)
	VSUBPD(delta, yi, yi)
	VMOVUPD(yi, y)
	VMULPD(weight, delta, t)
	VFMADD231PD(t, delta, x.moved[r])
	VMULPD(x.before, delta, t)
	VFNMADD231PD(x.after, yi, t)
	VMOVUPD(t, z)
	VFMADD231PD(t, t, x.energy[r])
}

func (v isa) relax() {
	v.begin("relax", "func(z, y, r, gain, weight []float64, before, after float64) (moved, energy float64)")
	z, y, res, gain, weight := base("z"), base("y"), base("r"), base("gain"), base("weight")
	step := v.newRelaxation()
	v.octets("loop", length("z"), func(i Register, r int) {
		step.register(r, v.at(z, i, r), v.at(y, i, r), v.at(res, i, r), v.at(gain, i, r), v.at(weight, i, r))
	})
	Store(v.fold(step.moved, VADDPD), ReturnIndex(0))
	Store(v.fold(step.energy, VADDPD), ReturnIndex(1))
	end()
}

func (v isa) narrow() {
	v.begin("narrow", "func(dst []float32, x []float64, scale float64)")
	dst, x, scale := base("dst"), base("x"), v.scalar("scale")
	v.octets("loop", length("x"), func(i Register, r int) {
		t, to := v.reg(), Mem{Base: dst, Index: i, Scale: 4, Disp: r * v.bytes / 2}
		VMULPD(v.at(x, i, r), scale, t)
		if v.wide() {
			VCVTPD2PS(t, t.AsY())
			VMOVUPS(t.AsY(), to)
		} else {
			VCVTPD2PSY(t, t.AsX())
			VMOVUPS(t.AsX(), to)
		}
	})
	end()
}
