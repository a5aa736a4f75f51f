package solvers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gvcsr/baselines/coders"
	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// minPenalty keeps the divisions by μ harmless.
const minPenalty = 1e-12

// ADMM is the paper's Algorithm 1. It splits (10) into A = J = G (14) and repeats:
// a hard threshold for A (17), least squares for J (20), shrinkage towards the
// row mean for G (21), the multipliers (22), (23), and a larger penalty μ (24).
//
// Start from NewADMM, which sets the paper's constants.
type ADMM struct {
	// Alpha is the price α of a nonzero, above 0.
	Alpha float64
	// BetaK is the weight βK of the variance, at least 0.
	BetaK float64
	// Beta is β itself, for callers who want the paper's parameter. Set at most one of the two.
	Beta float64
	// Rho is the growth ρ of the penalty, at least 1. The paper's is 1.2.
	Rho float64
	// Mu0 and MuMax are the first and the largest penalty. The paper's are 0.01 and 1e8.
	Mu0, MuMax float64
	// Epsilon is the relative tolerance ε, above 0. The paper's is 1e-5.
	Epsilon float64
	// MaxIterations ends a run that does not converge, as with ρ = 1. NewADMM sets 5000.
	MaxIterations int
	// GrowBelow, if above 0, makes (24) conditional, after Lin, Liu and Su (NIPS 2011): μ grows only
	// after an iteration in which μ‖ΔA‖/‖S‖ is at most this. At 0 it always grows, as printed.
	// About 0.003√α serves for pixels in 0..255. Much less stalls μ until MaxIterations.
	GrowBelow float64

	// WarmStart starts from the codes of OMP-P instead of D†S. It is not in the paper.
	WarmStart bool
	// Refit ends with a least-squares fit on each support. It is not in the paper.
	Refit bool
}

// NewADMM returns Algorithm 1 as printed.
func NewADMM(alpha, betaK float64) ADMM {
	return ADMM{Alpha: alpha, BetaK: betaK, Rho: 1.2, Mu0: 1e-2, MuMax: 1e8, Epsilon: 1e-5, MaxIterations: 5000}
}

// Declare ties the fields to the parameters that specs and flags set.
func (a *ADMM) Declare(p *param.Set) {
	p.Alpha(&a.Alpha)
	p.BetaK(&a.BetaK)
	p.Number(&a.Beta, "beta", param.AtLeast(0), "β is the weight of the variance in equation (10).")
	betaGiven := p.Replaces("beta", "beta_k")
	if betaGiven {
		a.BetaK = 0
	}
	p.Number(&a.Rho, "rho", param.AtLeast(1), "The penalty μ grows by this factor ρ in each iteration.")
	p.Number(&a.Mu0, "mu0", param.AtLeast(minPenalty), "μ₀ is the penalty of the first iteration.")
	p.Number(&a.MuMax, "mu_max", param.Above(0), "The penalty μ stops growing at this value.")
	p.Number(&a.Epsilon, "epsilon", param.Above(0),
		"The iteration has converged once its relative changes are below this ε.")
	p.Count(&a.MaxIterations, "max_iterations", param.Between(1, math.MaxInt32),
		"The iteration stops after this many steps, even if it has not converged.")
	p.Number(&a.GrowBelow, "grow_below", param.AtLeast(0),
		"μ grows only in iterations where μ‖ΔA‖/‖S‖ is at most this, after Lin, Liu and Su. With 0 it "+
			"always grows, as in the paper.")
	p.Switch(&a.WarmStart, "warm_start",
		"The iteration starts from OMP-P's codes and not from D†S. This is not in the paper.")
	p.Switch(&a.Refit, "refit", "The final nonzeros are fitted again by least squares. This is not in the paper.")
}

// Validate reports a parameter that is out of range.
func (a ADMM) Validate() error {
	if err := param.Check(a.Declare); err != nil {
		return err
	}
	if a.Beta != 0 && a.BetaK != 0 {
		return errors.New("beta and beta_k are both set; give one of them")
	}
	if a.MuMax < a.Mu0 {
		return fmt.Errorf("mu_max is %v; want at least mu0, which is %v", a.MuMax, a.Mu0)
	}
	return nil
}

// SolveOptions are the choices that belong to one run.
type SolveOptions struct {
	// Start, unless nil, replaces D†S as the first A, J and G.
	Start *sparse.Codes
	// Trace records every iteration.
	Trace bool
}

// Solution is the outcome of a run.
type Solution struct {
	Codes      *sparse.Codes
	Iterations int
	// Converged is false if MaxIterations ended the run, or if it is WorseThanZero.
	Converged bool
	// WorseThanZero says that A = 0 has a lower objective (10). Algorithm 1 is no descent method.
	WorseThanZero bool
	Trace         []Iterate
}

// Iterate describes A after one iteration. Iteration 0 is the starting point.
type Iterate struct {
	Iteration int
	Mu        float64
	Terms
}

// Code implements sparse.Coder.
func (a ADMM) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	solution, err := a.Solve(ctx, d, s, SolveOptions{})
	if err != nil {
		return nil, err
	}
	return solution.Codes, nil
}

// Solve is Code with a choice of start and an account of the run.
func (a ADMM) Solve(
	ctx context.Context, d *sparse.Dictionary, s *sparse.Signals, options SolveOptions,
) (*Solution, error) {
	return a.solve(ctx, d, s, options, ADMM.iterateReduced)
}

// A form of Algorithm 1 takes checked arguments, and β as BetaK.
type form func(ADMM, context.Context, *sparse.Dictionary, *sparse.Signals, SolveOptions) (*Solution, error)

// solve wraps a form of the algorithm in the checks and in the options that the paper lacks.
func (a ADMM) solve(
	ctx context.Context, d *sparse.Dictionary, s *sparse.Signals, options SolveOptions, iterate form,
) (*Solution, error) {
	err := cmp.Or(a.Validate(), d.Check(s), gram.CheckSpectrum(d))
	if err == nil && options.Start != nil {
		err = options.Start.Check(d.M(), s.K)
	} else if err == nil && a.WarmStart {
		options.Start, err = coders.OMPP{Alpha: a.Alpha}.Code(ctx, d, s)
	}
	if err != nil {
		return nil, err
	}
	a.BetaK += float64(a.Beta * float64(s.K))
	solution, err := iterate(a, ctx, d, s, options)
	if err == nil && a.Refit {
		solution.Codes, err = refit(ctx, d, s, solution.Codes)
	}
	if err != nil {
		return nil, err
	}
	const rounding = 1e-9
	objective := Objective(d, s, solution.Codes, a.Alpha, a.BetaK).Objective
	solution.WorseThanZero = objective > (1+rounding)*kernel.Dot(s.Data, s.Data)/2
	solution.Converged = solution.Converged && !solution.WorseThanZero
	return solution, nil
}

// refit replaces the coefficients by the least-squares fit on the same supports.
func refit(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals, codes *sparse.Codes) (*sparse.Codes, error) {
	return gram.Run(ctx, nil, d, s, func(g *gram.Dictionary) gram.Solver {
		fit := g.NewFit()
		var value []float64
		return func(p *gram.Patch) ([]int32, []float64) {
			index, _ := codes.At(p.K)
			fit.Set(index)
			value = fit.Coefficients(value, p.Correlation)
			return fit.Index, value
		}
	})
}
