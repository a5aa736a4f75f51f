package param

import "gvcsr/sparse"

// The parameters that several methods have in common.

// Sparsity declares L.
func (s *Set) Sparsity(field *int) {
	s.Count(field, "sparsity", Between(1, sparse.MaxAtoms), "The number of atoms for each patch.")
}

// Alpha declares α.
func (s *Set) Alpha(field *float64) {
	s.Number(field, "alpha", Above(0),
		"α is the price of each nonzero. A larger one gives fewer atoms; 5 to 1000 is the useful range.")
	s.InUnits("alpha", 2)
}

// BetaK declares βK.
func (s *Set) BetaK(field *float64) {
	s.Number(field, "beta_k", AtLeast(0),
		"The product βK, where β is the weight of the variance term and K is the number of patches. "+
			"For coding, values from 0.01 to 0.5 are useful.")
}

// SquaredError declares a bound on ‖r‖².
func (s *Set) SquaredError(field *float64, help string) {
	s.Number(field, "error", AtLeast(0), help)
	s.InUnits("error", 2)
}

// Quantiser declares Δ and λ/Δ². The least step is one whose square is still a normal number.
func (s *Set) Quantiser(step, slope *float64) {
	s.Number(step, "step", AtLeast(1e-100), "Δ is the quantiser's step. A larger one gives fewer bits.")
	s.InUnits("step", 1)
	s.Number(slope, "slope", Between(0, 1e12), "One bit is worth a squared error of slope·Δ².")
}

// Training declares the number of a learner's rounds, and its seed.
func (s *Set) Training(iterations *int, seed *uint64) {
	s.Count(iterations, "iterations", Between(1, 100_000), "The number of passes over all the training patches.")
	s.Seed(seed)
}

// Seed declares a learner's seed. A user's default is 1, and a caller's field may hold any value.
func (s *Set) Seed(field *uint64) {
	if s.checking {
		return
	}
	const help = "The seed of the random choice of the first atoms, and of the order of atoms or patches. " +
		"In a spec, the default is the spec's seed."
	*field = uint64(s.declare(Param{Name: "seed", Help: help, Kind: Count, Range: AtLeast(0)}, 1))
}

// Warmup declares the rounds on parts of the patches that come before a learner's iterations.
func (s *Set) Warmup(field *int) {
	s.Count(field, "warmup", Between(0, 100_000),
		"The number of extra rounds before the first full pass. Each uses a new random subset of the patches. "+
			"The first subset has 8 patches per atom, and the subsets grow to an eighth of all the patches. "+
			"This is not in the published algorithm.")
}

// Tolerance declares when a learner stops early.
func (s *Set) Tolerance(field *float64) {
	s.Number(field, "tolerance", Between(0, 1),
		"Training stops early if, over ten passes, both the objective and the number of nonzeros have fallen by "+
			"less than this fraction. With 0 it never stops early.")
}
