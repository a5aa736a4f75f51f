package kernel

import "math"

// PowerCellBits is the number of leading mantissa bits that the arguments of a cell share.
const PowerCellBits = 8

// PowerTable raises a range of arguments to one exponent: the power of the centre of
// an argument's cell, times a binomial series for the rest. portable.Power fills it.
type PowerTable struct {
	Series [3]float64 // of (1+δ)^exponent, from δ on
	First  uint64     // the sign, exponent and leading mantissa bits of the first cell
	Cells  []float64  // for each cell, the inverse of its centre and then the power
}

// Of returns the power of x, if the table covers x.
func (t *PowerTable) Of(x float64) (power float64, ok bool) {
	i := math.Float64bits(x)>>(52-PowerCellBits) - t.First
	if i >= uint64(len(t.Cells)/2) {
		return 0, false
	}
	x = float64(x*t.Cells[2*i]) - 1
	// Horner's rule. The conversions forbid fusing, which differs between CPUs.
	series := t.Series[1] + float64(x*t.Series[2])
	series = t.Series[0] + float64(x*series)
	series = 1 + float64(x*series)
	return float64(t.Cells[2*i+1] * series), true
}

// Shrink is a step along a gradient and a generalised soft threshold, over len(dst) elements:
//
//	y = a + step·gradient,  x = |y| − pull·power(|y|),  dst = ±(|y| − pull·power(x))
//
// with the sign of y, or 0 unless |y| > cutoff. It returns false, and leaves dst unfinished,
// if the table is too short. All three slices need room up to Pad(len(dst)), and dst may be written there.
func (t *PowerTable) Shrink(dst, a, gradient []float64, step, cutoff, pull float64) bool {
	n := len(dst)
	dst, a, gradient = dst[:Pad(n)], a[:Pad(n)], gradient[:Pad(n)]
	if active != plain {
		s := &t.Series
		return shrinkSIMD(dst[:n], a, gradient, t.Cells, t.First, s[0], s[1], s[2], step, cutoff, pull) != 0
	}
	for i := range n {
		y := math.FMA(step, gradient[i], a[i])
		dst[i] = 0
		if !(math.Abs(y) > cutoff) {
			continue
		}
		x := math.Abs(y)
		for range 2 {
			power, ok := t.Of(x)
			if !ok {
				return false
			}
			x = math.Abs(y) - float64(pull*power)
		}
		dst[i] = math.Copysign(x, y)
	}
	return true
}
