package learners

import (
	"context"

	"gvcsr/internal/learn"
	"gvcsr/sparse"
)

// MOD is the method of optimal directions (Engan, Aase and Husøy, 1999).
// After coding, it sets D = SAᵀ(AAᵀ)⁻¹ and normalises the atoms.
type MOD struct {
	Sparsity   int          // atoms per signal in OMP, from 1 to min(N, M)
	Coder      sparse.Coder // if not nil, it takes OMP's place and Sparsity is unused
	Iterations int          // passes over the signals, 1 or more
	Seed       uint64       // has no effect: MOD draws nothing at random

	Tolerance float64 // from 0 (off) to 1: ends the training early, as for KSVD
	Batch     int     // if above 0, signals between updates, as for KSVD
}

// NewMOD returns MOD with the default number of iterations.
func NewMOD(sparsity int) MOD { return MOD{Sparsity: sparsity, Iterations: batchIterations} }

func (l MOD) schedule() schedule {
	return schedule{l.Coder, l.Sparsity, l.Iterations, l.Seed, l.Tolerance, l.Batch}
}

// Validate reports a setting that is out of range.
func (l MOD) Validate() error { return l.schedule().validate() }

// Learn implements sparse.Learner.
func (l MOD) Learn(ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round)) (*sparse.Dictionary, error) {
	t, coder, err := l.schedule().begin(l.Validate(), start, s)
	if err != nil {
		return nil, err
	}
	return t.Run(ctx, l.Iterations, observe, func() error {
		return updateByMoments(ctx, t, coder, l.Batch, func(mo *learn.Moments, atoms []float64) error {
			return mo.Solve(ctx, atoms)
		})
	})
}
