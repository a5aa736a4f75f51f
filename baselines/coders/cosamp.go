package coders

import (
	"cmp"
	"context"

	"gvcsr/internal/param"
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
	// Refit leaves the iterates as they are, but returns the best least-squares fit
	// on the support of one. Coherent atoms get large coefficients that cancel, so
	// that those which pruning leaves fit badly without it.
	Refit bool
	// Error, if above 0, lets each signal have its own sparsity, as OMPE does: the first of
	// 0, 1, …, 6, 8, 10, 13, 17, 22, …, Sparsity that leaves ‖r‖² ≤ Error, or else the best.
	Error float64
}

// Declare ties the fields to the parameters that specs and flags set.
func (c *CoSaMP) Declare(p *param.Set) {
	p.Sparsity(&c.Sparsity)
	p.Switch(&c.Refit, "refit",
		"The result is fitted again by least squares, which helps if atoms are alike. This is not in the "+
			"published algorithm.")
	declareErrorLimit(p, &c.Error)
}

// Validate reports a parameter that is out of range.
func (c CoSaMP) Validate() error { return param.Check(c.Declare) }

// Code implements sparse.Coder.
func (c CoSaMP) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return codeAlone(ctx, c, d, s)
}

func (c CoSaMP) check(d *sparse.Dictionary) error {
	return cmp.Or(c.Validate(), checkRoom(c.Sparsity, 3, d))
}

func (c CoSaMP) pass(number int, _ *sparse.Codes) solver {
	algorithm := cosamp
	if c.Refit {
		algorithm = refittedCoSaMP
	}
	return onePass(number, func(w *workspace) ([]int32, []float64) {
		return w.pruner().solve(algorithm, c.Sparsity, c.Error)
	})
}

func (r *pruner) cosamp(sparsity int, refit bool) {
	r.earlier[1].set(&r.current)
	for round, last := 0, 0; round < maxRounds && round-last <= cosampPatience && !r.exact(); round++ {
		r.earlier[round%2].set(&r.current)
		r.widenAndPrune(2*sparsity, sparsity)
		candidate := &r.current
		if candidate.equal(&r.earlier[0]) || candidate.equal(&r.earlier[1]) {
			return // a round depends on the iterate alone, so only known ones would follow
		}
		if refit {
			candidate = r.refit(&r.refitted)
		}
		if r.improved(candidate) {
			last = round
		}
	}
}
