// Package learners has the dictionary learners that GVCSR is compared with.
//
// All are sparse.Learners. Given the same start, signals and seed, each returns
// the same bits for any number of jobs and on any CPU. Between rounds, all
// replace idle atoms alike: those with fewer than four users, or within a
// correlation of 0.99 of a more used atom, give way to the worst-fitted signals.
//
// Each learner has a file of its name; ksvd.go is the one to read first.
package learners

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gvcsr/baselines/coders"
	"gvcsr/internal/learn"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// The default numbers of passes, for learners that update after each pass and after each batch.
const (
	batchIterations  = 60
	onlineIterations = 20
)

func declareSparsity(p *param.Set, field *int) {
	p.Count(field, "sparsity", param.Between(1, sparse.MaxAtoms),
		"The number of atoms with which each training patch is coded.")
}

func declareBatch(p *param.Set, field *int) {
	p.Count(field, "batch", param.Between(1, math.MaxInt32),
		"The number of patches between two updates of the dictionary.")
}

func declareOptionalBatch(p *param.Set, field *int) {
	p.Count(field, "batch", param.Between(0, math.MaxInt32),
		"The number of shuffled patches between two updates of the dictionary. "+
			"With 0 it is updated once in each pass, as published.")
}

// setup is the settings with which every learner here begins.
type setup struct {
	coder     sparse.Coder // if nil, OMP with the sparsity
	sparsity  int
	seed      uint64
	tolerance float64
	warmup    int
}

// begin checks the input, and returns the training at its start with the coder to use.
func (c setup) begin(
	invalid error, start *sparse.Dictionary, s *sparse.Signals,
) (*learn.Training, sparse.Coder, error) {
	if c.coder == nil {
		c.coder = coders.OMPL{Sparsity: c.sparsity}
	} else {
		c.sparsity = 0
	}
	if err := cmp.Or(invalid, learn.Check(start, s, c.sparsity)); err != nil {
		return nil, nil, err
	}
	t := learn.NewTraining(start, s, c.seed)
	t.Tolerance, t.Warmup = c.tolerance, c.warmup
	return t, c.coder, nil
}

// updateByMoments is a round of MOD, SGK or Sparse SGK: it codes each batch,
// lets update improve a copy of the atoms, and normalises them.
func updateByMoments(
	ctx context.Context, t *learn.Training, coder sparse.Coder, size int,
	update func(mo *learn.Moments, atoms []float64) error,
) error {
	return t.Batches(size, func(batch *sparse.Signals, which []int32) error {
		codes, err := t.Code(ctx, coder, batch)
		if err != nil {
			return err
		}
		if err := t.Record(ctx, codes, which); err != nil {
			return err
		}
		mo, atoms := learn.NewMoments(t.N, t.M), slices.Clone(t.Atoms)
		if err := mo.Add(ctx, batch, codes); err != nil {
			return err
		}
		if err := update(mo, atoms); err != nil {
			return err
		}
		t.Adopt(atoms)
		return nil
	})
}
