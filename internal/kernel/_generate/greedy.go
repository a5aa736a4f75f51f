package main

import (
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The steps of the greedy pursuits, each in one pass that also finds its best atom.
// A pass keeps only the largest score of each lane in each block of registers, in
// maxima. It then finds the first block that holds the peak, and scores that again.
func init() {
	var list []func(isa)
	for _, f := range []format{doublePrecision, singlePrecision} {
		list = append(list, f.strongest, f.firstScores, f.nextScores)
	}
	family("greedy", append(list, isa.mulTile32, isa.mulRow32)...)
}

// format holds what differs between float64 and float32.
type format struct {
	suffix, element                         string
	size                                    uint8
	magnitude                               uint64 // all bits but the signs
	broadcast, fnma, mul, div, max, compare func(...Op)
	signs                                   func(from, to Op)
}

var (
	doublePrecision = format{
		"64", "float64", 8, 1<<63 - 1,
		VBROADCASTSD, VFNMADD231PD, VMULPD, VDIVPD, VMAXPD, VCMPPD, VMOVMSKPD,
	}
	singlePrecision = format{
		"32", "float32", 4, 0x7fffffff7fffffff,
		VBROADCASTSS, VFNMADD231PS, VMULPS, VDIVPS, VMAXPS, VCMPPS, VMOVMSKPS,
	}
)

func (f format) begin(v isa, name, parameters string) {
	v.begin(name+f.suffix, strings.ReplaceAll("func("+parameters+") (peak T, block int, hits uint64)", "T", f.element))
}

func (f format) lanes() int { return avx2.bytes / int(f.size) }

func (f format) at(p, i Register, r int) Mem {
	return Mem{Base: p, Index: i, Scale: f.size, Disp: r * avx2.bytes}
}

func (f format) spread(from Op) VecVirtual {
	r := YMM()
	f.broadcast(from, r)
	return r
}

func (f format) scalar(name string) VecVirtual { return f.spread(Load(Param(name), XMM())) }

// search runs pass on each block of regs registers, which returns their scores, and then
// stores the kernel's results. again must give one register of the same scores.
func (f format) search(
	m Register, regs int, pass func(i Register) []VecVirtual, again func(i Register, r int) VecVirtual,
) {
	peak, maxima, i := avx2.zeros(1)[0], base("maxima"), zero()
	loop("pass", i, m, regs*f.lanes(), func() {
		scores := pass(i)
		for n := regs / 2; n > 0; n /= 2 {
			for r := range n {
				f.max(scores[r+n], scores[r], scores[r])
			}
		}
		VMOVUPD(scores[0], Mem{Base: maxima})
		ADDQ(U8(avx2.bytes), maxima)
		f.max(scores[0], peak, peak)
	})
	largest := f.largest(peak)
	Store(largest, ReturnIndex(0))
	limit := f.spread(largest)
	reached := func(scores VecVirtual) Register {
		g := GP64()
		f.compare(greaterEqual, limit, scores, scores)
		f.signs(scores, g.As32())
		return g
	}

	maxima, i = base("maxima"), zero()
	SUBQ(U8(regs*f.lanes()), m) // the last block needs no test
	loop("scan", i, m, regs*f.lanes(), func() {
		g := reached(avx2.load(Mem{Base: maxima}))
		TESTQ(g, g)
		JNZ(LabelRef("scan_end"))
		ADDQ(U8(avx2.bytes), maxima)
	})
	hits := zero()
	for r := regs - 1; r >= 0; r-- {
		SHLQ(U8(f.lanes()), hits)
		ORQ(reached(again(i, r)), hits)
	}
	Store(i, ReturnIndex(1))
	Store(hits, ReturnIndex(2))
	end()
}

func (f format) largest(lanes VecVirtual) Register {
	if f.size == 4 {
		return avx2.largest32(lanes)
	}
	return avx2.fold([]VecVirtual{lanes, lanes}, VMAXPD)
}

func (f format) strongest(v isa) {
	f.begin(v, "strongest", "dst, maxima, start, rows []T, index []int32, weight []T")
	dst, start, rows, m := base("dst"), base("start"), base("rows"), length("dst")
	index, count, weight, abs := base("index"), length("index"), base("weight"), v.pattern(f.magnitude)
	f.search(m, 8, func(i Register) []VecVirtual {
		sums, k := make([]VecVirtual, 8), zero()
		for r := range sums {
			sums[r] = v.load(f.at(start, i, r))
		}
		loop("rows", k, count, 1, func() {
			p, w := row(rows, index, k, m, f.size), f.spread(f.at(weight, k, 0))
			for r, sum := range sums {
				f.fnma(f.at(p, i, r), w, sum)
			}
		})
		for r, sum := range sums {
			VMOVUPD(sum, f.at(dst, i, r))
			VANDPD(abs, sum, sum)
		}
		return sums
	}, func(i Register, r int) VecVirtual {
		x := YMM()
		VANDPD(f.at(dst, i, r), abs, x)
		return x
	})
}

// scored is a pass that leaves c and n at the start of work, and whose scores are c²/n.
func (f format) scored(m Register, block func(i Register) (update func(r int, c, n Mem) (_, _ VecVirtual))) {
	const regs = 4
	c, n, floor := base("work"), GP64(), f.scalar("floor")
	LEAQ(f.at(c, m, 0), n)
	score := func(c, n VecVirtual) VecVirtual {
		f.mul(c, c, c)
		f.div(n, c, c)
		f.compare(greater, floor, n, n)
		VANDPD(n, c, c)
		return c
	}
	f.search(m, regs, func(i Register) (scores []VecVirtual) {
		update := block(i)
		for r := range regs {
			newC, newN := update(r, f.at(c, i, r), f.at(n, i, r))
			VMOVUPD(newC, f.at(c, i, r))
			VMOVUPD(newN, f.at(n, i, r))
			scores = append(scores, score(newC, newN))
		}
		return scores
	}, func(i Register, r int) VecVirtual {
		return score(avx2.load(f.at(c, i, r)), avx2.load(f.at(n, i, r)))
	})
}

func (f format) firstScores(v isa) {
	f.begin(v, "firstScores", "work, maxima, start, diagonal []T, floor T")
	start, diagonal := base("start"), base("diagonal")
	f.scored(length("start"), func(i Register) func(int, Mem, Mem) (_, _ VecVirtual) {
		return func(r int, _, _ Mem) (_, _ VecVirtual) {
			return v.load(f.at(start, i, r)), v.load(f.at(diagonal, i, r))
		}
	})
}

func (f format) nextScores(v isa) {
	f.begin(v, "nextScores", "work, maxima, row, weight []T, pitch int, step, inverse, floor T")
	row, m, weight, count := base("row"), length("row"), base("weight"), length("weight")
	step, inverse, directions, pitch := f.scalar("step"), f.scalar("inverse"), base("work"), integer("pitch")
	for range 2 {
		LEAQ(f.at(directions, m, 0), directions)
	}
	f.scored(m, func(i Register) func(int, Mem, Mem) (_, _ VecVirtual) {
		u, p, k := make([]VecVirtual, 4), GP64(), zero()
		for r := range u {
			u[r] = v.load(f.at(row, i, r))
		}
		for line := range 2 { // the row comes from far away, and is too short for the CPU to catch on
			PREFETCHT0(f.at(row, i, 0).Offset(768 + 64*line))
		}
		LEAQ(f.at(directions, i, 0), p)
		loop("rows", k, count, 1, func() {
			w := f.spread(f.at(weight, k, 0))
			for r := range u {
				f.fnma(Mem{Base: p, Disp: r * v.bytes}, w, u[r])
			}
			LEAQ(f.at(p, pitch, 0), p)
		})
		return func(r int, oldC, oldN Mem) (_, _ VecVirtual) {
			VMOVUPD(u[r], Mem{Base: p, Disp: r * v.bytes}) // p has come to the new direction
			c, n, t := v.load(oldC), v.load(oldN), v.reg()
			f.fnma(u[r], step, c)
			f.mul(u[r], inverse, t)
			f.fnma(u[r], t, n)
			return c, n
		}
	})
}
