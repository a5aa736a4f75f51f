package solvers

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gvcsr/internal/testkit"
)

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
		{"slow enough to skip screenings", 12, 60, 40, false, func(a *ADMM) { a.Rho = 1.02 }},
		{"the same, losing entries at once", 12, 60, 40, false, func(a *ADMM) { a.Rho, a.BetaK = 1.03, 0 }},
		{"the same, with patches that the bytes screen", 64, 100, 12, false, func(a *ADMM) { a.Rho, a.Epsilon = 1.05, 1e-3 }},
		{"conditional growth", 12, 30, 25, false, func(a *ADMM) { a.GrowBelow = 0.01 }},
		{"conditional growth from given codes", 12, 30, 25, true, func(a *ADMM) { a.Mu0, a.GrowBelow = 0.5, 0.01 }},
		{"warm start", 12, 30, 25, true, func(a *ADMM) { a.Mu0 = 0.1 }},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, s, admm := testkit.Dictionary(t, c.n, c.m, 1), testkit.Noise(c.n, c.k, 20, 2), NewADMM(20, 0.02)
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
			want, err := admm.SolveDense(t.Context(), d, s, options)
			if err != nil {
				t.Fatal(err)
			}
			if got.Iterations != want.Iterations || !got.Converged || !want.Converged ||
				!mat.EqualApprox(testkit.Dense(got.Codes), testkit.Dense(want.Codes), 1e-7) {
				t.Fatalf("the codes differ, or the iterations: %d against %d", got.Iterations, want.Iterations)
			}
			held := false
			for i, it := range got.Trace {
				if w := want.Trace[i]; it.Mu != w.Mu || math.Abs(it.Objective-w.Objective) > 1e-8*w.Objective {
					t.Fatalf("got %+v, want %+v", it, w)
				}
				held = held || i > 1 && it.Mu == got.Trace[i-1].Mu && it.Mu < admm.MuMax
			}
			if held != (admm.GrowBelow > 0) {
				t.Errorf("μ was held back: %v", held)
			}
		})
	}
}

// J and G must zero the gradients of the problems that (20) and (21) solve, with Z as in (7).
func TestClosedFormsSolveTheirProblems(t *testing.T) {
	const k = 9
	x := newDense(NewADMM(1, 0.7), testkit.Dictionary(t, 6, 10, 1), testkit.Noise(6, k, 20, 2))
	x.initialise(nil)
	for range 3 {
		x.iterate()
	}
	x.updateJ()
	x.updateG()
	z := sub(diagonal(make([]float64, k), func(float64) float64 { return k }), mat.NewDense(k, k, slices.Repeat([]float64{1}, k*k)))
	forJ := sub(mul(x.D.T(), sub(mul(x.D, x.J), x.S)), add(x.R0, scale(x.mu, sub(x.A, x.J))))
	forG := sub(scale(x.beta, mul(x.G, z)), add(x.R1, scale(x.mu, sub(x.A, x.G))))
	if norm(x.R1) == 0 || norm(forJ) > 1e-9 || norm(forG) > 1e-9 {
		t.Errorf("the gradients have norms %v and %v", norm(forJ), norm(forG))
	}
}

// Every atom has users here, so Learn replaces none.
func TestLearnerAsPrintedIsAlgorithm2(t *testing.T) {
	s, _ := testkit.Planted(testkit.Dictionary(t, 8, 10, 3), 60, 2, 4)
	start := testkit.Dictionary(t, 8, 10, 1)
	for _, growBelow := range []float64{0, 0.02} {
		for rounds := 1; rounds <= 3; rounds++ {
			l := NewLearner(40, 0.02)
			l.AsPrinted, l.Iterations, l.Seed, l.ADMM.GrowBelow = true, rounds, 5, growBelow
			got, err1 := l.Learn(t.Context(), start, s, nil)
			want, err2 := l.LearnDense(t.Context(), start, s)
			if err1 != nil || err2 != nil {
				t.Fatal(err1, err2)
			}
			if gap := norm(sub(testkit.Atoms(got), testkit.Atoms(want))); !(gap < 1e-6) {
				t.Errorf("grow_below %v, %d rounds: the dictionaries differ by %v", growBelow, rounds, gap)
			}
		}
	}
}
