package learners

import (
	"context"

	"gvcsr/internal/num"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// RLS is the recursive least squares dictionary learning algorithm, RLS-DLA
// (Skretting and Engan, 2010). After each update, D is the least-squares fit to all
// signals so far, each discounted by λ for every later one. By default it updates
// after each batch; Recursive gives the published form.
type RLS struct {
	Sparsity   int    // atoms per signal in OMP, from 1 to min(N, M)
	Iterations int    // passes over the signals, 1 or more
	Batch      int    // signals between updates, 1 or more; an update costs M³/6 + M²N
	Seed       uint64 // orders the signals in each pass

	// Memory, above 0, is how many times an atom is used within the memory at the
	// start: 1/(1 − λ₀) = Memory·M/Sparsity. From there λ rises to 1 by the cubic
	// schedule, over the first nine tenths of the training.
	Memory float64

	// Recursive updates D and (AAᵀ)⁻¹ after every signal by rank-one steps, as
	// published, and ignores Batch. It equals Batch = 1, at a cost of M² a signal for M³.
	Recursive bool

	// Tolerance, from 0 (off) to 1, ends the training early as for KSVD, wherever λ then stands.
	Tolerance float64
	// Warmup, 0 or more, is the number of rounds on parts of the signals, as for KSVD.
	Warmup int
}

// NewRLS returns RLS with its defaults.
func NewRLS(sparsity int) RLS {
	return RLS{Sparsity: sparsity, Iterations: onlineIterations, Batch: 1024, Memory: 20}
}

// Declare ties the fields to the parameters that specs and flags set.
func (l *RLS) Declare(p *param.Set) {
	declareSparsity(p, &l.Sparsity)
	declareBatch(p, &l.Batch)
	p.Number(&l.Memory, "memory", param.Above(0),
		"How long the learner remembers old patches. At first its memory spans about this many uses of each "+
			"atom. The memory grows as training goes on.")
	p.Training(&l.Iterations, &l.Seed)
	p.Switch(&l.Recursive, "recursive",
		"The dictionary is updated after every patch, as published, and batch is not used.")
	p.Tolerance(&l.Tolerance)
	p.Warmup(&l.Warmup)
}

// Validate reports a parameter that is out of range.
func (l RLS) Validate() error { return param.Check(l.Declare) }

// Learn implements sparse.Learner.
func (l RLS) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (*sparse.Dictionary, error) {
	common := setup{sparsity: l.Sparsity, seed: l.Seed, tolerance: l.Tolerance, warmup: l.Warmup}
	t, coder, err := common.begin(l.Validate(), start, s)
	if err != nil {
		return nil, err
	}
	lambda := &forgetting{
		loss:    min(0.5, float64(l.Sparsity)/(l.Memory*float64(t.M))),
		horizon: float64(0.9*float64(l.Iterations)*float64(s.K)) + float64(0.9*t.WarmupSignals()),
	}
	if l.Recursive {
		r := newRecursion(t, l.Sparsity)
		return t.Run(ctx, l.Iterations, observe, func() error { return r.pass(ctx, lambda) })
	}
	st := t.NewStream(l.Batch)
	return t.Run(ctx, l.Iterations, observe, func() error {
		return st.Pass(ctx, coder, func(batch *sparse.Signals, codes *sparse.Codes) error {
			st.Moments.Forget(num.Pow(lambda.next(batch.K), float64(batch.K)))
			if err := st.Moments.Add(ctx, batch, codes); err != nil {
				return err
			}
			if err := st.Moments.Solve(ctx, st.Raw); err != nil {
				return err
			}
			st.Moments.Rescale(t.Adopt(st.Raw))
			copy(st.Raw, t.Atoms)
			return nil
		})
	})
}

// forgetting is the cubic schedule λᵢ = 1 − (1 − λ₀)(1 − i/T)³, which stays at 1 from i = T on.
type forgetting struct {
	loss          float64 // 1 − λ₀
	seen, horizon float64 // i and T
}

// next returns λ for the coming signals, and counts them as seen.
func (f *forgetting) next(signals int) float64 {
	left := max(0, 1-f.seen/f.horizon)
	f.seen += float64(signals)
	return 1 - float64(f.loss*left*left*left)
}
