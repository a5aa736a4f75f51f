package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// span is a number of samples that one step takes: 16, 8 or 4.
type span int

func (s span) view(r VecVirtual) Register {
	if s == 16 {
		return r
	}
	return r.AsX()
}

func (s span) reg() Register { return s.view(YMM()) }

func (s span) move(from, to Op) {
	if s == 4 {
		VMOVQ(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

// load clears the rest of the register, so that sums may be taken at full width.
func (s span) load(from Mem) VecVirtual {
	r := YMM()
	if s < 16 {
		r = XMM()
	}
	s.move(from, r)
	return r
}

// broadcast loads four samples into each quarter of a register.
func (v isa) broadcast(from Mem) VecVirtual {
	r := YMM()
	VPBROADCASTQ(from, r)
	return r
}

// twice loads eight samples into both halves of a register.
func twice(from Mem) VecVirtual {
	r := YMM()
	VBROADCASTI128(from, r)
	return r
}

func sample(row, x Register) Mem { return Mem{Base: row, Index: x, Scale: 2} }

// columns runs step at each column x of a row of w samples.
func columns(w Register, step func(s span, x Register)) {
	x := zero()
	loop("by16", x, w, 16, func() { step(16, x) })
	for _, s := range []span{8, 4} {
		skip := fmt.Sprintf("by%d_end", s)
		TESTQ(U32(s), w)
		JZ(LabelRef(skip))
		step(s, x)
		if s > 4 {
			ADDQ(U8(s), x)
		}
		Label(skip)
	}
}

// rows walks a block of the parameters w and h. It runs step at column x of each
// row, and then moves each pointer on by the parameter that gives its stride.
func rows(pointers []Register, strides []string, step func(s span, x Register)) {
	w, h := integer("w"), integer("h")
	Label("row")
	columns(w, step)
	for i, p := range pointers {
		LEAQ(sample(p, integer(strides[i])), p)
	}
	DECQ(h)
	JNZ(LabelRef("row"))
}

// weigh returns the 32-bit sums pair[0]·p + pair[1]·q, in the two parts that VPACKSSDW puts back in order.
func (s span) weigh(p, q Mem, pair Register) [2]Register {
	a, b, parts := s.load(p), s.load(q), [2]Register{s.reg(), s.reg()}
	VPUNPCKLWD(b, a, parts[0])
	VPUNPCKHWD(b, a, parts[1])
	for _, part := range parts {
		VPMADDWD(pair, part, part)
	}
	return parts
}

// saturate shifts the parts right and packs them as int16.
func saturate(parts [2]Register, shift Register) Register {
	for _, part := range parts {
		VPSRAD(shift, part, part)
	}
	VPACKSSDW(parts[1], parts[0], parts[0])
	return parts[0]
}
