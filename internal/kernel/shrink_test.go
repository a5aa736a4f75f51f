package kernel

import (
	"math"
	"testing"
)

// inverseRoots tabulates x^−½ from 2⁻⁴ to 2⁸.
func inverseRoots() *PowerTable {
	const shift = 52 - PowerCellBits
	t := &PowerTable{Series: [3]float64{-1. / 2, 3. / 8, -5. / 16}, First: math.Float64bits(0x1p-4) >> shift}
	for cell := t.First; cell < math.Float64bits(0x1p8)>>shift; cell++ {
		centre := math.Float64frombits(cell<<shift | 1<<(shift-1))
		t.Cells = append(t.Cells, 1/centre, 1/math.Sqrt(centre))
	}
	return t
}

func TestShrink(t *testing.T) {
	const step, cutoff, pull = 0.3, 0.5, 0.1
	table := inverseRoots()
	check(t, func(s *source, n int) (got, want []float64) {
		dst, a, gradient := s.floats(Pad(n))[:n], s.floats(Pad(n)), s.floats(Pad(n))
		want = make([]float64, n)
		for i := range want {
			if y := a[i] + step*gradient[i]; math.Abs(y) > cutoff {
				x := math.Abs(y) - pull/math.Sqrt(math.Abs(y))
				want[i] = math.Copysign(math.Abs(y)-pull/math.Sqrt(x), y)
			}
		}
		if !table.Shrink(dst, a, gradient, step, cutoff, pull) {
			t.Errorf("%s, n = %d: the table covers every argument, but was too short", Name(), n)
		}
		spoilt := s.floats(Pad(n))[:n]
		if table.Shrink(spoilt, s.floats(Pad(n)), gradient, 1e9, cutoff, pull) || table.Shrink(spoilt, a, gradient, step, 0, 1e9) {
			t.Errorf("%s, n = %d: took a power beyond the table", Name(), n)
		}
		return dst, want
	})
}
