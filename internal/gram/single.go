package gram

import (
	"context"
	"math"

	"gvcsr/internal/kernel"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// Dependent and Negligible for float32. A pivot p leaves an error of about
// 1e-7/p in all later ones, which must stay well below singleDependent.
const (
	singleDependent  = 1e-3
	singleNegligible = 1e-11
)

// A Single is a Dictionary whose vectors over the atoms are float32. The small
// factors of a support stay float64. Goroutines may share it.
type Single struct {
	Matrix[float32]
	packed *kernel.Packed32
}

// NewSingle computes the Gram matrix of d in float32, unless the context's Cache has it.
func NewSingle(ctx context.Context, d *sparse.Dictionary) (*Single, error) {
	if c := cacheFor(ctx, d); c != nil {
		return c.single.get(func() (*Single, error) { return computeSingle(ctx, d) })
	}
	return computeSingle(ctx, d)
}

func computeSingle(ctx context.Context, d *sparse.Dictionary) (*Single, error) {
	f := &Single{packed: kernel.Pack32(d.Atoms(), d.N())}
	correlation := func(p *Patch) ([]float32, float64) { return p.single, p.unit }
	f.Matrix = newMatrix(d, f.packed.Stride(), singleDependent, singleNegligible, correlation)
	atoms := make([]float32, len(d.Atoms()))
	kernel.Narrow(atoms, d.Atoms(), 1)
	return f, par.Ranges(ctx, f.M, batch, func(_, lo, hi int) error {
		f.packed.Mul(f.Gram[lo*f.Stride:], atoms[lo*f.N:hi*f.N])
		for j := lo; j < hi; j++ {
			f.Diagonal[j] = f.Gram[j*f.Stride+j]
		}
		return nil
	})
}

// CodeMany is that of Dictionary. Its patches have no Correlation.
func (f *Single) CodeMany(
	ctx context.Context, s *sparse.Signals, n int, newSolver func() MultiSolver,
) ([]*sparse.Codes, error) {
	return codePatches(ctx, f.M, s, n, newSolver, func() projection {
		signals, products := kernel.Aligned[float32](batch*f.N), kernel.Aligned[float32](batch*f.Stride)
		return func(patches []Patch, _ *sparse.Signals) {
			for i := range patches {
				// A power of two brings each signal near unit norm, far from the ends of float32, and rounds nothing.
				p := &patches[i]
				_, exponent := math.Frexp(p.Energy)
				p.unit, p.single = math.Ldexp(1, exponent/2), products[i*f.Stride:][:f.Stride]
				kernel.Narrow(signals[i*f.N:], p.Signal, 1/p.unit)
			}
			f.packed.Mul(products, signals[:len(patches)*f.N])
		}
	})
}
