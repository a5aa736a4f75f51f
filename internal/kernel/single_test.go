package kernel

import (
	"math"
	"slices"
	"testing"
)

// singles returns random float32 with guards like those of floats. Multiples of
// 1/64 keep short sums of products exact, so they equal the float64 kernels'.
func (s *source) singles(t *testing.T, n int, exact bool) []float32 {
	buf := slices.Repeat([]float32{guard}, n+18)
	for i := range n {
		if buf[9+i] = float32(s.NormFloat64()); exact {
			buf[9+i] = float32(math.Round(float64(buf[9+i])*64) / 64)
		}
	}
	t.Cleanup(func() {
		if slices.ContainsFunc(slices.Concat(buf[:9], buf[n+9:]), func(v float32) bool { return v != guard }) {
			t.Errorf("n = %d: wrote outside a slice", n)
		}
	})
	return buf[9 : n+9 : n+9]
}

func widen(parts ...[]float32) (wide []float64) {
	for _, v := range slices.Concat(parts...) {
		wide = append(wide, float64(v))
	}
	return wide
}

// check32 is check on exact inputs, and then compares only the instruction sets on inputs that need rounding.
func check32(t *testing.T, run func(s *source, n int, exact bool) (got, want []float64)) {
	t.Helper()
	check(t, func(s *source, n int) (got, want []float64) {
		got, want = run(s, Pad32(n), true)
		rounded, _ := run(s, Pad32(n), false)
		return append(got, rounded...), append(want, rounded...)
	})
}

func TestCombine32(t *testing.T) {
	check32(t, func(s *source, m int, exact bool) (got, want []float64) {
		count := s.IntN(6)
		dst, start, rows := s.singles(t, m, exact), s.singles(t, m, exact), s.singles(t, 5*m, exact)
		index, weight := s.index(count, 5), s.singles(t, count, exact)
		want = make([]float64, m)
		Combine(want, widen(start), widen(rows), m, index, widen(weight))
		Combine32(dst, start, rows, m, index, weight)
		return widen(dst), want
	})
}

func TestDeflate32(t *testing.T) {
	check32(t, func(s *source, m int, exact bool) (got, want []float64) {
		score, dst, src := s.singles(t, m, exact), s.singles(t, 2*m, exact), s.singles(t, 2*m, exact)
		u, bonus := s.singles(t, m, exact), s.singles(t, m, exact)
		step, inverse := float32(0.75), float32(0.25)
		if !exact {
			step, inverse = 0.7, 0.2
		}
		want = make([]float64, 3*m)
		for i, v := range widen(u) {
			bonus[i] = max(bonus[i], -bonus[i])
			c, norm := float64(src[i])-0.75*v, float64(src[m+i])-0.25*v*v
			want[i], want[m+i] = c, norm
			if norm > 0.01 {
				want[2*m+i] = float64(float32(c*c)/float32(norm) + bonus[i])
			}
		}
		peak := Deflate32(score, dst, src, u, bonus, step, inverse, 0.01)
		return widen(dst, score, []float32{peak}), slices.Concat(want, []float64{slices.Max(want[2*m:])})
	})
}

func TestAbove32(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		x := s.singles(t, Pad32(n), true)
		for i, v := range x {
			if v >= x[n/2] {
				want = append(want, float64(i))
			}
		}
		for _, i := range Above32(nil, x, x[n/2]) {
			got = append(got, float64(i))
		}
		return got, want
	})
}
