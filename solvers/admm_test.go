package solvers

import (
	"testing"

	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

func mustCode(t *testing.T, c sparse.Coder, d *sparse.Dictionary, s *sparse.Signals) *sparse.Codes {
	t.Helper()
	codes, err := c.Code(t.Context(), d, s)
	if err == nil {
		err = codes.Check(d.M(), s.K)
	}
	if err != nil {
		t.Fatal(err)
	}
	return codes
}

func TestHugeAlphaConvergesToZero(t *testing.T) {
	got, err := NewADMM(1e12, 0.01).Solve(t.Context(), testkit.Dictionary(t, 16, 40, 1), testkit.Noise(16, 5, 10, 2), SolveOptions{})
	if err != nil || !got.Converged || got.Codes.Nonzeros() != 0 {
		t.Errorf("got %+v, %v", got, err)
	}
}
