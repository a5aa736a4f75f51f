package learners

import (
	"context"

	"gvcsr/internal/learn"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// SGK is the sequential generalisation of K-means (Sahoo and Makur, 2013).
// After coding, it sets each atom in turn to Eg/(gᵀg), and leaves the coefficients alone.
type SGK struct {
	Sparsity   int    // atoms per signal in OMP, from 1 to min(N, M)
	Iterations int    // passes over the signals, 1 or more
	Seed       uint64 // orders the atoms in each pass

	Tolerance float64 // from 0 (off) to 1: ends the training early, as for KSVD
	Warmup    int     // 0 or more: rounds on parts of the signals, as for KSVD
	Batch     int     // if above 0, signals between updates, as for KSVD
}

// NewSGK returns SGK with the default number of iterations.
func NewSGK(sparsity int) SGK { return SGK{Sparsity: sparsity, Iterations: batchIterations} }

// Declare ties the fields to the parameters that specs and flags set.
func (l *SGK) Declare(p *param.Set) {
	declareSparsity(p, &l.Sparsity)
	p.Training(&l.Iterations, &l.Seed)
	p.Tolerance(&l.Tolerance)
	p.Warmup(&l.Warmup)
	declareOptionalBatch(p, &l.Batch)
}

// Validate reports a parameter that is out of range.
func (l SGK) Validate() error { return param.Check(l.Declare) }

// Learn implements sparse.Learner.
func (l SGK) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (*sparse.Dictionary, error) {
	common := setup{sparsity: l.Sparsity, seed: l.Seed, tolerance: l.Tolerance, warmup: l.Warmup}
	t, coder, err := common.begin(l.Validate(), start, s)
	if err != nil {
		return nil, err
	}
	return t.Run(ctx, l.Iterations, observe, func() error {
		return updateByMoments(ctx, t, coder, l.Batch, func(mo *learn.Moments, atoms []float64) error {
			return mo.Descend(ctx, atoms, learn.Shuffled(t.Rand, t.M), func(atom, best []float64) error {
				copy(atom, best)
				return nil
			})
		})
	})
}
