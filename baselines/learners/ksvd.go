package learners

import (
	"context"

	"gvcsr/internal/learn"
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
}

// NewKSVD returns approximate K-SVD with the default number of iterations.
func NewKSVD(sparsity int) KSVD { return KSVD{Sparsity: sparsity, Iterations: batchIterations} }

func (l KSVD) schedule() schedule {
	return schedule{l.Coder, l.Sparsity, l.Iterations, l.Seed, l.Tolerance, l.Batch}
}

// Validate reports a setting that is out of range.
func (l KSVD) Validate() error { return l.schedule().validate() }

// Learn implements sparse.Learner.
func (l KSVD) Learn(ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round)) (*sparse.Dictionary, error) {
	t, coder, err := l.schedule().begin(l.Validate(), start, s)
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
