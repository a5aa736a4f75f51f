package coders

import (
	"cmp"
	"context"

	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// SPA is Subspace Pursuit (Dai and Milenkovic 2009), which is our reading of the
// paper's "SPA". It stops at the first round that fails to lower the error, and
// returns the round before.
type SPA struct {
	// Sparsity is the number of atoms: at least 1, and below half of N.
	Sparsity int
	// Error, if above 0, lets each signal have its own sparsity, as for CoSaMP.
	Error float64
}

// Declare ties the fields to the parameters that specs and flags set.
func (c *SPA) Declare(p *param.Set) {
	p.Sparsity(&c.Sparsity)
	declareErrorLimit(p, &c.Error)
}

// Validate reports a parameter that is out of range.
func (c SPA) Validate() error { return param.Check(c.Declare) }

// Code implements sparse.Coder.
func (c SPA) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return codeAlone(ctx, c, d, s)
}

func (c SPA) check(d *sparse.Dictionary) error {
	return cmp.Or(c.Validate(), checkRoom(c.Sparsity, 2, d))
}

func (c SPA) pass(number int, _ *sparse.Codes) solver {
	return onePass(number, func(w *workspace) ([]int32, []float64) {
		return w.pruner().solve(subspacePursuit, c.Sparsity, c.Error)
	})
}

func (r *pruner) subspacePursuit(sparsity int) {
	for round := 0; round < maxRounds && !r.exact(); round++ {
		r.widenAndPrune(sparsity, sparsity)
		if !r.improved(r.refit(&r.current)) {
			return
		}
	}
}
