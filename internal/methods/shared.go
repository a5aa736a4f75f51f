package methods

import (
	"gvcsr/internal/learn"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// The parameters that several methods have in common.

func (b *binder) sparsity() int {
	n := defaultSparsity
	b.count(&n, "sparsity", atLeast(1), "atoms per patch")
	return n
}

func (b *binder) alpha(field *float64) {
	b.real(field, "alpha", above(0), "α, the cost of a nonzero")
}

func (b *binder) betaK(field *float64) *Param {
	return b.real(field, "beta_k", atLeast(0), "βK, the weight of the variance times the number of patches")
}

func (b *binder) width(field *int) {
	b.count(field, "width", between(1, 1024), "supports kept of each size; trades time for quality")
}

func (b *binder) quantiser(step, slope *float64) {
	b.real(step, "step", above(0), "Δ, the quantiser's step")
	b.real(slope, "slope", atLeast(0), "λ/Δ², where λ is the squared error that a bit is worth")
}

func (b *binder) admm(c *solvers.ADMM) {
	b.alpha(&c.Alpha)
	b.betaK(&c.BetaK).Excludes = "beta"
	beta := b.real(&c.Beta, "beta", atLeast(0), "β, the weight of the variance")
	beta.Excludes, beta.Default = "beta_k", ""
	if _, ok := b.given["beta"]; ok {
		c.BetaK = 0
	}
	b.real(&c.Rho, "rho", atLeast(1), "ρ, the growth of the penalty μ in each iteration")
	b.real(&c.Mu0, "mu0", above(0), "μ₀, the first penalty")
	b.real(&c.MuMax, "mu_max", above(0), "the largest penalty")
	b.real(&c.Epsilon, "epsilon", above(0), "ε, the stopping tolerance")
	b.count(&c.MaxIterations, "max_iterations", atLeast(1), "most iterations")
	b.toggle(&c.WarmStart, "warm_start", "start from OMP-P's codes, not from D†S (not in the paper)")
	b.toggle(&c.Refit, "refit", "refit the final support by least squares (not in the paper)")
}

func (b *binder) training(iterations *int, seed *uint64) {
	b.count(iterations, "iterations", between(1, learn.MaxIterations), "passes over the training patches")
	n := 1
	b.count(&n, "seed", atLeast(0), "draws the starting atoms, and the order of atoms or patches")
	*seed = uint64(n)
}

func (b *binder) batch(field *int) {
	b.count(field, "batch", atLeast(1), "patches between updates")
}

// codingStage marks the learner as one that takes any coder, and returns the caller's choice or nil.
func (b *binder) codingStage() sparse.Coder {
	b.takesCoder = true
	return b.stage
}
