package main

import (
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// avo emits only amd64, so a kernel's NEON form is its AVX2 form, translated one
// instruction at a time. That keeps the order of every sum, and so the bits.
//
// Register Yi becomes V(2i) and V(2i+1), and the general registers become R0 to R15.
// The translation keeps these for itself, so a kernel must leave Y15 free:
const (
	loaded  = 30    // the vector register of an operand that lay in memory
	spare   = 31    // and one for results on the way
	address = "R19" // base plus scaled index, which arm64 cannot also offset
	scalar  = "R20"
)

type operandKind int

const (
	immediate operandKind = iota // or a label
	general
	vector
	memory
)

// operand is one of an amd64 instruction.
type operand struct {
	kind operandKind
	text string // in arm64's spelling: an immediate, a general register, or a parameter

	low, halves int // of a vector register: its first NEON register, and how many it takes

	base, index string // of memory that is no parameter
	scale, disp int
}

var (
	generalNames  = strings.Fields("AX CX DX BX SP BP SI DI R8 R9 R10 R11 R12 R13 R14 R15")
	lowByteNames  = strings.Fields("AL CL DL BL")
	vectorPattern = regexp.MustCompile(`^([XY])(\d+)$`)
	memoryPattern = regexp.MustCompile(`^(-?\d*)\((\w+)\)(?:\((\w+)\*(\d)\))?$`)
)

// untranslatable is what the translation panics with, and toNEON recovers.
type untranslatable string

func require(ok bool, otherwise string) {
	if !ok {
		panic(untranslatable(otherwise))
	}
}

func generalRegister(name string) string {
	i := max(slices.Index(generalNames, name), slices.Index(lowByteNames, name))
	require(i >= 0 && name != "SP", "only the general registers are mapped")
	return fmt.Sprint("R", i)
}

func number(text string) int {
	v, err := strconv.ParseInt(strings.TrimPrefix(text, "$"), 0, 64)
	require(err == nil || text == "", "a constant is needed")
	return int(v)
}

func parseOperand(text string) operand {
	if m := vectorPattern.FindStringSubmatch(text); m != nil {
		require(2*number(m[2]) < loaded, "the last vector register is not free")
		return operand{kind: vector, low: 2 * number(m[2]), halves: 1 + strings.Index("XY", m[1])}
	}
	if m := memoryPattern.FindStringSubmatch(text); m != nil {
		o := operand{kind: memory, disp: number(m[1]), base: generalRegister(m[2]), scale: number(m[4])}
		if m[3] != "" {
			o.index = generalRegister(m[3])
		}
		return o
	}
	switch {
	case strings.HasSuffix(text, "(FP)"):
		return operand{kind: memory, text: text}
	case text[0] >= 'A' && text[0] <= 'Z':
		return operand{kind: general, text: generalRegister(text)}
	}
	require(!strings.Contains(text, "("), "static data is not copied")
	return operand{text: text}
}

// translator collects the arm64 instructions of one routine.
type translator struct {
	out strings.Builder
	// held is the sum that the address register holds, if any.
	held string
	// flags is how much of amd64's condition flags those of arm64 now mirror.
	flags flagState
}

// toNEON translates the body of an AVX2 routine.
func toNEON(body string) (neon string, err error) {
	var t translator
	var line string
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case untranslatable:
			err = fmt.Errorf("%s: %s", strings.Join(strings.Fields(line), " "), cause)
		default:
			panic(cause)
		}
	}()
	for line = range strings.Lines(body) {
		t.translate(strings.TrimSpace(line))
	}
	return t.out.String(), nil
}

func (t *translator) translate(line string) {
	if line == "" || strings.HasSuffix(line, ":") || strings.HasPrefix(line, "//") {
		t.out.WriteString(line + "\n")
		t.held, t.flags = "", unknownFlags // a jump may arrive here
		return
	}
	name, rest, _ := strings.Cut(line, " ")
	var operands []operand
	for text := range strings.FieldsSeq(strings.ReplaceAll(rest, ",", "")) {
		operands = append(operands, parseOperand(text))
	}
	require(t.laneWise(name, operands) || t.move(name, operands) || t.acrossLanes(name, operands) ||
		t.integer(name, operands), "no rule covers this instruction")
	if len(operands) == 0 {
		return
	}
	switch last := operands[len(operands)-1]; {
	case last.kind == general:
		t.held = ""
	case last.kind == vector && last.halves == 1 && name[0] == 'V': // AVX clears the half that it does not write
		t.clear(last.low + 1)
	}
}

func (t *translator) emit(name string, operands ...string) {
	fmt.Fprintf(&t.out, "\t%s\n", strings.TrimSpace(name+" "+strings.Join(operands, ", ")))
}

// at returns arm64's operand for the byte that lies offset bytes into m.
func (t *translator) at(m operand, offset int) string {
	require(m.kind == memory, "the operand must lie in memory")
	if m.text != "" {
		return m.text
	}
	base := m.base
	if m.index != "" {
		if sum := scaled(m) + ", " + base; sum != t.held {
			t.emit("ADD", sum, address)
			t.held = sum
		}
		base = address
	}
	return fmt.Sprintf("%d(%s)", m.disp+offset, base)
}

func scaled(m operand) string {
	return fmt.Sprintf("%s<<%d", m.index, bits.TrailingZeros(uint(m.scale)))
}
