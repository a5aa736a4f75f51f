package learners

import (
	"context"
	"fmt"

	"gvcsr/baselines/coders"
	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/learn"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// SparseSGK is SGK with atoms that are themselves sparse in a fixed base Φ:
// D = ΦB (Sahoo and Makur, 2016). It is reconstructed from SGK and from Sparse
// K-SVD (Rubinstein, Zibulevsky and Elad, 2010), not from its own paper.
type SparseSGK struct {
	Sparsity     int    // atoms per signal in OMP, from 1 to min(N, M)
	AtomSparsity int    // base atoms per atom, from 1 to the smaller side of Φ
	Iterations   int    // passes over the signals, 1 or more
	Seed         uint64 // orders the atoms in each pass

	// Base is Φ. If nil, it is the overcomplete DCT, with 5/4 as many frequencies
	// as samples: separable if N is a square (64×100 for 8×8), else one-dimensional.
	Base *sparse.Dictionary

	Tolerance float64 // from 0 (off) to 1: ends the training early, as for KSVD
	Warmup    int     // 0 or more: rounds on parts of the signals, as for KSVD
	Batch     int     // if above 0, signals between updates, as for KSVD
}

// NewSparseSGK returns Sparse SGK with its defaults for 8×8 patches.
func NewSparseSGK(sparsity int) SparseSGK {
	return SparseSGK{Sparsity: sparsity, AtomSparsity: 16, Iterations: batchIterations}
}

// Declare ties the fields to the parameters that specs and flags set.
func (l *SparseSGK) Declare(p *param.Set) {
	declareSparsity(p, &l.Sparsity)
	p.Count(&l.AtomSparsity, "atom_sparsity", param.Between(1, sparse.MaxAtoms),
		"Each learned atom combines this many atoms of an overcomplete DCT.")
	p.Training(&l.Iterations, &l.Seed)
	p.Tolerance(&l.Tolerance)
	p.Warmup(&l.Warmup)
	declareOptionalBatch(p, &l.Batch)
}

// Validate reports a parameter that is out of range.
func (l SparseSGK) Validate() error { return param.Check(l.Declare) }

// Learn implements sparse.Learner.
func (l SparseSGK) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (*sparse.Dictionary, error) {
	common := setup{sparsity: l.Sparsity, seed: l.Seed, tolerance: l.Tolerance, warmup: l.Warmup}
	t, coder, err := common.begin(l.Validate(), start, s)
	if err != nil {
		return nil, err
	}
	if l.Base == nil {
		l.Base, err = overcompleteDCT(t.N)
		if err != nil {
			return nil, err
		}
	}
	if l.Base.N() != t.N {
		return nil, fmt.Errorf("the base has %d rows but the signals have %d", l.Base.N(), t.N)
	}
	if limit := min(t.N, l.Base.M()); l.AtomSparsity > limit {
		return nil, fmt.Errorf("atom sparsity %d is above %d, the number of rows or columns of the base dictionary, "+
			"whichever is smaller", l.AtomSparsity, limit)
	}
	ctx = gram.WithCache(ctx, gram.NewCache(l.Base)) // each atom is coded by a call of its own
	t.Renewed = learn.Sequence(t.M)                  // no atom is sparse in the base yet
	nearest := make([]float64, t.N)
	return t.Run(ctx, l.Iterations, observe, func() error {
		for _, j := range t.Renewed {
			atom := t.Atom(int(j))
			if err := l.project(ctx, nearest, atom); err != nil {
				return err
			}
			learn.SetUnit(atom, nearest)
		}
		return updateByMoments(ctx, t, coder, l.Batch, func(mo *learn.Moments, atoms []float64) error {
			// The error grows with ‖best − d‖², so the sparse d nearest to best is wanted.
			return mo.Descend(ctx, atoms, learn.Shuffled(t.Rand, t.M), func(atom, best []float64) error {
				return l.project(ctx, atom, best)
			})
		})
	})
}

// project sets dst to Φb, where b is the code of z by ORMP, which fits closer than OMP in so coherent a base.
func (l SparseSGK) project(ctx context.Context, dst, z []float64) error {
	codes, err := coders.ORMP{Sparsity: l.AtomSparsity}.Code(ctx, l.Base, &sparse.Signals{N: len(z), K: 1, Data: z})
	if err != nil {
		return err
	}
	clear(dst)
	for i, j := range codes.Index {
		kernel.Axpy(codes.Value[i], l.Base.Atom(int(j)), dst)
	}
	return nil
}
