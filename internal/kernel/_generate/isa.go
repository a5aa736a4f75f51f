package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// isa is an instruction set of amd64. Its methods are the pieces that kernels are described with.
type isa struct {
	name  string
	bytes int // in a vector register
}

var avx512, avx2 = isa{"AVX512", 64}, isa{"AVX2", 32}

func (v isa) wide() bool { return v.bytes == 64 }

// perOctet is the number of registers that hold eight float64.
func (v isa) perOctet() int { return 64 / v.bytes }

// begin starts the kernel that package kernel calls as name+"SIMD". It must finish with end.
func (v isa) begin(name, signature string) {
	TEXT(name+v.name, NOSPLIT, signature)
}

func end() {
	VZEROUPPER()
	RET()
}

func (v isa) reg() VecVirtual {
	if v.wide() {
		return ZMM()
	}
	return YMM()
}

func (v isa) zeros(n int) []VecVirtual {
	regs := make([]VecVirtual, n)
	for i := range regs {
		regs[i] = v.reg()
		VXORPD(regs[i], regs[i], regs[i])
	}
	return regs
}

func (v isa) load(m Mem) VecVirtual {
	r := v.reg()
	VMOVUPD(m, r)
	return r
}

func base(name string) Register    { return Load(Param(name).Base(), GP64()) }
func length(name string) Register  { return Load(Param(name).Len(), GP64()) }
func integer(name string) Register { return Load(Param(name), GP64()) }

// scalar broadcasts a float64 parameter.
func (v isa) scalar(name string) VecVirtual {
	r := v.reg()
	VBROADCASTSD(Load(Param(name), XMM()), r)
	return r
}

// pattern repeats 64 bits across a register.
func (v isa) pattern(bits uint64) VecVirtual {
	g, x, r := GP64(), XMM(), v.reg()
	MOVQ(U64(bits), g)
	VMOVQ(g, x)
	VBROADCASTSD(x, r)
	return r
}

func (v isa) absMask() VecVirtual { return v.pattern(1<<63 - 1) }

func zero() Register {
	i := GP64()
	XORQ(i, i)
	return i
}

// at addresses the r-th register's worth of float64 from element i of p.
func (v isa) at(p, i Register, r int) Mem {
	return Mem{Base: p, Index: i, Scale: 8, Disp: r * v.bytes}
}

// loop runs body and advances i by step for as long as i+step ≤ n.
func loop(name string, i, n Register, step int, body func()) {
	next := GP64()
	Label(name)
	LEAQ(Mem{Base: i, Disp: step}, next)
	CMPQ(next, n)
	JG(LabelRef(name + "_end"))
	body()
	ADDQ(U32(step), i)
	JMP(LabelRef(name))
	Label(name + "_end")
}

// octets runs body on each register of n float64, a multiple of eight.
func (v isa) octets(name string, n Register, body func(i Register, r int)) {
	i := zero()
	loop(name, i, n, 8, func() {
		for r := range v.perOctet() {
			body(i, r)
		}
	})
}

// fold reduces eight lanes by halving: lane l meets l+4, then l+2, then l+1.
func (v isa) fold(lanes []VecVirtual, op func(...Op)) Register {
	y, x := YMM(), XMM()
	if v.wide() {
		VEXTRACTF64X4(U8(1), lanes[0], y)
		op(y, lanes[0].AsY(), y)
	} else {
		op(lanes[1], lanes[0], y)
	}
	VEXTRACTF128(U8(1), y, x)
	op(x, y.AsX(), x)
	high := XMM()
	VUNPCKHPD(x, x, high)
	op(high, x, x)
	return x
}
