// Package gram prepares a dictionary for the coders that work patch by patch
// on DᵀD and Dᵀs, and runs them over many signals.
//
// Start at Run, which gives a Solver one Patch after another. Fit and Path are the
// two ways in which a solver can grow a support: by least squares on atoms that it
// picks, or knowing for every atom what it would gain. Greedy is the part that also
// exists in float32.
package gram

import (
	"context"
	"sync"

	"gvcsr/internal/kernel"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

const (
	// Dependent is the squared distance from the span of a support within which
	// an atom counts as part of that span.
	Dependent = 1e-10

	// Negligible is the share of a signal's energy that is only rounding error.
	Negligible = 1e-20
)

// A Matrix is a sparse.Dictionary with its Gram matrix, in either precision.
type Matrix[T kernel.Float] struct {
	Dict     *sparse.Dictionary
	N, M     int
	Stride   int // M, padded with zeros for the kernels
	Gram     []T // DᵀD + ridge·I; row j starts at j*Stride
	Diagonal []T // of Gram

	dependent, negligible float64 // for T
	// correlation returns a patch's Dᵀs as multiples of a unit.
	correlation func(*Patch) (c0 []T, unit float64)
}

func newMatrix[T kernel.Float](
	d *sparse.Dictionary, stride int, dependent, negligible float64, correlation func(*Patch) ([]T, float64),
) Matrix[T] {
	return Matrix[T]{
		Dict: d, N: d.N(), M: d.M(), Stride: stride,
		Gram: kernel.Aligned[T](d.M() * stride), Diagonal: kernel.Aligned[T](stride),
		dependent: dependent, negligible: negligible, correlation: correlation,
	}
}

// A Dictionary is the Matrix in float64, with D laid out for products. Goroutines may share it.
type Dictionary struct {
	Matrix[float64]
	// Gram32 returns Gram in float32, with rows of kernel.Pad32(M). It is made on first use.
	Gram32 func() []float32
	packed *kernel.Packed
}

// New returns the Gram matrix of d, with ridge added to its diagonal.
// It may come from the context's Cache, so the caller must not change it.
func New(ctx context.Context, d *sparse.Dictionary, ridge float64) (*Dictionary, error) {
	if c := cacheFor(ctx, d); c != nil && ridge == 0 {
		return c.plain.get(func() (*Dictionary, error) { return compute(ctx, d, 0) })
	}
	return compute(ctx, d, ridge)
}

func compute(ctx context.Context, d *sparse.Dictionary, ridge float64) (*Dictionary, error) {
	f := &Dictionary{packed: kernel.Pack(d.Atoms(), d.N())}
	correlation := func(p *Patch) ([]float64, float64) { return p.Correlation, 1 }
	f.Matrix = newMatrix(d, f.packed.Stride(), Dependent, Negligible, correlation)
	f.Gram32 = sync.OnceValue(f.narrow)
	return f, par.Ranges(ctx, f.M, batch, func(_, lo, hi int) error {
		f.packed.Mul(f.Gram[lo*f.Stride:], d.Atoms()[lo*f.N:hi*f.N])
		for j := lo; j < hi; j++ {
			f.Gram[j*f.Stride+j] += ridge
			f.Diagonal[j] = f.Gram[j*f.Stride+j]
		}
		return nil
	})
}

func (f *Dictionary) narrow() []float32 {
	stride := kernel.Pad32(f.M)
	rows := kernel.Aligned[float32](f.M * stride)
	for j := range f.M {
		kernel.Narrow(rows[j*stride:], f.Row(int32(j)), 1)
	}
	return rows
}

// NewShortlist returns one goroutine's way to find the atom most correlated with a residual.
func (f *Dictionary) NewShortlist() *kernel.Shortlist {
	return kernel.NewShortlist(f.Stride, f.Gram, f.Gram32, kernel.MaxAbs(f.Diagonal))
}

// Vector returns zeros, one for each atom and its padding.
func (f *Matrix[T]) Vector() []T { return kernel.Aligned[T](f.Stride) }

// Row returns row j of the Gram matrix.
func (f *Matrix[T]) Row(j int32) []T { return f.Gram[int(j)*f.Stride:][:f.Stride] }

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
