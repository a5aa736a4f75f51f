package kernel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func convert[To, From Float](x []From) []To {
	y := make([]To, len(x))
	for i, v := range x {
		y[i] = To(v)
	}
	return y
}

// checkNear is check with room for the rounding of T.
func checkNear[T Float](t *testing.T, run func(s *source, m int) (got []T, want []float64)) {
	t.Helper()
	check(t, func(s *source, n int) (_, _ []float64) {
		narrow, want := run(s, Pad32(n))
		got := convert[float64](narrow)
		if _, single := any(T(0)).(float32); single {
			for i := range min(len(got), len(want)) {
				if math.Abs(got[i]-want[i]) <= 1e-4*(1+math.Abs(want[i])) {
					want[i] = got[i]
				}
			}
		}
		return got, want
	})
}

// repeating returns m values that recur after period, so that every peak is a tie.
func repeating(s *source, m, period int) []float64 {
	return slices.Repeat(s.floats(period), m/period+1)[:m]
}

func firstLargest(x []float64) []float64 {
	peak := slices.Max(x)
	return []float64{float64(slices.Index(x, peak)), peak}
}

func testStrongest[T Float](t *testing.T) {
	checkNear(t, func(s *source, m int) (got []T, want []float64) {
		for _, period := range []int{5, 37, m} {
			start, rows := repeating(s, m, period), slices.Concat(repeating(s, m, period), repeating(s, m, period))
			index := s.index(s.IntN(4), 2)
			weight, c, sums := s.floats(len(index)), NewCorrelations[T](m), slices.Clone(start)
			j, peak := c.Strongest(convert[T](start), convert[T](rows), index, convert[T](weight))
			for i := range sums {
				for k, row := range index {
					sums[i] -= weight[k] * rows[int(row)*m+i]
				}
				start[i] = math.Abs(sums[i])
			}
			got, want = append(slices.Concat(got, c.C), T(j), peak), slices.Concat(want, sums, firstLargest(start))
		}
		return got, want
	})
}

func TestStrongest(t *testing.T)   { testStrongest[float64](t) }
func TestStrongest32(t *testing.T) { testStrongest[float32](t) }

func testDeflation[T Float](t *testing.T) {
	checkNear(t, func(s *source, m int) (got []T, want []float64) {
		for _, period := range []int{5, m} {
			const floor, step, inverse = 0.5, 0.3, 0.01
			d, c, n := NewDeflation[T](m, floor), repeating(s, m, period), repeating(s, m, period)
			j, peak := d.Start(convert[T](c), convert[T](n))
			var directions [][]float64
			for range 11 { // more than there is room for at first
				scores := make([]float64, m)
				for i := range scores {
					if n[i] > floor {
						scores[i] = c[i] * c[i] / n[i]
					}
				}
				got, want = append(slices.Concat(got, d.State()), T(j), peak), slices.Concat(want, c, n, firstLargest(scores))
				u, weight := repeating(s, m, period), s.floats(len(directions))
				for k := range weight {
					weight[k] /= 4
				}
				j, peak = d.Step(convert[T](u), convert[T](weight), step, inverse)
				for i := range u {
					for k, w := range weight {
						u[i] -= w * directions[k][i]
					}
					c[i], n[i] = c[i]-step*u[i], n[i]-inverse*u[i]*u[i]
				}
				got, want = append(got, d.Direction(len(directions), 3)), append(want, u[3])
				directions = append(directions, u)
			}
		}
		return got, want
	})
}

func TestDeflation(t *testing.T)   { testDeflation[float64](t) }
func TestDeflation32(t *testing.T) { testDeflation[float32](t) }

func TestMul32(t *testing.T) {
	checkNear(t, func(s *source, m int) (got []float32, want []float64) {
		const n, count = 11, 8
		atoms, signals, narrow := s.floats(n*(m-3)), s.floats(n*count), s.singles(t, n*count, false)
		Narrow(narrow, signals, 0.5)
		got, want = s.singles(t, count*m, false), make([]float64, count*m)
		Pack32(atoms, n).Mul(got, narrow)
		for i := range want {
			if k, j := i/m, i%m; j < m-3 {
				want[i] = textbookDot(atoms[j*n:][:n], signals[k*n:]) / 2
			}
		}
		return got, want
	})
}

func TestFMA32RoundsOnce(t *testing.T) {
	random, twice := rand.New(rand.NewPCG(1, 2)), 0
	for range 2000 {
		// A product a hair from half a unit in c's last place is where rounding twice goes wrong.
		e := float32(random.IntN(200)) * 0x1p-23
		a, b, c := 1+e, (1-e)*0x1p-24*float32(2*random.IntN(2)-1), 1+random.Float32()
		exact := new(big.Float).SetPrec(200).SetFloat64(float64(a) * float64(b))
		want, _ := exact.Add(exact, big.NewFloat(float64(c))).Float32()
		if got := fma32(a, b, c); got != want {
			t.Fatalf("%x·%x + %x: got %x; want %x", a, b, c, got, want)
		}
		if float32(math.FMA(float64(a), float64(b), float64(c))) != want {
			twice++
		}
	}
	if twice == 0 {
		t.Error("no case needed the single rounding")
	}
}
