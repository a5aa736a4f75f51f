package main

import (
	"fmt"
	"strings"
)

// lanes is the arrangement of a NEON register, as Go's assembler spells it.
type lanes string

const (
	bytes16 lanes = "B16"
	halves8 lanes = "H8"
	words4  lanes = "S4"
	doubles lanes = "D2"
)

// encodings has the instructions that Go's assembler lacks, from section C7.2 of
// Arm's Architecture Reference Manual, with zeros for registers and lane size.
var encodings = map[string]uint32{
	"FADD": 0x4e20d400, "FSUB": 0x4ea0d400, "FMUL": 0x6e20dc00, "FDIV": 0x6e20fc00, "FSQRT": 0x6ea1f800,
	"FCMEQ": 0x4e20e400, "FCMGE": 0x6e20e400, "FCMGT": 0x6ea0e400,
	"FCVTN": 0x0e216800, "FCVTN2": 0x4e216800, "FCVTL": 0x0e217800, "FCVTL2": 0x4e217800,
	"BIC": 0x4e601c00, "ABS": 0x4e20b800, "NEG": 0x6e20b800, "SMAX": 0x4e206400, "SMIN": 0x4e206c00, "SSHL": 0x4e204400,
	"MUL": 0x4e209c00, "SMULL": 0x0e20c000, "SMULL2": 0x4e20c000, "SQXTN": 0x0e214800, "SQXTN2": 0x4e214800,
}

// op emits d = name(sources). Where the lanes change width, l is the one that is
// encoded: the narrower of integers, and the wider of floats.
func (t *translator) op(name string, l lanes, d int, sources ...int) {
	operands, word := []string{fmt.Sprintf("V%d.%s", d, l)}, encodings[name]|uint32(d)
	for i, r := range sources {
		operands = append([]string{fmt.Sprintf("V%d.%s", r, l)}, operands...)
		word |= uint32(r) << [...]int{5, 16}[i]
	}
	if encodings[name] == 0 {
		t.emit("V"+name, operands...)
		return
	}
	size := uint32(strings.IndexByte("BHSD", l[0]))
	if name[0] == 'F' {
		size -= 2
	}
	t.emit(fmt.Sprintf("WORD $%#08x // V%s", word|size<<22, name), operands...)
}

func (t *translator) clear(d int) { t.emit("VMOVI", "$0", fmt.Sprintf("V%d.B16", d)) }

func (t *translator) copy(d, from int) {
	if d != from {
		t.op("MOV", bytes16, d, from)
	}
}

func float(r int) string { return fmt.Sprint("F", r) }

func lane(r int, l lanes, i int) string { return fmt.Sprintf("V%d.%c[%d]", r, l[0], i) }

// half returns the register with 16 bytes of o, which it loads if they lie in memory.
func (t *translator) half(o operand, h int) int {
	if o.kind == vector {
		return o.low + h
	}
	t.emit("FMOVQ", t.at(o, 16*h), float(loaded))
	return loaded
}

// A rule emits d = f(a, b) for one half. a and b are in Intel's order, and d may be either.
type rule func(t *translator, d, a, b int)

func direct(name string, l lanes) rule {
	return func(t *translator, d, a, b int) { t.op(name, l, d, a, b) }
}

// choose keeps a where it is the larger (or the smaller), and else b. Unlike
// FMAX, that is what amd64 does with a NaN and with zeros of both signs.
func choose(larger bool, l lanes) rule {
	return func(t *translator, d, a, b int) {
		if larger {
			t.op("FCMGT", l, spare, a, b)
		} else {
			t.op("FCMGT", l, spare, b, a)
		}
		if d == a {
			t.op("BIF", bytes16, d, b, spare)
			return
		}
		t.copy(d, b)
		t.op("BIT", bytes16, d, a, spare)
	}
}

func andNot(t *translator, d, a, b int) { t.op("BIC", bytes16, d, b, a) }

// rules has the instructions that treat each half of their registers on its own.
var rules = func() map[string]rule {
	rules := map[string]rule{
		"VPAND": direct("AND", bytes16), "VPOR": direct("ORR", bytes16),
		"VPXOR": direct("EOR", bytes16), "VPANDN": andNot,
		"VPADDD": direct("ADD", words4), "VPSUBD": direct("SUB", words4), "VPSUBW": direct("SUB", halves8),
		"VPMAXSW": direct("SMAX", halves8), "VPMINSW": direct("SMIN", halves8),
		"VPMAXSD": direct("SMAX", words4), "VPMINSD": direct("SMIN", words4),
		"VPADDW": direct("ADD", halves8), "VPMULLD": direct("MUL", words4), "VPHADDD": direct("ADDP", words4),
		"VPUNPCKLDQ": direct("ZIP1", words4), "VPUNPCKHDQ": direct("ZIP2", words4),
		"VPUNPCKLWD": direct("ZIP1", halves8), "VPUNPCKHWD": direct("ZIP2", halves8),
		"VPABSW": func(t *translator, d, _, b int) { t.op("ABS", halves8, d, b) },
		"VPMADDWD": func(t *translator, d, a, b int) {
			t.op("SMULL", halves8, spare, a, b)
			t.op("SMULL2", halves8, d, a, b)
			t.op("ADDP", words4, d, spare, d)
		},
		"VPACKSSDW": func(t *translator, d, a, b int) {
			t.op("SQXTN", halves8, spare, a)
			t.op("SQXTN2", halves8, spare, b)
			t.copy(d, spare)
		},
	}
	for suffix, l := range map[string]lanes{"PS": words4, "PD": doubles} {
		for name, r := range map[string]rule{
			"VADD": direct("FADD", l), "VSUB": direct("FSUB", l), "VMUL": direct("FMUL", l), "VDIV": direct("FDIV", l),
			"VFMADD231": direct("FMLA", l), "VFNMADD231": direct("FMLS", l),
			"VMAX": choose(true, l), "VMIN": choose(false, l),
			"VAND": rules["VPAND"], "VOR": rules["VPOR"], "VXOR": rules["VPXOR"], "VANDN": andNot,
			"VUNPCKL": direct("ZIP1", l), "VUNPCKH": direct("ZIP2", l),
			"VSQRT": func(t *translator, d, _, b int) { t.op("FSQRT", l, d, b) },
		} {
			rules[name+suffix] = r
		}
	}
	return rules
}()

func floatLanes(name string) lanes {
	if strings.HasSuffix(name, "PD") {
		return doubles
	}
	return words4
}

// compare returns the rule for an ordered predicate of VCMPPD or VCMPPS.
func compare(predicate int, l lanes) rule {
	predicate &= 0xf // the next bit only says whether a NaN signals
	name := map[int]string{0: "FCMEQ", 1: "FCMGT", 2: "FCMGE", 0xd: "FCMGE", 0xe: "FCMGT"}[predicate]
	require(name != "", "no rule covers this predicate")
	if predicate < 0xd {
		return func(t *translator, d, a, b int) { t.op(name, l, d, b, a) }
	}
	return direct(name, l)
}

// permute returns the rule that takes each 32-bit lane of b by two bits of order.
func permute(order int) rule {
	return func(t *translator, d, _, b int) {
		if order == order&3*0b01010101 {
			t.emit("VDUP", lane(b, words4, order&3), fmt.Sprintf("V%d.S4", d))
			return
		}
		for i := range 4 {
			t.emit("VMOV", lane(b, words4, order>>(2*i)&3), lane(spare, words4, i))
		}
		t.copy(d, spare)
	}
}

func (t *translator) laneWise(name string, o []operand) bool {
	r := rules[name]
	switch name {
	case "VCMPPD", "VCMPPS":
		r, o = compare(number(o[0].text), floatLanes(name)), o[1:]
	case "VPERMILPS", "VPSHUFD":
		r, o = permute(number(o[0].text)), o[1:]
	case "VPSRAD": // by a register's count, below 128: NEON shifts right by a negative one
		require(o[0].kind == vector && o[0].low != o[2].low, "the count must have a register of its own")
		t.emit("VDUP", lane(o[0].low, words4, 0), fmt.Sprintf("V%d.S4", spare))
		t.op("NEG", words4, spare, spare)
		r, o = func(t *translator, d, _, b int) { t.op("SSHL", words4, d, b, spare) }, o[1:]
	}
	if r == nil {
		return false
	}
	d := o[len(o)-1]
	for h := range d.halves {
		r(t, d.low+h, o[1].low+h, t.half(o[0], h))
	}
	return true
}

var (
	// elementMoves and broadcasts give the size of the element, as lanes.
	elementMoves = map[string]lanes{
		"MOVSD": doubles, "VMOVSD": doubles, "VMOVQ": doubles, "MOVSS": words4, "VMOVSS": words4, "VMOVD": words4,
	}
	broadcasts = map[string]lanes{
		"VBROADCASTSD": doubles, "VPBROADCASTQ": doubles,
		"VBROADCASTSS": words4, "VPBROADCASTD": words4, "VPBROADCASTW": halves8,
	}
)

func (t *translator) move(name string, o []operand) bool {
	spell := func(o operand) string {
		if o.kind == vector {
			return float(o.low)
		}
		return t.source(o)
	}
	if l, ok := elementMoves[name]; ok {
		require(len(o) == 2 && (name == "VMOVQ" || o[0].kind != o[1].kind), "lanes are not merged")
		t.emit("FMOV"+string(l[0]), spell(o[0]), spell(o[1]))
		return true
	}
	if l, ok := broadcasts[name]; ok {
		t.broadcast(l, o[0], o[1])
		return true
	}
	if !strings.Contains(" VMOVUPD VMOVUPS VMOVAPD VMOVAPS VMOVDQU VMOVDQA ", " "+name+" ") {
		return false
	}
	pair := func(o operand) string { return fmt.Sprintf("(F%d, F%d)", o.low, o.low+1) }
	switch from, to := o[0], o[1]; {
	case from.kind == to.kind:
		for h := range to.halves {
			t.copy(to.low+h, from.low+h)
		}
	case to.halves == 2:
		t.emit("FLDPQ", t.at(from, 0), pair(to))
	case from.halves == 2:
		t.emit("FSTPQ", pair(from), t.at(to, 0))
	default:
		t.emit("FMOVQ", spell(from), spell(to))
	}
	return true
}

func (t *translator) broadcast(l lanes, from, to operand) {
	var element string
	switch {
	case from.kind == vector:
		element = lane(from.low, l, 0)
	case l == halves8:
		element = t.inRegister(from, "MOVHU")
	default:
		t.emit("FMOV"+string(l[0]), t.at(from, 0), float(loaded))
		element = lane(loaded, l, 0)
	}
	for h := to.halves - 1; h >= 0; h-- { // the low half last, since it may be the source
		t.emit("VDUP", element, fmt.Sprintf("V%d.%s", to.low+h, l))
	}
}

func (t *translator) acrossLanes(name string, o []operand) bool {
	switch name {
	case "VEXTRACTF128", "VEXTRACTI128":
		require(o[2].kind == vector, "the result must go to a register")
		t.copy(o[2].low, o[1].low+number(o[0].text))
	case "VINSERTF128", "VINSERTI128":
		require(o[2].low == o[3].low, "the other half must stay in its register")
		t.copy(o[3].low+number(o[0].text), t.half(o[1], 0))
	case "VBROADCASTI128":
		t.emit("FMOVQ", t.at(o[0], 0), float(o[1].low))
		t.copy(o[1].low+1, o[1].low)
	case "VCVTPD2PSY":
		t.op("FCVTN", doubles, spare, t.half(o[0], 0))
		t.op("FCVTN2", doubles, spare, t.half(o[0], 1))
		t.copy(o[1].low, spare)
	case "VCVTPS2PD":
		require(o[1].halves == 2, "the result must fill a register")
		from := t.half(o[0], 0)
		t.op("FCVTL2", doubles, o[1].low+1, from)
		t.op("FCVTL", doubles, o[1].low, from)
	case "VMOVMSKPD", "VMOVMSKPS":
		t.signs(floatLanes(name), o[0], o[1].text)
	default:
		return false
	}
	return true
}

// signs gathers the sign bit of each lane into a general register.
func (t *translator) signs(l lanes, from operand, to string) {
	require(from.halves == 2, "the source must fill a register")
	// Keeping the upper half of every lane, again and again, leaves its top byte.
	narrower := []lanes{words4, halves8, bytes16}
	if l == words4 {
		narrower = narrower[1:]
	}
	t.op("UZP2", narrower[0], spare, from.low, from.low+1)
	for _, l := range narrower[1:] {
		t.op("UZP2", l, spare, spare, spare)
	}
	t.emit("FMOVD", float(spare), to)
	// The product moves the sign of byte i to bit 56+i, and no two of its terms meet.
	t.emit("AND", "$0x8080808080808080", to)
	t.emit("MOVD", "$0x0002040810204081", scalar)
	t.emit("MUL", scalar, to)
	t.emit("UBFX", "$56", to, map[lanes]string{words4: "$8", doubles: "$4"}[l], to)
}
