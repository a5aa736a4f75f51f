// Package kernel holds the vector loops that all coders and learners run on.
//
// Each exists in plain Go (start with plain.go), in AVX2 with FMA and in NEON, and
// most in AVX-512. All give the same bits, because they round and sum in the same
// order. Stored bitstreams depend on those bits: a kernel may get faster but never
// change its order. _generate writes the assembly, and says how to add a kernel.
package kernel

import (
	"math"
	"math/bits"
	"unsafe"
)

//go:generate go -C _generate run .

type instructionSet int

const (
	plain instructionSet = iota
	avx2
	avx512 // the generated assembly knows this value
	neon
)

// active changes only in this package's tests.
var active = detect()

// Name returns the instruction set in use: "avx512", "avx2", "neon" or "go".
func Name() string { return [...]string{"go", "avx2", "avx512", "neon"}[active] }

// Pad rounds n up to a whole number of eight-lane vectors.
func Pad(n int) int { return (n + 7) &^ 7 }

// Aligned returns n zeros that start on a cache line, so that no vector load straddles two.
func Aligned[T float32 | float64](n int) []T {
	size := int(unsafe.Sizeof(T(0)))
	buf := make([]T, n+64/size)
	skip := int(-uintptr(unsafe.Pointer(&buf[0]))&63) / size
	return buf[skip : skip+n : skip+n]
}

var firstRow = []int32{0}

// Dot returns Σ x[i]·y[i] over the length of x.
func Dot(x, y []float64) float64 {
	var sum [1]float64
	Dots(sum[:], x, y, 0, firstRow)
	return sum[0]
}

// Dots sets dst[k] to the dot product of x and the row that starts at rows[index[k]*stride].
func Dots(dst, x, rows []float64, stride int, index []int32) {
	dst = dst[:len(index)]
	checkRows(rows, stride, index, len(x))
	whole := len(x) &^ 7
	if active != plain {
		dotsSIMD(dst, x[:whole], rows, stride, index)
	} else {
		dotsPlain(dst, x[:whole], rows, stride, index)
	}
	for i := whole; i < len(x); i++ {
		for k, j := range index {
			dst[k] = math.FMA(x[i], rows[int(j)*stride+i], dst[k])
		}
	}
}

// checkRows does the bounds checks that the assembly leaves out.
func checkRows[T float32 | float64](rows []T, stride int, index []int32, n int) {
	var last uint32 // a negative index counts as a huge one
	for _, j := range index {
		last = max(last, uint32(j))
	}
	if len(index) > 0 && (stride < 0 || int64(last)*int64(stride)+int64(n) > int64(len(rows))) {
		panic("kernel: row out of range")
	}
}

// vectorPart returns how many of n elements the assembly takes; the plain loop does the rest.
func vectorPart(n int) int {
	if active == plain {
		return 0
	}
	return n &^ 7
}

// Axpy adds a·x to y, over the length of x.
func Axpy(a float64, x, y []float64) {
	y = y[:len(x)]
	if active != plain {
		axpySIMD(a, x, y)
	}
	if done := vectorPart(len(x)); done < len(x) {
		axpyPlain(a, x[done:], y[done:])
	}
}

// Combine sets dst to start − Σ weight[k]·row(index[k]), such as a residual
// s − Da, and returns its largest magnitude. Row j starts at rows[j*stride].
// dst may be start.
func Combine(dst, start, rows []float64, stride int, index []int32, weight []float64) (peak float64) {
	start, weight = start[:len(dst)], weight[:len(index)]
	checkRows(rows, stride, index, len(dst))
	if active != plain {
		peak = combineSIMD(dst, start, rows, stride, index, weight)
	}
	if done := vectorPart(len(dst)); done < len(dst) {
		peak = max(peak, combinePlain(dst, start, rows, stride, index, weight, done))
	}
	return peak
}

// MaxAbs returns the largest magnitude in x, or 0 if x is empty.
func MaxAbs(x []float64) (peak float64) {
	if active != plain {
		peak = maxAbsSIMD(x)
	}
	if done := vectorPart(len(x)); done < len(x) {
		peak = max(peak, maxAbsPlain(x[done:]))
	}
	return peak
}

// Above appends to dst, in ascending order, each i with |x[i]| ≥ limit.
func Above(dst []int32, x []float64, limit float64) []int32 {
	const words = 16
	for from := 0; from < len(x); from += 64 * words {
		var set [words]uint64
		part := x[from:min(len(x), from+64*words)]
		if active != plain {
			maskSIMD(set[:], part, limit)
		}
		maskPlain(set[:], part, limit, vectorPart(len(part)))
		dst = appendBits(dst, set[:(len(part)+63)/64], from)
	}
	return dst
}

func appendBits(dst []int32, set []uint64, from int) []int32 {
	for w, word := range set {
		for ; word != 0; word &= word - 1 {
			dst = append(dst, int32(from+64*w+bits.TrailingZeros64(word)))
		}
	}
	return dst
}

// Deflate is one step of orthogonal least squares over m = len(score) atoms,
// a multiple of eight. src holds their m correlations c with the residual,
// then the m squared norms n of their parts outside the support. It writes
//
//	c′ = c − step·u  and  n′ = n − inverse·u²
//
// to dst, which may be src, and sets score to c′²/n′ + bonus where n′ > floor,
// else to 0. It returns the largest score. floor is positive; bonus is not negative.
func Deflate(score, dst, src, u, bonus []float64, step, inverse, floor float64) float64 {
	m := wholeVectors(len(score))
	dst, src, u, bonus = dst[:2*m], src[:2*m], u[:m], bonus[:m]
	if active != plain {
		return deflateSIMD(score, dst, src, u, bonus, step, inverse, floor)
	}
	return deflatePlain(score, dst, src, u, bonus, step, inverse, floor)
}

// Relax moves y towards −r, over len(z) elements, a multiple of eight:
//
//	δ = gain∘(y + r),  y ← y − δ,  z = before·δ − after·y
//
// It returns Σ weight∘δ² and Σ z².
func Relax(z, y, r, gain, weight []float64, before, after float64) (moved, energy float64) {
	n := wholeVectors(len(z))
	y, r, gain, weight = y[:n], r[:n], gain[:n], weight[:n]
	if active != plain {
		return relaxSIMD(z, y, r, gain, weight, before, after)
	}
	return relaxPlain(z, y, r, gain, weight, before, after)
}

func wholeVectors(n int) int {
	if n%8 != 0 {
		panic("kernel: length is no multiple of eight")
	}
	return n
}

// Find returns the first i with |x[i]| ≥ limit, or −1.
func Find(x []float64, limit float64) int32 {
	var room [8]int32
	if found := Above(room[:0], x, limit); len(found) > 0 {
		return found[0]
	}
	return -1
}
