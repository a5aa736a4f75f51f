package solvers

import (
	"cmp"
	"context"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/learn"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// Learner is GVCSR dictionary learning, which minimises (9). Each round runs
// Algorithm 1 to convergence, then refits each atom by an SVD of the residual (25).
//
// Algorithm 2 as printed restarts each round from the dense D†S, with a penalty
// (26) so large that the threshold removes almost nothing, and diverges. So by
// default a round restarts from the sparse codes of the last, with the first
// penalty μ₀, and a signal keeps its old code if the new one is no better.
//
// Start from NewLearner.
type Learner struct {
	// ADMM is the coding stage, and holds α and βK.
	ADMM ADMM
	// Iterations is the number of rounds, at least 1.
	Iterations int
	// Seed orders the atoms in each update.
	Seed uint64
	// Tolerance, from 0 (off) to 1, ends the training early once ten rounds have
	// lowered neither the objective nor the number of nonzeros by this share.
	Tolerance float64
	// Warmup, 0 or more, is the number of rounds on small random parts of the signals, before the Iterations.
	Warmup int

	// AsPrinted restarts by lines 16 to 18 of Algorithm 2.
	AsPrinted bool
	// Kappa is κ in (26), at least 1. The paper's is 4. Only AsPrinted uses it.
	Kappa float64
}

// NewLearner returns the learner with the paper's constants and the restart that converges.
func NewLearner(alpha, betaK float64) Learner {
	return Learner{ADMM: NewADMM(alpha, betaK), Iterations: 20, Kappa: 4}
}

// Declare ties the fields to the parameters that specs and flags set.
func (l *Learner) Declare(p *param.Set) {
	l.ADMM.Declare(p)
	p.Switch(&l.AsPrinted, "as_printed",
		"Each round restarts from the dense codes D†S with the penalty (26), as the paper prints it. That "+
			"diverges.")
	p.Number(&l.Kappa, "kappa", param.AtLeast(1), "κ in equation (26), which only as_printed uses.")
	p.Training(&l.Iterations, &l.Seed)
	p.Tolerance(&l.Tolerance)
	p.Warmup(&l.Warmup)
}

// Validate reports a parameter that is out of range.
func (l Learner) Validate() error { return cmp.Or(l.ADMM.Validate(), param.Check(l.Declare)) }

// Learn implements sparse.Learner. The objective of a round is (9) after its coding stage.
func (l Learner) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (*sparse.Dictionary, error) {
	l, err := l.prepare(start, s)
	if err != nil {
		return nil, err
	}
	t := learn.NewTraining(start, s, l.Seed)
	t.Tolerance, t.Warmup = l.Tolerance, l.Warmup
	var last *sparse.Codes
	return t.Run(ctx, l.Iterations, observe, func() error {
		codes, err := t.Code(ctx, l.stage(last, t.Renewed), t.Signals)
		if err != nil {
			return err
		}
		if !t.WarmingUp() { // the codes of a part say nothing of the next
			last = codes
		}
		squares := kernel.Dot(codes.Value, codes.Value)
		penalties := newTerms(0, codes.Nonzeros(), squares, rowMean(codes), codes.K(), l.ADMM.Alpha, l.ADMM.BetaK)
		t.Penalise(penalties.Objective)
		return t.RefitAtoms(ctx, codes, nil, learn.Converged) // (25)
	})
}

// prepare checks the arguments of a run, and returns the learner with β given as BetaK.
func (l Learner) prepare(start *sparse.Dictionary, s *sparse.Signals) (Learner, error) {
	if err := cmp.Or(l.Validate(), learn.Check(start, s, 0)); err != nil {
		return l, err
	}
	l.ADMM.BetaK, l.ADMM.Beta = l.ADMM.BetaK+float64(l.ADMM.Beta*float64(s.K)), 0
	return l, nil
}

// stage returns the coder of a round, given the codes that the last one left.
func (l Learner) stage(last *sparse.Codes, renewed []int32) sparse.Coder {
	a := l.ADMM
	switch {
	case last == nil:
		return a
	case l.AsPrinted:
		a.Mu0, a.WarmStart = l.restartPenalty(last.Value), false // (26)
		return a
	}
	return restart{a, without(last, renewed)} // a replaced atom's coefficients mean nothing
}

// without returns the codes less their entries for the given atoms.
func without(codes *sparse.Codes, atoms []int32) *sparse.Codes {
	gone := make([]bool, codes.M)
	for _, j := range atoms {
		gone[j] = true
	}
	kept := sparse.NewCodes(codes.M)
	var value []float64
	for k := range codes.K() {
		index, old := codes.At(k)
		value = append(value[:0], old...)
		for i, j := range index {
			if gone[j] {
				value[i] = 0
			}
		}
		kept.Append(index, value)
	}
	return kept
}

// restart is a coder that never does worse on (10) than the codes it starts from.
type restart struct {
	admm ADMM
	from *sparse.Codes
}

func (r restart) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	solution, err := r.admm.Solve(ctx, d, s, SolveOptions{Start: r.from})
	if err != nil {
		return nil, err
	}
	// About a fixed mean, (10) is a sum over the signals; moving to the new mean only lowers it.
	mean, residual := rowMean(r.from), make([]float64, s.N)
	cost := func(k int, index []int32, value []float64) float64 {
		var spread float64 // ‖a − mean‖² − ‖mean‖²
		for i, j := range index {
			spread += float64(value[i] * (value[i] - float64(2*mean[j])))
		}
		distortion := gram.Residual(residual, s.At(k), d, index, value)
		return distortion + float64(r.admm.BetaK*spread) + float64(2*r.admm.Alpha*float64(len(index)))
	}
	better := sparse.NewCodes(d.M())
	for k := range s.K {
		index, value := solution.Codes.At(k)
		if oldIndex, oldValue := r.from.At(k); cost(k, oldIndex, oldValue) <= cost(k, index, value) {
			index, value = oldIndex, oldValue
		}
		better.Append(index, value)
	}
	return better, nil
}
