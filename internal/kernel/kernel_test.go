package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const guard = 12345.0

// source makes random slices at odd offsets, with guard values on both sides.
type source struct {
	*rand.Rand
	buffers [][]float64
}

func (s *source) floats(n int) []float64 {
	buf := make([]float64, n+18)
	for i := range buf {
		buf[i] = guard
		if i >= 9 && i < n+9 {
			buf[i] = s.NormFloat64()
		}
	}
	s.buffers = append(s.buffers, buf)
	return buf[9 : n+9 : n+9]
}

func (s *source) index(count, rows int) []int32 {
	index := make([]int32, count)
	for i := range index {
		index[i] = s.Int32N(int32(rows))
	}
	return index
}

// check runs a kernel in every instruction set on many sizes. Its result must
// be near the textbook value, and the same in every bit as the plain loop's.
func check(t *testing.T, run func(s *source, n int) (got, want []float64)) {
	t.Helper()
	best := active
	defer func() { active = best }()
	for _, n := range []int{1, 3, 7, 8, 9, 20, 31, 32, 33, 63, 64, 65, 100, 128, 200, 1100} {
		var first []float64
		for _, active = range instructionSets() {
			s := &source{Rand: rand.New(rand.NewPCG(1, uint64(n)))}
			got, want := run(s, n)
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }) {
				t.Fatalf("%s, n = %d: got %v, want %v", Name(), n, got, want)
			}
			if active == plain {
				first = got
			}
			if !slices.EqualFunc(got, first, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
				t.Fatalf("%s, n = %d: bits differ from the plain loop's", Name(), n)
			}
			for _, buf := range s.buffers {
				if slices.ContainsFunc(slices.Concat(buf[:9], buf[len(buf)-9:]), func(v float64) bool { return v != guard }) {
					t.Fatalf("%s, n = %d: wrote outside a slice", Name(), n)
				}
			}
		}
	}
}

func textbookDot(x, y []float64) (sum float64) {
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

func TestDots(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		x, rows, index := s.floats(n), s.floats(5*(n+3)), s.index(7, 5)
		got = s.floats(7)
		Dots(got, x, rows, n+3, index)
		for _, j := range index {
			want = append(want, textbookDot(x, rows[int(j)*(n+3):]))
		}
		return append(got, Dot(x, rows)), append(want, textbookDot(x, rows))
	})
}

func TestAxpy(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		x, y := s.floats(n), s.floats(n)
		for i := range x {
			want = append(want, y[i]+0.3*x[i])
		}
		Axpy(0.3, x, y)
		return y, want
	})
}

func TestCombineAndMaxAbs(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		dst, start, rows, index, weight := s.floats(n), s.floats(n), s.floats(5*n), s.index(n%6, 5), s.floats(n%6)
		var peak float64
		for i, v := range start {
			for k, j := range index {
				v -= weight[k] * rows[int(j)*n+i]
			}
			want, peak = append(want, v), max(peak, math.Abs(v))
		}
		gotPeak := Combine(dst, start, rows, n, index, weight)
		return append(dst, gotPeak, MaxAbs(dst)), append(want, peak, peak)
	})
}

func TestAbove(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		x := s.floats(n)
		limit := math.Abs(x[n/2])
		for i, v := range x {
			if math.Abs(v) >= limit {
				want = append(want, float64(i))
			}
		}
		for _, i := range Above(nil, x, limit) {
			got = append(got, float64(i))
		}
		return got, want
	})
}

func TestDeflate(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		m := Pad(n)
		score, dst, src, u, bonus := s.floats(m), s.floats(2*m), s.floats(2*m), s.floats(m), s.floats(m)
		want = make([]float64, 3*m)
		for i, v := range u {
			bonus[i] = math.Abs(bonus[i])
			c, norm := src[i]-0.7*v, src[m+i]-0.2*v*v
			want[i], want[m+i] = c, norm
			if norm > 0.01 {
				want[2*m+i] = c*c/norm + bonus[i]
			}
		}
		peak := Deflate(score, dst, src, u, bonus, 0.7, 0.2, 0.01)
		return slices.Concat(dst, score, []float64{peak}), slices.Concat(want, []float64{slices.Max(want[2*m:])})
	})
}

func TestRelax(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		n = Pad(n)
		z, y, r, gain, weight := s.floats(n), s.floats(n), s.floats(n), s.floats(n), s.floats(n)
		want = make([]float64, 2*n+2)
		for i := range z {
			delta := gain[i] * (y[i] + r[i])
			want[i], want[n+i] = 3*delta-2*(y[i]-delta), y[i]-delta
			want[2*n] += weight[i] * delta * delta
			want[2*n+1] += want[i] * want[i]
		}
		moved, energy := Relax(z, y, r, gain, weight, 3, 2)
		return slices.Concat(z, y, []float64{moved, energy}), want
	})
}

func TestMul(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		m, count := 1+s.IntN(70), 1+s.IntN(110)
		atoms, signals := s.floats(n*m), s.floats(n*count)
		p := Pack(atoms, n)
		got, want = s.floats(count*p.Stride()), make([]float64, count*p.Stride())
		p.Mul(got, signals)
		for k := range count {
			for j := range m {
				want[k*p.Stride()+j] = textbookDot(atoms[j*n:(j+1)*n], signals[k*n:])
			}
		}
		return got, want
	})
}

// Each limit is one atom's exact product, the case in which rounding could lose it.
func TestScreenMissesNothing(t *testing.T) {
	check(t, func(s *source, n int) (got, want []float64) {
		m, count := 2+s.IntN(150), 1+s.IntN(ScreenBatch)
		atoms, z := s.floats(n*m), s.floats(n*count)
		for i := range atoms {
			atoms[i] /= math.Sqrt(2 * float64(n))
		}
		product := func(j, k int) float64 { return math.Abs(Dot(atoms[j*n:(j+1)*n], z[k*n:])) }
		batch := NewScreen(atoms, n).NewBatch()
		for k := range count {
			v := z[k*n : (k+1)*n]
			Axpy(math.Pow(10, float64(k%3*60-60)), slices.Clone(v), v)
			batch.Add(v, math.Sqrt(Dot(v, v)), product(1, k))
		}
		batch.Run()
		for k := range count {
			for _, j := range batch.Found(nil, k, []int32{0}) {
				slack := product(1, k) - product(int(j), k)
				if slack <= 0 || slack > 1e-3*math.Sqrt(Dot(z[k*n:(k+1)*n], z[k*n:])) {
					got = append(got, float64(j))
				}
			}
			for j := 1; j < m; j++ {
				if product(j, k) >= product(1, k) {
					want = append(want, float64(j))
				}
			}
		}
		return got, want
	})
}

func BenchmarkMul(b *testing.B) {
	for _, m := range []int{256, 1024} {
		b.Run(fmt.Sprint(m), func(b *testing.B) {
			s := &source{Rand: rand.New(rand.NewPCG(1, 2))}
			p, signals, dst := Pack(s.floats(64*m), 64), s.floats(64*6144), Aligned[float64](m*6144)
			for b.Loop() {
				p.Mul(dst, signals)
			}
			b.ReportMetric(2*64*6144*float64(m*b.N)/float64(b.Elapsed()), "GFLOP/s")
		})
	}
}

// instructionSets lists those that this CPU can run, the plain loops first.
func instructionSets() []instructionSet {
	return map[instructionSet][]instructionSet{
		plain: {plain}, avx2: {plain, avx2}, avx512: {plain, avx2, avx512}, neon: {plain, neon},
	}[detect()]
}
