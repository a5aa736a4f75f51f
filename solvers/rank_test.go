package solvers

import (
	"math"
	"path/filepath"
	"testing"

	"gvcsr/internal/matrixfile"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

func readMatrix(t *testing.T, name string) *matrixfile.Matrix {
	t.Helper()
	m, err := matrixfile.Read(filepath.Join("..", "testdata", "matrices", name))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// The dictionary has 36 rows and a rank of 16, and the signals do not lie in its span.
func TestARoundedDictionaryGivesCodesLikeTheExactOne(t *testing.T) {
	exact, noisy := readMatrix(t, "low-rank.npy"), readMatrix(t, "noisy.npy")
	s := testkit.Noise(noisy.Rows, noisy.Cols, 10, 1)
	for i, v := range noisy.Data {
		s.Data[i] += v
	}
	fixed := func(scale float64) func(float64) float64 {
		return func(v float64) float64 { return math.Round(v*scale) / scale }
	}
	floating := func(bits int) func(float64) float64 {
		return func(v float64) float64 {
			fraction, exponent := math.Frexp(v)
			return math.Ldexp(math.Round(math.Ldexp(fraction, bits)), exponent-bits)
		}
	}
	solve := func(round func(float64) float64, iterate form) Terms {
		var atoms []float64
		for _, v := range exact.Data {
			atoms = append(atoms, round(v))
		}
		d, err := sparse.NormalisedDictionary(exact.Rows, atoms)
		if err != nil {
			t.Fatal(err)
		}
		admm := NewADMM(60, 0.01)
		solution, err := admm.solve(t.Context(), d, s, SolveOptions{}, iterate)
		if err != nil || !solution.Converged {
			t.Fatalf("it did not converge (error %v)", err)
		}
		return Objective(d, s, solution.Codes, admm.Alpha, admm.BetaK)
	}
	want := solve(floating(53), ADMM.iterateReduced)
	check := func(name string, got Terms) {
		if math.Abs(float64(got.Nonzeros)/float64(want.Nonzeros)-1) > 0.05 || math.Abs(got.Objective/want.Objective-1) > 0.05 {
			t.Errorf("%s: got %+v; want about %+v", name, got, want)
		}
	}
	for name, round := range map[string]func(float64) float64{
		"five decimals": fixed(1e5), "three decimals": fixed(1e3), "two decimals": fixed(1e2), "int8": fixed(127),
		"float32": floating(24), "float16": floating(11), "bfloat16": floating(8),
	} {
		check(name, solve(round, ADMM.iterateReduced))
	}
	check("two decimals, as printed", solve(fixed(1e2), ADMM.algorithm1))
}

func TestEndingWorseThanZeroIsNotConvergence(t *testing.T) {
	// So high a first penalty keeps the dense start, at a price of α for each of its entries.
	d, s, admm := testkit.Dictionary(t, 12, 30, 1), testkit.Noise(12, 25, 2, 2), NewADMM(20, 0)
	admm.Mu0 = 1e6
	for _, iterate := range []form{ADMM.iterateReduced, ADMM.algorithm1} {
		got, err := admm.solve(t.Context(), d, s, SolveOptions{}, iterate)
		if err != nil || got.Converged || !got.WorseThanZero || got.Iterations == admm.MaxIterations {
			t.Errorf("got %+v, %v", got, err)
		}
	}
}
