package solvers

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

// leastObjective fits every support of every signal by a QR factorisation, and returns the least (10) with β = 0.
func leastObjective(t *testing.T, d *sparse.Dictionary, s *sparse.Signals, alpha float64) (sum float64) {
	for k := range s.K {
		least := math.Inf(1)
		for set := range 1 << d.M() {
			var support []int32
			for j := range int32(d.M()) {
				if set>>j&1 == 1 {
					support = append(support, j)
				}
			}
			if len(support) <= d.N() {
				_, r := testkit.LeastSquares(t, d, s.At(k), support)
				least = min(least, floats.Dot(r, r)/2+alpha*float64(len(support)))
			}
		}
		sum += least
	}
	return sum
}

func TestExhaustiveFindsTheOptimum(t *testing.T) {
	d, s := testkit.Dictionary(t, 6, 9, 1), testkit.Noise(6, 12, 10, 2)
	for _, alpha := range []float64{0.01, 5, 60, 1e4} {
		got := Objective(d, s, mustCode(t, Exhaustive{Alpha: alpha}, d, s), alpha, 0).Objective
		if want := leastObjective(t, d, s, alpha); math.Abs(got-want) > 1e-6 {
			t.Errorf("α = %v: got %v, want %v", alpha, got, want)
		}
	}
}

// Equal signals can have equal codes, which have no variance. So here the least value is that for β = 0.
func TestExhaustiveMovesTheMean(t *testing.T) {
	const alpha, betaK = 5, 0.05
	d, one := testkit.Dictionary(t, 6, 9, 1), testkit.Noise(6, 1, 10, 2)
	s := &sparse.Signals{N: 6, K: 2, Data: append(one.Data, one.Data...)}
	got := Objective(d, s, mustCode(t, Exhaustive{alpha, betaK}, d, s), alpha, betaK).Objective
	if want := leastObjective(t, d, s, alpha); math.Abs(got-want) > 1e-6 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestExhaustiveRefusesALargeDictionary(t *testing.T) {
	_, err := Exhaustive{Alpha: 1}.Code(t.Context(), testkit.Dictionary(t, 6, 25, 1), testkit.Noise(6, 1, 10, 2))
	if err == nil || !strings.Contains(err.Error(), "the limit is 24") {
		t.Errorf("got %v", err)
	}
}
