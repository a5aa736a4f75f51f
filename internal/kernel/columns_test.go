package kernel

import "testing"

// columns returns a run that starts at a later entry, and has empty columns.
func (s *source) columns(n int) *Columns {
	start := []int32{2, 2, 3, 10, 10, 13}
	return &Columns{N: n, Atoms: s.floats(5 * n), Start: start, Index: s.index(13, 5), Value: s.floats(13)}
}

func (c *Columns) textbookResidual(k int, signal []float64) (r []float64) {
	for i, v := range signal[:c.N] {
		for e := c.Start[k]; e < c.Start[k+1]; e++ {
			v -= c.Value[e] * c.Atoms[int(c.Index[e])*c.N+i]
		}
		r = append(r, v)
	}
	return r
}

func (c *Columns) textbookDots(dots []float64, k int, x []float64) []float64 {
	for _, j := range c.Index[c.Start[k]:c.Start[k+1]] {
		dots = append(dots, textbookDot(x, c.Atoms[int(j)*c.N:]))
	}
	return dots
}

func TestGradients(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		c, dots, energy, signals := s.columns(n), s.floats(13), s.floats(5), s.floats(5*n)
		wantDots := []float64{dots[0], dots[1]}
		for k := range energy {
			r := c.textbookResidual(k, signals[k*n:])
			want, wantDots = append(want, textbookDot(r, r)), c.textbookDots(wantDots, k, r)
		}
		c.Gradients(dots, energy, signals)
		return append(energy, dots...), append(want, wantDots...)
	})
}

func TestColumnsRelax(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		n = Pad(n)
		c, dots, moved, energy := s.columns(n), s.floats(13), s.floats(5), s.floats(5)
		z, pairs, gain, weight := s.floats(5*n), s.floats(10*n), s.floats(n), s.floats(n)
		wantDots := []float64{dots[0], dots[1]}
		for k := range energy {
			wantZ, y := make([]float64, n), append([]float64(nil), pairs[(2*k+1)*n:][:n]...)
			wantMoved, wantEnergy := relaxPlain(wantZ, y, c.textbookResidual(k, pairs[2*k*n:]), gain, weight, 0.7, 0.6)
			want, wantDots = append(append(append(want, wantMoved, wantEnergy), wantZ...), y...), c.textbookDots(wantDots, k, wantZ)
		}
		c.Relax(dots, moved, energy, z, pairs, gain, weight, 0.7, 0.6)
		for k := range energy {
			got = append(append(append(got, moved[k], energy[k]), z[k*n:][:n]...), pairs[(2*k+1)*n:][:n]...)
		}
		return append(got, dots...), append(want, wantDots...)
	})
}
