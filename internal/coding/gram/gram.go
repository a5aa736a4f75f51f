// Package gram prepares a dictionary for the coders that work patch by patch
// on DᵀD and Dᵀs, and runs them over many signals.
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

	// batch is the number of signals that one product DᵀS serves.
	batch = 48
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

// New computes the Gram matrix of d, with ridge added to its diagonal.
func New(ctx context.Context, d *sparse.Dictionary, ridge float64) (*Dictionary, error) {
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

// Patch is one signal on its way through a coder.
type Patch struct {
	K           int // its column in S
	Signal      []float64
	Correlation []float64 // Dᵀs, padded; the coder may overwrite it
	Energy      float64   // ‖s‖²
}

// A Solver codes one patch. Its result need last only until its next call.
type Solver func(p *Patch) (index []int32, value []float64)

// Code runs a solver over all signals. Each goroutine gets its own from newSolver.
func (f *Dictionary) Code(ctx context.Context, s *sparse.Signals, newSolver func() Solver) (*sparse.Codes, error) {
	type worker struct {
		solve    Solver
		products []float64
		patch    Patch
		entries  int // in its last batch, as a guess at the next
	}
	workers := make([]*worker, par.Jobs(ctx))
	parts := make([]*sparse.Codes, par.Chunks(s.K, batch))
	err := par.Ranges(ctx, s.K, batch, func(id, lo, hi int) error {
		if workers[id] == nil {
			workers[id] = &worker{solve: newSolver(), products: kernel.Aligned[float64](batch * f.Stride)}
		}
		w := workers[id]
		f.packed.Mul(w.products, s.Slice(lo, hi).Data)
		part := &sparse.Codes{M: f.M, Start: make([]int, 1, batch+1), Index: make([]int32, 0, w.entries), Value: make([]float64, 0, w.entries)}
		for k := lo; k < hi; k++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			signal := s.At(k)
			w.patch = Patch{K: k, Signal: signal, Correlation: w.products[(k-lo)*f.Stride:][:f.Stride], Energy: kernel.Dot(signal, signal)}
			part.Append(w.solve(&w.patch))
		}
		parts[lo/batch], w.entries = part, part.Nonzeros()
		return nil
	})
	if err != nil {
		return nil, err
	}
	return sparse.Join(f.M, parts), nil
}

// Prepare checks a coder's parameters and arguments, and then is New.
func Prepare(ctx context.Context, invalid error, d *sparse.Dictionary, s *sparse.Signals, ridge float64) (*Dictionary, error) {
	if invalid != nil {
		return nil, invalid
	}
	if err := d.Check(s); err != nil {
		return nil, err
	}
	return New(ctx, d, ridge)
}

// Run is Prepare without a ridge, and then Code.
func Run(ctx context.Context, invalid error, d *sparse.Dictionary, s *sparse.Signals, newSolver func(*Dictionary) Solver) (*sparse.Codes, error) {
	f, err := Prepare(ctx, invalid, d, s, 0)
	if err != nil {
		return nil, err
	}
	return f.Code(ctx, s, func() Solver { return newSolver(f) })
}
