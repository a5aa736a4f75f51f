// Package gram prepares a dictionary for the coders that work patch by patch
// on DᵀD and Dᵀs, and runs them over many signals.
//
// Start at Run, which gives a Solver one Patch after another. Fit and Path are the
// two ways in which a solver can grow a support: by least squares on atoms that it
// picks, or knowing for every atom what it would gain.
package gram

import (
	"context"

	"gvcsr/internal/num/kernel"
	"gvcsr/internal/num/par"
	"gvcsr/sparse"
)

const (
	// Dependent is the squared distance from the span of a support within which
	// an atom counts as part of that span.
	Dependent = 1e-10

	// Negligible is the share of a signal's energy that is only rounding error.
	Negligible = 1e-20
)

// A Dictionary is a sparse.Dictionary with its Gram matrix. Goroutines may share it.
type Dictionary struct {
	Dict     *sparse.Dictionary
	N, M     int
	Stride   int       // M, padded with zeros for the kernels
	Gram     []float64 // DᵀD + ridge·I; row j starts at j*Stride
	Diagonal []float64 // of Gram
	packed   *kernel.Packed
}

// New returns the Gram matrix of d, with ridge added to its diagonal.
// It may come from the context's Cache, so the caller must not change it.
func New(ctx context.Context, d *sparse.Dictionary, ridge float64) (*Dictionary, error) {
	if c := cacheFor(ctx, d); c != nil && ridge == 0 {
		return c.gram(ctx)
	}
	return compute(ctx, d, ridge)
}

func compute(ctx context.Context, d *sparse.Dictionary, ridge float64) (*Dictionary, error) {
	f := &Dictionary{Dict: d, N: d.N(), M: d.M(), packed: kernel.Pack(d.Atoms(), d.N())}
	f.Stride = f.packed.Stride()
	f.Gram, f.Diagonal = kernel.Aligned[float64](f.M*f.Stride), f.Vector()
	return f, par.Ranges(ctx, f.M, batch, func(_, lo, hi int) error {
		f.packed.Mul(f.Gram[lo*f.Stride:], d.Atoms()[lo*f.N:hi*f.N])
		for j := lo; j < hi; j++ {
			f.Gram[j*f.Stride+j] += ridge
			f.Diagonal[j] = f.Gram[j*f.Stride+j]
		}
		return nil
	})
}

// Vector returns zeros, one for each atom and its padding.
func (f *Dictionary) Vector() []float64 { return kernel.Aligned[float64](f.Stride) }

// Row returns row j of the Gram matrix.
func (f *Dictionary) Row(j int32) []float64 { return f.Gram[int(j)*f.Stride:][:f.Stride] }

// Project sets dst to Dᵀs.
func (f *Dictionary) Project(dst, s []float64) { f.packed.Mul(dst, s[:f.N]) }

// Correlate sets dst to Dᵀ(s − Da), given c0 = Dᵀs, and returns its largest magnitude.
func (f *Dictionary) Correlate(dst, c0 []float64, index []int32, value []float64) float64 {
	return kernel.Combine(dst, c0, f.Gram, f.Stride, index, value)
}

// Residual sets dst to s − Da and returns its squared norm.
func Residual(dst, s []float64, d *sparse.Dictionary, index []int32, value []float64) float64 {
	kernel.Combine(dst, s, d.Atoms(), d.N(), index, value)
	return kernel.Dot(dst, dst)
}
