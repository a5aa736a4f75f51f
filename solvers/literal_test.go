package solvers

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gvcsr/internal/coding/testsignals"
	"gvcsr/sparse"
)

// sum returns Σ weights[i]·terms[i].
func sum(weights []float64, terms ...mat.Matrix) *mat.Dense {
	rows, cols := terms[0].Dims()
	total := mat.NewDense(rows, cols, nil)
	for i, term := range terms {
		total.Apply(func(r, c int, v float64) float64 { return v + weights[i]*term.At(r, c) }, total)
	}
	return total
}

func product(factors ...mat.Matrix) *mat.Dense {
	var p mat.Dense
	p.Product(factors...)
	return &p
}

// shiftedInverse returns (weight·X + μI)⁻¹.
func shiftedInverse(t *testing.T, x *mat.Dense, weight, mu float64) *mat.Dense {
	shifted := sum([]float64{weight}, x)
	for i := range shifted.RawMatrix().Rows {
		shifted.Set(i, i, shifted.At(i, i)+mu)
	}
	if err := shifted.Inverse(shifted); err != nil {
		t.Fatal(err)
	}
	return shifted
}

// literal is Algorithm 1 as printed, with dense matrices and the K×K matrix Z.
// It returns the last A, and objective (10) from the starting point on.
func literal(t *testing.T, p ADMM, dict *sparse.Dictionary, signals *sparse.Signals, start *sparse.Codes) (*mat.Dense, []float64) {
	d, s, k := testsignals.Atoms(dict), testsignals.Matrix(signals), signals.K
	beta, z := p.BetaK/float64(k)+p.Beta, mat.NewDense(k, k, nil)
	z.Apply(func(r, c int, _ float64) float64 { // (7)
		if r == c {
			return float64(k - 1)
		}
		return -1
	}, z)
	objective := func(a *mat.Dense) float64 {
		value := math.Pow(mat.Norm(sum([]float64{1, -1}, s, product(d, a)), 2), 2)/2 + beta/2*mat.Trace(product(a, z, a.T()))
		for _, v := range a.RawMatrix().Data {
			if v != 0 {
				value += p.Alpha
			}
		}
		return value
	}

	var svd mat.SVD
	svd.Factorize(d, mat.SVDThin)
	a := &mat.Dense{}
	if svd.SolveTo(a, s, svd.Rank(1e-10)); start != nil {
		a = testsignals.Dense(start)
	}
	j, g, r0, r1 := a, a, sum([]float64{0}, a), sum([]float64{0}, a)
	objectives := []float64{objective(a)}
	for mu := p.Mu0; ; mu = min(p.Rho*mu, p.MuMax) {
		previous := a
		a = sum([]float64{0.5, 0.5, -0.5 / mu, -0.5 / mu}, j, g, r0, r1)
		a.Apply(func(_, _ int, v float64) float64 { // (17)
			if math.Abs(v) > math.Sqrt(p.Alpha/mu) {
				return v
			}
			return 0
		}, a)
		j = product(shiftedInverse(t, product(d.T(), d), 1, mu), sum([]float64{1, mu, 1}, product(d.T(), s), a, r0)) // (20)
		g = product(sum([]float64{mu, 1}, a, r1), shiftedInverse(t, z, beta, mu))                                    // (21)
		r0, r1 = sum([]float64{1, mu, -mu}, r0, a, j), sum([]float64{1, mu, -mu}, r1, a, g)                          // (22), (23)
		objectives = append(objectives, objective(a))
		near := func(x *mat.Dense) bool { return mat.Norm(sum([]float64{1, -1}, a, x), 2)/mat.Norm(a, 2) <= p.Epsilon }
		if near(j) && near(g) && near(previous) {
			return a, objectives
		}
	}
}

func TestReducedFormIsAlgorithm1(t *testing.T) {
	for _, c := range []struct {
		name    string
		n, m, k int
		warm    bool
		change  func(*ADMM)
	}{
		{"as printed", 12, 30, 25, false, func(*ADMM) {}},
		{"no variance term", 8, 70, 20, false, func(a *ADMM) { a.BetaK = 0 }},
		{"strong variance term", 9, 20, 15, false, func(a *ADMM) { a.BetaK = 2 }},
		{"beta itself", 9, 20, 15, false, func(a *ADMM) { a.BetaK, a.Beta = 0, 0.004 }},
		{"zero at first", 12, 30, 10, false, func(a *ADMM) { a.Mu0 = 1e-5 }},
		{"fewer atoms than rows", 12, 5, 10, false, func(*ADMM) {}},
		{"one signal", 12, 30, 1, false, func(*ADMM) {}},
		{"two blocks", 6, 10, blockSize + 5, false, func(a *ADMM) { a.Rho = 2 }},
		{"slow enough to recall screenings", 12, 60, 40, false, func(a *ADMM) { a.Rho = 1.02 }},
		{"the same, losing entries at once", 12, 60, 40, false, func(a *ADMM) { a.Rho, a.BetaK = 1.03, 0 }},
		{"warm start", 12, 30, 25, true, func(a *ADMM) { a.Mu0 = 0.1 }},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, s, admm := testsignals.Dictionary(t, c.n, c.m, 1), testsignals.Noise(c.n, c.k, 20, 2), NewADMM(20, 0.02)
			for i := range s.Data {
				s.Data[i] += 15 // gives the rows of A a mean
			}
			c.change(&admm)
			options := SolveOptions{Trace: true}
			if c.warm {
				options.Start = mustCode(t, NewBeam(5), d, s)
			}
			got, err := admm.Solve(t.Context(), d, s, options)
			if err != nil {
				t.Fatal(err)
			}
			want, objectives := literal(t, admm, d, s, options.Start)
			if got.Iterations != len(objectives)-1 || !got.Converged || !mat.EqualApprox(testsignals.Dense(got.Codes), want, 1e-7) {
				t.Fatalf("the codes differ, or the iterations: %d against %d", got.Iterations, len(objectives)-1)
			}
			for i, it := range got.Trace {
				if math.Abs(it.Objective-objectives[i]) > 1e-8*objectives[i] {
					t.Fatalf("iteration %d: objective %v, want %v", i, it.Objective, objectives[i])
				}
			}
		})
	}
}
