package matrixfile

import (
	"math"
	"slices"
)

// maxNormError keeps a matrix of short numbers, such as 0.5 and 1, from passing for a rounded one.
const maxNormError = 0.02

// RoundedFromUnitColumns reports whether the entries were rounded, to a few decimals
// or to 16-bit floats, and that alone can have taken each column's norm off 1.
func (m *Matrix) RoundedFromUnitColumns() bool {
	tolerance := min(m.normError(), maxNormError)
	for column := range slices.Chunk(m.Data, max(m.Rows, 1)) {
		var sum float64
		for _, v := range column {
			sum += float64(v * v)
		}
		if math.Abs(math.Sqrt(sum)-1) > tolerance {
			return false
		}
	}
	return true
}

// normError returns the most by which the rounding that the entries show can change a norm of 1.
func (m *Matrix) normError() float64 {
	all := func(holds func(float64) bool) bool {
		return !slices.ContainsFunc(m.Data, func(v float64) bool { return !holds(v) })
	}
	for _, scale := range []float64{1e2, 1e3, 1e4} {
		// The slack admits decimals that were then stored as float32.
		if all(func(v float64) bool { return math.Abs(float64(v*scale)-math.Round(v*scale)) < 1e-3 }) {
			return math.Sqrt(float64(m.Rows)) * 0.5 / scale
		}
	}
	const spareBits = 52 - 10 // float16 has 10 bits of fraction, and bfloat16 has 7
	if all(func(v float64) bool { return math.Float64bits(v)&(1<<spareBits-1) == 0 }) {
		return 0x1p-8
	}
	return 0
}
