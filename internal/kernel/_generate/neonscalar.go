package main

import (
	"fmt"
	"strings"
)

// flagState tells which conditional jumps may follow.
type flagState int

const (
	unknownFlags flagState = iota
	signedFlags            // all but the carry, whose sense differs between the two
	comparedFlags
)

var jumps = map[string]struct {
	name  string
	needs flagState
}{
	"JMP": {"B", unknownFlags}, "JE": {"BEQ", signedFlags}, "JZ": {"BEQ", signedFlags}, "JEQ": {"BEQ", signedFlags},
	"JNE": {"BNE", signedFlags}, "JNZ": {"BNE", signedFlags}, "JG": {"BGT", signedFlags}, "JGT": {"BGT", signedFlags},
	"JGE": {"BGE", signedFlags}, "JL": {"BLT", signedFlags}, "JLT": {"BLT", signedFlags}, "JLE": {"BLE", signedFlags},
	"JA": {"BHI", comparedFlags}, "JAE": {"BHS", comparedFlags},
	"JB": {"BLO", comparedFlags}, "JBE": {"BLS", comparedFlags},
}

// arithmetic has the instructions of the form "dst op= src", less their size.
var arithmetic = map[string]struct {
	name   string
	leaves flagState
}{
	"ADD": {"ADDS", signedFlags}, "SUB": {"SUBS", comparedFlags}, "AND": {"ANDS", signedFlags},
	"OR": {"ORR", unknownFlags}, "XOR": {"EOR", unknownFlags}, "IMUL": {"MUL", unknownFlags},
	"SHL": {"LSL", unknownFlags}, "SHR": {"LSR", unknownFlags}, "SAR": {"ASR", unknownFlags},
}

var integerMoves = map[string]string{
	"MOVQ": "MOVD", "MOVL": "MOVWU",
	"MOVLQSX": "MOVW", "MOVLQZX": "MOVWU", "MOVWQSX": "MOVH", "MOVWQZX": "MOVHU", "MOVBQZX": "MOVBU",
}

// integer translates the instructions on general registers, and the jumps.
func (t *translator) integer(name string, o []operand) bool {
	if jump, ok := jumps[name]; ok {
		require(t.flags >= jump.needs, "the flags are not mirrored here")
		t.emit(jump.name, o[0].text)
		return true
	}
	for _, each := range o {
		if each.kind == vector {
			return false
		}
	}
	if move, ok := integerMoves[name]; ok {
		if o[1].kind == memory {
			t.emit(move, t.inRegister(o[0], move), t.at(o[1], 0))
		} else {
			t.emit(move, t.source(o[0]), o[1].text)
		}
		return true
	}
	switch name {
	case "VZEROUPPER":
	case "RET":
		t.emit("RET")
	case "MOVB", "MOVW": // only as stores: into a register they would keep its other bytes
		t.emit(map[string]string{"MOVB": "MOVB", "MOVW": "MOVH"}[name], t.inRegister(o[0], "MOVD"), t.at(o[1], 0))
	case "PREFETCHT0":
		t.emit("PRFM", t.at(o[0], 0), "PLDL1KEEP")
	case "LEAQ":
		from := o[0].base
		if o[0].index != "" {
			t.emit("ADD", scaled(o[0]), from, o[1].text)
			from = o[1].text
		}
		if o[0].disp != 0 || from != o[1].text {
			t.emit("ADD", fmt.Sprint("$", o[0].disp), from, o[1].text)
		}
	case "IMUL3Q":
		t.emit("MUL", t.inRegister(o[0], "MOVD"), o[1].text, o[2].text)
		t.flags = unknownFlags
	default:
		return t.sized(name[:len(name)-1], name[len(name)-1:], o)
	}
	return true
}

// sized translates arithmetic on 64 bits, of size Q, or on 32, of size L.
func (t *translator) sized(name, size string, o []operand) bool {
	suffix, ok := map[string]string{"Q": "", "L": "W"}[size]
	if !ok {
		return false
	}
	move := integerMoves["MOV"+size]
	if step, ok := map[string]string{"INC": "ADD", "DEC": "SUB"}[name]; ok {
		t.sized(step, size, []operand{{text: "$1"}, o[0]})
		t.flags = signedFlags // amd64 keeps the old carry
		return true
	}
	rule, ok := arithmetic[name]
	switch {
	case name == "CMP":
		require(o[0].kind == general || o[1].kind != memory, "two operands lie in memory")
		t.emit("CMP"+suffix, t.value(o[1], move), t.inRegister(o[0], move))
		t.flags = comparedFlags
	case name == "TEST":
		t.emit("TST"+suffix, t.value(o[0], move), t.inRegister(o[1], move))
		t.flags = signedFlags
	case ok:
		require(len(o) == 2 && o[1].kind == general, "the result must go to a register")
		t.emit(rule.name+suffix, t.value(o[0], move), o[1].text)
		t.flags = rule.leaves
	default:
		return false
	}
	return true
}

// source spells o as the first operand of a move.
func (t *translator) source(o operand) string {
	if o.kind == memory {
		return t.at(o, 0)
	}
	return strings.Replace(o.text, "$+", "$", 1)
}

// inRegister returns the general register that holds o, loading it by move if need be.
func (t *translator) inRegister(o operand, move string) string {
	if o.kind == general {
		return o.text
	}
	t.emit(move, t.source(o), scalar)
	return scalar
}

// value is inRegister, but leaves a constant as it is.
func (t *translator) value(o operand, move string) string {
	if o.kind == immediate {
		return t.source(o)
	}
	return t.inRegister(o, move)
}
