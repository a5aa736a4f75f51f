package learners

import (
	"context"
	"math"
	"slices"

	"gvcsr/internal/kernel"
	"gvcsr/internal/learn"
	"gvcsr/internal/num"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// ODL is online dictionary learning (Mairal, Bach, Ponce and Sapiro, 2010), with
// OMP as its coder. After each batch it discounts P = AAᵀ and Q = SAᵀ, adds the
// batch to them, and takes one cycle of block-coordinate descent in the unit ball.
type ODL struct {
	Sparsity   int     // atoms per signal in OMP, from 1 to min(N, M)
	Iterations int     // passes over the signals, 1 or more
	Batch      int     // signals between updates, 1 or more
	Forgetting float64 // ρ, from 0 (none) to 1000: batch t discounts the past by (1 − 1/t)^ρ
	Seed       uint64  // orders the signals in each pass
	Tolerance  float64 // from 0 (off) to 1: ends the training early, as for KSVD
	Warmup     int     // 0 or more: rounds on parts of the signals, as for KSVD
}

// NewODL returns ODL with its defaults.
func NewODL(sparsity int) ODL {
	return ODL{Sparsity: sparsity, Iterations: onlineIterations, Batch: 1024, Forgetting: 50}
}

// Declare ties the fields to the parameters that specs and flags set.
func (l *ODL) Declare(p *param.Set) {
	declareSparsity(p, &l.Sparsity)
	declareBatch(p, &l.Batch)
	p.Number(&l.Forgetting, "forgetting", param.Between(0, 1000),
		"How fast old batches are forgotten. At batch t, their weight is multiplied by (1 − 1/t)^forgetting.")
	p.Training(&l.Iterations, &l.Seed)
	p.Tolerance(&l.Tolerance)
	p.Warmup(&l.Warmup)
}

// Validate reports a parameter that is out of range.
func (l ODL) Validate() error { return param.Check(l.Declare) }

// Learn implements sparse.Learner.
func (l ODL) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (*sparse.Dictionary, error) {
	common := setup{sparsity: l.Sparsity, seed: l.Seed, tolerance: l.Tolerance, warmup: l.Warmup}
	t, coder, err := common.begin(l.Validate(), start, s)
	if err != nil {
		return nil, err
	}
	st, order := t.NewStream(l.Batch), learn.Sequence(t.M)
	norms, batches := slices.Repeat([]float64{1}, t.M), 0.0
	return t.Run(ctx, l.Iterations, observe, func() error {
		for _, j := range t.Renewed {
			norms[j] = 1
		}
		return st.Pass(ctx, coder, func(batch *sparse.Signals, codes *sparse.Codes) error {
			for e, j := range codes.Index { // OMP saw normalised atoms
				codes.Value[e] /= norms[j]
			}
			batches++
			if batches > 1 {
				st.Moments.Forget(num.Pow(1-1/batches, l.Forgetting))
			}
			if err := st.Moments.Add(ctx, batch, codes); err != nil {
				return err
			}
			err := st.Moments.Descend(ctx, st.Raw, order, intoUnitBall)
			norms = t.Adopt(st.Raw)
			return err
		})
	})
}

func intoUnitBall(atom, best []float64) error {
	clear(atom)
	kernel.Axpy(1/max(1, math.Sqrt(kernel.Dot(best, best))), best, atom)
	return nil
}
