package coders

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

// These tests hold each coder against its textbook form, written with QR fits on
// the signals themselves. Package solvers has the suite that all coders share.

type textbook struct {
	*testing.T
	d *sparse.Dictionary
	s []float64
}

// compare requires that c give the textbook's code for each of some noise signals.
func compare(t *testing.T, c sparse.Coder, want func(textbook) ([]int32, []float64)) {
	t.Helper()
	d, s := testkit.Dictionary(t, 20, 45, 1), testkit.Noise(20, 60, 10, 2)
	got, err := c.Code(t.Context(), d, s)
	if err != nil {
		t.Fatal(err)
	}
	wanted := sparse.NewCodes(d.M())
	for k := range s.K {
		wanted.Append(want(textbook{t, d, s.At(k)}))
	}
	if got.Nonzeros() == 0 || !slices.Equal(got.Index, wanted.Index) || !floats.EqualApprox(got.Value, wanted.Value, 1e-7) {
		t.Errorf("%+v differs from its textbook form: %d nonzeros against %d", c, got.Nonzeros(), wanted.Nonzeros())
	}
}

func (b textbook) fit(support []int32) []float64 {
	value, _ := testkit.LeastSquares(b, b.d, b.s, support)
	return value
}

// residual returns ‖r‖² and Dᵀr.
func (b textbook) residual(index []int32, value []float64) (float64, []float64) {
	r, c := slices.Clone(b.s), make([]float64, b.d.M())
	for i, j := range index {
		floats.AddScaled(r, -value[i], b.d.Atom(int(j)))
	}
	for j := range c {
		c[j] = floats.Dot(r, b.d.Atom(j))
	}
	return floats.Dot(r, r), c
}

func (b textbook) error(support []int32) float64 {
	e, _ := b.residual(support, b.fit(support))
	return e
}

func top(x []float64, k int) []int32 {
	order := make([]int32, len(x))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(math.Abs(x[j]), math.Abs(x[i])) })
	return order[:k]
}

func (b textbook) omp(atoms int) (path []int32) {
	for range atoms {
		_, c := b.residual(path, b.fit(path))
		path = append(path, top(c, 1)[0])
	}
	return path
}

func TestOMPL(t *testing.T) {
	compare(t, OMPL{Sparsity: 7}, func(b textbook) ([]int32, []float64) { return b.omp(7), b.fit(b.omp(7)) })
}

func TestOMPE(t *testing.T) {
	compare(t, OMPE{Error: 1200}, func(b textbook) ([]int32, []float64) {
		var path []int32
		for b.error(path) > 1200 {
			path = b.omp(len(path) + 1)
		}
		return path, b.fit(path)
	})
}

func TestOMPP(t *testing.T) {
	compare(t, OMPP{Alpha: 40}, func(b textbook) ([]int32, []float64) {
		path, costs := b.omp(19), make([]float64, 20)
		for n := range costs {
			costs[n] = b.error(path[:n])/2 + 40*float64(n)
		}
		path = path[:floats.MinIdx(costs)]
		return path, b.fit(path)
	})
}

func TestORMP(t *testing.T) {
	compare(t, ORMP{Sparsity: 6}, func(b textbook) (path []int32, _ []float64) {
		for range 6 {
			errors := slices.Repeat([]float64{math.Inf(1)}, b.d.M())
			for j := range int32(b.d.M()) {
				if !slices.Contains(path, j) {
					errors[j] = b.error(append(path, j))
				}
			}
			path = append(path, int32(floats.MinIdx(errors)))
		}
		return path, b.fit(path)
	})
}

// prune fits the support and the extra strongest atoms, and keeps the four largest coefficients.
func (b textbook) prune(index []int32, value []float64, extra int) (keptIndex []int32, keptValue []float64) {
	_, c := b.residual(index, value)
	wide := slices.Compact(slices.Sorted(slices.Values(slices.Concat(index, top(c, extra)))))
	fit := b.fit(wide)
	for _, i := range top(fit, 4) {
		keptIndex, keptValue = append(keptIndex, wide[i]), append(keptValue, fit[i])
	}
	return keptIndex, keptValue
}

func TestCoSaMP(t *testing.T) {
	for _, refit := range []bool{false, true} {
		compare(t, CoSaMP{Sparsity: 4, Refit: refit}, func(b textbook) (bestIndex []int32, bestValue []float64) {
			var index []int32
			var value []float64
			least := b.error(nil)
			for idle := 0; idle < cosampPatience; idle++ {
				index, value = b.prune(index, value, 8)
				result := value
				if refit {
					result = b.fit(index)
				}
				if e, _ := b.residual(index, result); e < least-1e-6 {
					bestIndex, bestValue, least, idle = index, result, e, -1
				}
			}
			return bestIndex, bestValue
		})
	}
}

func TestErrorLimitTakesTheFirstSparsityThatMeetsIt(t *testing.T) {
	const limit = 1000
	compare(t, CoSaMP{Sparsity: 3, Refit: true, Error: limit}, func(b textbook) (index []int32, value []float64) {
		least := b.error(nil)
		for n := 1; n <= 3 && least > limit; n++ {
			codes, err := CoSaMP{Sparsity: n, Refit: true}.Code(b.Context(), b.d, &sparse.Signals{N: len(b.s), K: 1, Data: b.s})
			if err != nil {
				b.Fatal(err)
			}
			if e, _ := b.residual(codes.At(0)); e < least {
				index, value, least = codes.Index, codes.Value, e
			}
		}
		return index, value
	})
}

func TestSPA(t *testing.T) {
	compare(t, SPA{Sparsity: 4}, func(b textbook) (index []int32, _ []float64) {
		for {
			next, _ := b.prune(index, b.fit(index), 4)
			if b.error(next) > b.error(index)-1e-6 {
				return index, b.fit(index)
			}
			index = next
		}
	})
}

func TestRDOMPFirstPass(t *testing.T) {
	const step, slope = 6, 0.2
	bits := math.Log2(45) + math.Log2(countedLevels) + 1
	compare(t, RDOMP{Step: step, Slope: slope, Passes: 1}, func(b textbook) (index []int32, value []float64) {
		for {
			_, c := b.residual(index, value)
			benefits := make([]float64, len(c))
			for j, v := range c {
				if !slices.Contains(index, int32(j)) {
					benefits[j] = v*v - math.Pow(v-math.Round(v/step)*step, 2) - slope*step*step*bits
				}
			}
			j := floats.MaxIdx(benefits)
			if benefits[j] <= 0 {
				return index, value
			}
			index, value = append(index, int32(j)), append(value, math.Round(c[j]/step)*step)
		}
	})
}

func TestGeneralisedSoftThreshold(t *testing.T) {
	for _, c := range []struct{ theta, p, y, want float64 }{
		{1, 0.5, 2, 1.6103307}, {1, 0.5, -2, -1.6103307}, {1, 0.5, 1.4999, 0},
		{1, 1, 3, 2}, {1, 1, 0.9, 0}, {2, 0, 2.01, 2.01}, {2, 0, 1.99, 0},
	} {
		got := make([]float64, 1, 8)
		if newShrinkage(c.theta, c.p).apply(got, []float64{c.y, 7: 0}, make([]float64, 8), 1); math.Abs(got[0]-c.want) > 1e-7 {
			t.Errorf("%+v: got %v", c, got[0])
		}
	}
}

// With p = 1 the start is the answer, which the lasso's optimality conditions identify.
func TestGISASolvesTheLasso(t *testing.T) {
	const weight = 6
	d, s := testkit.Dictionary(t, 20, 45, 1), testkit.Noise(20, 60, 10, 2)
	codes, err := GISA{Lambda: weight, P: 1, Start: 1, Iterations: 1}.Code(t.Context(), d, s)
	if err != nil {
		t.Fatal(err)
	}
	for k := range s.K {
		index, value := codes.At(k)
		_, c := textbook{t, d, s.At(k)}.residual(index, value)
		for i, j := range index {
			if math.Abs(c[j]-math.Copysign(weight, value[i])) > 1e-6 {
				t.Fatalf("signal %d: atom %d has correlation %v and coefficient %v", k, j, c[j], value[i])
			}
		}
		if peak := floats.Norm(c, math.Inf(1)); peak > weight+1e-6 {
			t.Fatalf("signal %d: a correlation of %v is left", k, peak)
		}
	}
}

// textbookGST is Algorithm 1 of Zuo et al., with two inner steps.
func textbookGST(y, theta, p float64) float64 {
	b := 2 * theta * (1 - p)
	if math.Abs(y) <= math.Pow(b, 1/(2-p))+theta*p*math.Pow(b, (p-1)/(2-p)) {
		return 0
	}
	x := math.Abs(y)
	for range 2 {
		x = math.Abs(y) - theta*p*math.Pow(x, p-1)
	}
	return math.Copysign(x, y)
}

// A start heavy enough to be zero leaves every atom to enter through the dense iteration.
func TestGISA(t *testing.T) {
	g := GISA{Lambda: 10, P: 0.7, Start: 1e3, Iterations: 12}
	compare(t, g, func(b textbook) (index []int32, a []float64) {
		var svd mat.SVD
		svd.Factorize(testkit.Atoms(b.d), mat.SVDNone)
		step := math.Pow(svd.Values(nil)[0], -2)
		index, a = top(make([]float64, b.d.M()), b.d.M()), make([]float64, b.d.M())
		for range g.Iterations {
			_, y := b.residual(index, a)
			for j, v := range floats.AddScaledTo(y, a, step, y) {
				a[j] = textbookGST(v, step*g.Lambda, g.P)
			}
		}
		return index, a
	})
}
