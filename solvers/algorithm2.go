package solvers

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"gvcsr/internal/learn"
	"gvcsr/sparse"
)

// LearnDense is Algorithm 2 as printed, with the limits of [ADMM.SolveDense]. It is Learn with
// AsPrinted, less what the page does not have: it replaces no idle atom, and it ignores
// WarmStart, Refit and any end but Iterations.
func (l Learner) LearnDense(ctx context.Context, start *sparse.Dictionary, s *sparse.Signals) (*sparse.Dictionary, error) {
	l, err := l.prepare(start, s)
	if err != nil {
		return nil, err
	}
	random := learn.NewTraining(start, s, l.Seed).Rand
	x := newDense(l.ADMM, start, s) // line 2
	x.initialise(nil)               // line 3
	for range l.Iterations {        // line 4, whose test the paper does not give
		converged := false
		for j := 0; !converged && j < l.ADMM.MaxIterations; j++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			converged = x.iterate() // lines 6 to 13, which are those of Algorithm 1
		}
		x.updateD(learn.Shuffled(random, start.M())) // line 15
		nonzeros := toCodes(x.A).Value
		x.initialise(nil)                 // lines 16 and 17
		x.mu = l.restartPenalty(nonzeros) // line 18
	}
	return sparse.NewDictionary(start.N(), mat.DenseCopyOf(x.D.T()).RawMatrix().Data)
}

// updateD solves (25) "via performing SVD on the residuals", as K-SVD does: each atom in turn,
// with its coefficients, becomes the best rank-one fit to what the others leave of its signals.
func (x *dense) updateD(order []int32) {
	for _, atom := range order {
		j := int(atom)
		row := mat.Row(nil, j, x.A)
		x.A.SetRow(j, make([]float64, len(row)))
		e := sub(x.S, mul(x.D, x.A))
		e.Apply(func(_, k int, v float64) float64 {
			if row[k] == 0 { // the signal does not use this atom
				return 0
			}
			return v
		}, e)
		if norm(e) == 0 {
			continue
		}
		u, _, _ := svd(e, mat.SVDThin)
		d := scale(1, u.ColView(0))
		if mul(d.T(), e, mat.NewVecDense(len(row), row)).At(0, 0) < 0 { // the SVD's sign is arbitrary
			d = scale(-1, d)
		}
		x.D.SetCol(j, mat.Col(nil, 0, d))
		x.A.SetRow(j, mat.Row(nil, 0, mul(d.T(), e)))
	}
}

// restartPenalty is (26): μ = κα / min|A_nz|, held to the range of penalties that ADMM takes.
func (l Learner) restartPenalty(nonzeros []float64) float64 {
	smallest := math.Inf(1)
	for _, v := range nonzeros {
		smallest = min(smallest, math.Abs(v))
	}
	return min(max(l.Kappa*l.ADMM.Alpha/smallest, minPenalty), l.ADMM.MuMax)
}
