package methods

import (
	"gvcsr/internal/learn"
	"gvcsr/sparse"
)

// The parameters that several methods have in common.

func (b *binder) sparsity() int {
	n := defaultSparsity
	b.count(&n, "sparsity", atLeast(1), "atoms per patch")
	return n
}

func (b *binder) single() (single bool) {
	b.toggle(&single, "single", "compute in float32, for speed")
	return single
}

func (b *binder) errorLimit(field *float64) {
	b.real(field, "error", atLeast(0), "if above 0, take fewer atoms where they leave at most this squared error (not in the published algorithm)")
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

func (b *binder) training(iterations *int, seed *uint64) {
	b.count(iterations, "iterations", between(1, learn.MaxIterations), "passes over the training patches")
	*seed = b.seed()
}

func (b *binder) seed() uint64 {
	n := 1
	b.count(&n, "seed", atLeast(0), "draws the starting atoms, and the order of atoms or patches")
	return uint64(n)
}

func (b *binder) batch(field *int) {
	b.count(field, "batch", atLeast(1), "patches between updates")
}

// codingStage marks the learner as one that takes any coder, and returns the caller's choice or nil.
func (b *binder) codingStage() sparse.Coder {
	b.takesCoder = true
	return b.stage
}
