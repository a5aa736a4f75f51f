package coders

import (
	"context"

	"gvcsr/internal/coding/gram"
	"gvcsr/sparse"
)

// SPA is Subspace Pursuit (Dai and Milenkovic 2009), which is our reading of the
// paper's "SPA". It stops at the first round that fails to lower the error, and
// returns the round before.
type SPA struct {
	// Sparsity is the number of atoms: at least 1, and below half of N.
	Sparsity int
}

// Validate reports a parameter that is out of range.
func (c SPA) Validate() error { return checkSparsity(c.Sparsity) }

// Code implements sparse.Coder.
func (c SPA) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return gram.Run(ctx, checkRoom(c.Sparsity, 2, d), d, s, func(f *gram.Dictionary) gram.Solver {
		r := newPruner(f)
		return func(p *gram.Patch) ([]int32, []float64) {
			r.start(p)
			for round := 0; round < maxRounds && !r.exact(p); round++ {
				r.widenAndPrune(p, c.Sparsity, c.Sparsity)
				it := &r.current
				r.fit.Set(it.index)
				it.index, it.value = append(it.index[:0], r.fit.Index...), r.fit.Coefficients(it.value, p.Correlation)
				if !r.improved(p) {
					break
				}
			}
			return r.best.index, r.best.value
		}
	})
}
