package coders

import (
	"context"

	"gvcsr/internal/coding/gram"
	"gvcsr/sparse"
)

// cosampPatience is how many rounds without a better code count as stagnation.
// The error does not fall steadily, because no refit follows the pruning.
const cosampPatience = 5

// CoSaMP is compressive sampling matching pursuit (Needell and Tropp 2009).
// It returns its best iterate.
type CoSaMP struct {
	// Sparsity is the number of atoms: at least 1, and below a third of N.
	Sparsity int
}

// Validate reports a parameter that is out of range.
func (c CoSaMP) Validate() error { return checkSparsity(c.Sparsity) }

// Code implements sparse.Coder.
func (c CoSaMP) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return gram.Run(ctx, checkRoom(c.Sparsity, 3, d), d, s, func(f *gram.Dictionary) gram.Solver {
		r := newPruner(f)
		return func(p *gram.Patch) ([]int32, []float64) {
			r.start(p)
			for round, last := 0, 0; round < maxRounds && round-last <= cosampPatience && !r.exact(p); round++ {
				r.widenAndPrune(p, 2*c.Sparsity, c.Sparsity)
				if r.improved(p) {
					last = round
				}
			}
			return r.best.index, r.best.value
		}
	})
}
