package gram

import (
	"context"

	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// A Pass is Dictionary.Code for one dictionary and one set of signals.
type Pass func(ctx context.Context, newSolver func() Solver) (*sparse.Codes, error)

// maxProducts bounds the elements of DᵀS that Repeated keeps: 64 MiB of them.
const maxProducts = 1 << 23

// Once returns a Pass that computes DᵀS in each call.
func (f *Dictionary) Once(s *sparse.Signals) Pass {
	return func(ctx context.Context, newSolver func() Solver) (*sparse.Codes, error) {
		return f.Code(ctx, s, newSolver)
	}
}

// Repeated returns a Pass that keeps DᵀS from one call to the next, unless it is
// too large. Its solvers must leave Patch.Correlation as it is.
func (f *Dictionary) Repeated(s *sparse.Signals) Pass {
	if s.K > maxProducts/f.Stride {
		return f.Once(s)
	}
	products, filled := kernel.Aligned[float64](s.K*f.Stride), false
	project := func(patches []Patch, signals *sparse.Signals) {
		if !filled {
			f.packed.Mul(products[patches[0].K*f.Stride:], signals.Data)
		}
		for i := range patches {
			patches[i].Correlation = products[patches[i].K*f.Stride:][:f.Stride]
		}
	}
	return func(ctx context.Context, newSolver func() Solver) (*sparse.Codes, error) {
		codes, err := codePatches(ctx, f.M, s, 1, func() MultiSolver {
			solve := newSolver()
			return func(p *Patch, codes []*sparse.Codes) { codes[0].Append(solve(p)) }
		}, func() projection { return project })
		if err != nil {
			return nil, err
		}
		filled = true
		return codes[0], nil
	}
}
