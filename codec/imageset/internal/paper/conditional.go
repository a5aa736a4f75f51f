package paper

import (
	"context"
	"math"

	"gvcsr/solvers"
	"gvcsr/sparse"
)

// The settings of Conditional, chosen on the development sets. They are no part of the format.
const (
	conditionalAlpha = 0.45  // in squared steps
	growBelow        = 0.016 // at α = 100, and in proportion to the fourth root of α
	stalledAfter     = 300   // iterations
)

// Conditional is Algorithm 1 under another reading of (24): μ grows only once A has nearly stopped moving.
func Conditional(d *sparse.Dictionary, step float64) sparse.Coder {
	if d.M() < n {
		return Algorithm1(d, step) // over the orthonormal DCT, there is no better support to wait for
	}
	admm := solvers.NewADMM(conditionalAlpha*step*step, codeBetaK)
	admm.GrowBelow = growBelow * math.Sqrt(math.Sqrt(admm.Alpha/100))
	admm.MaxIterations = stalledAfter
	return patient{admm}
}

// patient starts again with a higher threshold if μ stalls, since A then cycles among codes that are several dB worse.
type patient struct{ admm solvers.ADMM }

func (p patient) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	const attempts, rise = 4, 1.5
	for range attempts {
		solution, err := p.admm.Solve(ctx, d, s, solvers.SolveOptions{})
		if err != nil {
			return nil, err
		}
		if solution.Iterations < p.admm.MaxIterations {
			return solution.Codes, nil
		}
		p.admm.GrowBelow *= rise
	}
	p.admm.GrowBelow = 0
	return p.admm.Code(ctx, d, s)
}
