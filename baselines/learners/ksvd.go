package learners

import (
	"context"

	"gvcsr/internal/learn"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// KSVD is K-SVD (Aharon, Elad and Bruckstein, 2006). After coding, it replaces
// each atom and its coefficients by the best rank-one fit to the residual of
// the signals that use it.
type KSVD struct {
	Sparsity   int          // atoms per signal in OMP, from 1 to min(N, M)
	Coder      sparse.Coder // if not nil, it takes OMP's place and Sparsity is unused
	Iterations int          // passes over the signals, 1 or more
	Seed       uint64       // orders the atoms in each pass

	// Exact finds the leading singular pair. Otherwise one step of the power method
	// stands for it: approximate K-SVD (Rubinstein, Zibulevsky and Elad, 2008).
	Exact bool

	// Tolerance, from 0 (off) to 1, ends the training before Iterations once ten
	// passes have lowered neither the error nor the number of nonzeros by this share.
	Tolerance float64

	// Batch, if above 0, updates the atoms after every so many shuffled signals, from those
	// alone. That is not the published method, but it leaves the local minimum in which
	// whole passes stall. About eight signals for each atom serve well.
	Batch int

	// Warmup, 0 or more, is the number of rounds that come before the Iterations, each on a
	// new random part of the signals. They bring the atoms as far as many whole passes would.
	Warmup int
}

// NewKSVD returns approximate K-SVD with the default number of iterations.
func NewKSVD(sparsity int) KSVD { return KSVD{Sparsity: sparsity, Iterations: batchIterations} }

// Declare ties the fields to the parameters that specs and flags set.
func (l *KSVD) Declare(p *param.Set) {
	if l.Coder == nil {
		declareSparsity(p, &l.Sparsity)
	}
	p.Switch(&l.Exact, "exact",
		"Each atom is updated by the exact leading singular vector, and not by one step of the power "+
			"method.")
	p.Training(&l.Iterations, &l.Seed)
	p.Tolerance(&l.Tolerance)
	p.Warmup(&l.Warmup)
	declareOptionalBatch(p, &l.Batch)
}

// UseCoder sets Coder. The table of methods knows by it that any coder can serve this learner.
func (l *KSVD) UseCoder(c sparse.Coder) { l.Coder = c }

// Validate reports a parameter that is out of range.
func (l KSVD) Validate() error { return param.Check(l.Declare) }

// Learn implements sparse.Learner.
func (l KSVD) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (*sparse.Dictionary, error) {
	common := setup{coder: l.Coder, sparsity: l.Sparsity, seed: l.Seed, tolerance: l.Tolerance, warmup: l.Warmup}
	t, coder, err := common.begin(l.Validate(), start, s)
	if err != nil {
		return nil, err
	}
	fit := learn.OneStep
	if l.Exact {
		fit = learn.Converged
	}
	return t.Run(ctx, l.Iterations, observe, func() error {
		return t.Batches(l.Batch, func(batch *sparse.Signals, which []int32) error {
			codes, err := t.Code(ctx, coder, batch)
			if err != nil {
				return err
			}
			return t.RefitAtoms(ctx, codes, which, fit)
		})
	})
}
