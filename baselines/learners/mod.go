package learners

import (
	"context"

	"gvcsr/internal/learn"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// MOD is the method of optimal directions (Engan, Aase and Husøy, 1999).
// After coding, it sets D = SAᵀ(AAᵀ)⁻¹ and normalises the atoms.
type MOD struct {
	Sparsity   int          // atoms per signal in OMP, from 1 to min(N, M)
	Coder      sparse.Coder // if not nil, it takes OMP's place and Sparsity is unused
	Iterations int          // passes over the signals, 1 or more
	Seed       uint64       // draws the warm-up's parts and the batches; MOD itself draws nothing

	Tolerance float64 // from 0 (off) to 1: ends the training early, as for KSVD
	Warmup    int     // 0 or more: rounds on parts of the signals, as for KSVD
	Batch     int     // if above 0, signals between updates, as for KSVD
}

// NewMOD returns MOD with the default number of iterations.
func NewMOD(sparsity int) MOD { return MOD{Sparsity: sparsity, Iterations: batchIterations} }

// Declare ties the fields to the parameters that specs and flags set.
func (l *MOD) Declare(p *param.Set) {
	if l.Coder == nil {
		declareSparsity(p, &l.Sparsity)
	}
	p.Training(&l.Iterations, &l.Seed)
	p.Tolerance(&l.Tolerance)
	p.Warmup(&l.Warmup)
	declareOptionalBatch(p, &l.Batch)
}

// UseCoder sets Coder. The table of methods knows by it that any coder can serve this learner.
func (l *MOD) UseCoder(c sparse.Coder) { l.Coder = c }

// Validate reports a parameter that is out of range.
func (l MOD) Validate() error { return param.Check(l.Declare) }

// Learn implements sparse.Learner.
func (l MOD) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (*sparse.Dictionary, error) {
	common := setup{coder: l.Coder, sparsity: l.Sparsity, seed: l.Seed, tolerance: l.Tolerance, warmup: l.Warmup}
	t, coder, err := common.begin(l.Validate(), start, s)
	if err != nil {
		return nil, err
	}
	return t.Run(ctx, l.Iterations, observe, func() error {
		return updateByMoments(ctx, t, coder, l.Batch, func(mo *learn.Moments, atoms []float64) error {
			return mo.Solve(ctx, atoms)
		})
	})
}
