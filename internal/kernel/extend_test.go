package kernel

import (
	"slices"
	"testing"
)

func TestExtend32EqualsItsThreeLoops(t *testing.T) {
	for _, share := range []float32{0.01, 0.5, 1, 2} { // of the peak: many atoms reach it, few, one and none
		check(t, func(s *source, n int) (got, want []float64) {
			m, count := Pad32(n), s.IntN(6)
			random := func(n int) []float32 { return s.singles(t, n, false) }
			e := &Extension[float32]{
				U: random(m), Start: random(m), Rows: random(5 * m), Index: s.index(count, 5), Weight: random(count),
				Score: random(m), Dst: random(2 * m), Src: random(2 * m), Bonus: random(m), Step: 0.7, Inverse: 0.02, Floor: 0.01,
			}
			for i, b := range e.Bonus {
				e.Bonus[i] = b * b
			}
			u, score, dst := random(m), random(m), random(2*m)
			Combine32(u, e.Start, e.Rows, m, e.Index, e.Weight)
			peak := Deflate32(score, dst, e.Src, u, e.Bonus, e.Step, e.Inverse, e.Floor)
			e.Limit = share * peak
			got = widen([]float32{Extend32(e)}, e.U, e.Score, e.Dst)
			if found := Above32(nil, score, e.Limit); !slices.Equal(e.Found, found) {
				t.Errorf("%s, n = %d: found %v, want %v", Name(), n, e.Found, found)
			}
			return got, widen([]float32{peak}, u, score, dst)
		})
	}
}
