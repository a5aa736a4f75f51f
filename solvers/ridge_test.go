package solvers

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

// With orthonormal atoms the ridge shrinks a coefficient towards 0, and the variance towards its row's mean.
func TestRidgeShrinksTowardsZeroWhateverTheMean(t *testing.T) {
	const alpha, betaK = 1e-4, 1
	d, err := sparse.NewDictionary(2, []float64{1, 0, 0, 1})
	if err != nil {
		t.Fatal(err)
	}
	s := testkit.Noise(2, 300, 5, 1)
	floats.AddConst(100, s.Data)
	for _, beam := range []bool{false, true} {
		got := mustCode(t, Ridge{Alpha: alpha, BetaK: betaK, Beam: beam}, d, s).Value
		want := floats.ScaleTo(make([]float64, len(s.Data)), 1.0/(1+betaK), s.Data)
		if !floats.EqualApprox(got, want, 1e-3) {
			t.Errorf("beam %v: got %v, want %v", beam, got[:4], want[:4])
		}
	}
	variance := mustCode(t, NewADMM(alpha, betaK), d, s).Value
	if mean := floats.Sum(variance) / float64(len(variance)); math.Abs(mean-100) > 1 {
		t.Errorf("the variance moved the mean to %v, so these signals do not tell it from a ridge", mean)
	}
}
