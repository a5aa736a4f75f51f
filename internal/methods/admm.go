package methods

import "gvcsr/solvers"

// admm declares the parameters of Algorithm 1, which the coder and the learner share.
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
	b.real(&c.GrowBelow, "grow_below", atLeast(0), "μ grows only while μ‖ΔA‖/‖S‖ is at most this (Lin, Liu and Su); 0 for always")
	b.toggle(&c.WarmStart, "warm_start", "start from OMP-P's codes, not from D†S (not in the paper)")
	b.toggle(&c.Refit, "refit", "refit the final support by least squares (not in the paper)")
}
