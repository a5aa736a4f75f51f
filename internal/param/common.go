package param

import "gvcsr/sparse"

// The parameters that several methods have in common.

// Sparsity declares L.
func (s *Set) Sparsity(field *int) {
	s.Count(field, "sparsity", Between(1, sparse.MaxAtoms), "atoms per patch")
}

// Alpha declares α.
func (s *Set) Alpha(field *float64) {
	s.Number(field, "alpha", Above(0), "α, the cost of a nonzero")
	s.InUnits("alpha", 2)
}

// BetaK declares βK.
func (s *Set) BetaK(field *float64) {
	s.Number(field, "beta_k", AtLeast(0), "βK, the weight of the variance times the number of patches")
}

// SquaredError declares a bound on ‖r‖².
func (s *Set) SquaredError(field *float64, help string) {
	s.Number(field, "error", AtLeast(0), help)
	s.InUnits("error", 2)
}

// Quantiser declares Δ and λ/Δ². The least step is one whose square is still a normal number.
func (s *Set) Quantiser(step, slope *float64) {
	s.Number(step, "step", AtLeast(1e-100), "Δ, the quantiser's step")
	s.InUnits("step", 1)
	s.Number(slope, "slope", Between(0, 1e12), "λ/Δ², where λ is the squared error that a bit is worth")
}

// Training declares the number of a learner's rounds, and its seed.
func (s *Set) Training(iterations *int, seed *uint64) {
	s.Count(iterations, "iterations", Between(1, 100_000), "passes over the training patches")
	s.Seed(seed)
}

// Seed declares a learner's seed. A user's default is 1, and a caller's field may hold any value.
func (s *Set) Seed(field *uint64) {
	if s.checking {
		return
	}
	const help = "draws the starting atoms, and the order of atoms or patches"
	*field = uint64(s.declare(Param{Name: "seed", Help: help, Kind: Count, Range: AtLeast(0)}, 1))
}

// Warmup declares the rounds on parts of the patches that come before a learner's iterations.
func (s *Set) Warmup(field *int) {
	s.Count(field, "warmup", Between(0, 100_000), "rounds on small random parts of the patches, before the iterations")
}

// Tolerance declares when a learner stops early.
func (s *Set) Tolerance(field *float64) {
	s.Number(field, "tolerance", Between(0, 1),
		"stop before the last iteration once ten passes gain less than this share; 0 never does")
}
