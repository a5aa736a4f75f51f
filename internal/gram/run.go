package gram

import (
	"context"

	"gvcsr/internal/kernel"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// batch is the number of signals that one product DᵀS serves.
const batch = 48

// Patch is one signal on its way through a coder.
type Patch struct {
	K           int // its column in S
	Signal      []float64
	Correlation []float64 // Dᵀs, padded; a Solver may overwrite it
	Energy      float64   // ‖s‖²

	single []float32 // a Single's Dᵀs, in multiples of unit
	unit   float64
}

// A Solver codes one patch. Its result need last only until its next call.
type Solver func(p *Patch) (index []int32, value []float64)

// A MultiSolver appends one code of the patch to each of several matrices.
type MultiSolver func(p *Patch, codes []*sparse.Codes)

// Code runs a solver over all signals. Each goroutine gets its own from newSolver.
func (f *Dictionary) Code(ctx context.Context, s *sparse.Signals, newSolver func() Solver) (*sparse.Codes, error) {
	codes, err := f.CodeMany(ctx, s, 1, func() MultiSolver {
		solve := newSolver()
		return func(p *Patch, codes []*sparse.Codes) { codes[0].Append(solve(p)) }
	})
	if err != nil {
		return nil, err
	}
	return codes[0], nil
}

// CodeMany is Code for n results that share one product DᵀS.
func (f *Dictionary) CodeMany(
	ctx context.Context, s *sparse.Signals, n int, newSolver func() MultiSolver,
) ([]*sparse.Codes, error) {
	return codePatches(ctx, f.M, s, n, newSolver, f.newProjection)
}

// A BatchSolver appends the codes of a few patches, in their order, and may work on them side by side.
type BatchSolver func(patches []Patch, codes *sparse.Codes) error

// CodeBatches is Code for a BatchSolver.
func (f *Dictionary) CodeBatches(
	ctx context.Context, s *sparse.Signals, newSolver func() BatchSolver,
) (*sparse.Codes, error) {
	codes, err := batches(ctx, f.M, s, 1, f.newProjection, func() multiBatchSolver {
		solve := newSolver()
		return func(patches []Patch, codes []*sparse.Codes) error { return solve(patches, codes[0]) }
	})
	if err != nil {
		return nil, err
	}
	return codes[0], nil
}

func (f *Dictionary) newProjection() projection {
	products := kernel.Aligned[float64](batch * f.Stride)
	return func(patches []Patch, signals *sparse.Signals) {
		f.packed.Mul(products, signals.Data)
		for i := range patches {
			patches[i].Correlation = products[i*f.Stride:][:f.Stride]
		}
	}
}

// A projection gives a batch of patches, whose signals come beside them, their Dᵀs.
type projection func([]Patch, *sparse.Signals)

// codePatches is CodeMany in either precision.
func codePatches(
	ctx context.Context, m int, s *sparse.Signals, n int, newSolver func() MultiSolver,
	newProjection func() projection,
) ([]*sparse.Codes, error) {
	return batches(ctx, m, s, n, newProjection, func() multiBatchSolver {
		solve := newSolver()
		return func(patches []Patch, codes []*sparse.Codes) error {
			for i := range patches {
				if err := ctx.Err(); err != nil {
					return err
				}
				solve(&patches[i], codes)
			}
			return nil
		}
	})
}

// A multiBatchSolver is a BatchSolver for several matrices.
type multiBatchSolver func(patches []Patch, codes []*sparse.Codes) error

// batches fills n matrices of codes for m atoms, a batch of signals at a time.
// Each goroutine gets its own projection and solver.
func batches(
	ctx context.Context, m int, s *sparse.Signals, n int, newProjection func() projection,
	newSolver func() multiBatchSolver,
) ([]*sparse.Codes, error) {
	type worker struct {
		solve   multiBatchSolver
		project projection
		patches []Patch
		codes   []*sparse.Codes // of its last batch, whose sizes are a guess at the next
	}
	workers, parts := make([]worker, sparse.Jobs(ctx)), make([][]*sparse.Codes, n)
	for i := range parts {
		parts[i] = make([]*sparse.Codes, par.Chunks(s.K, batch))
	}
	err := par.Ranges(ctx, s.K, batch, func(id, lo, hi int) error {
		w := &workers[id]
		if w.solve == nil {
			*w = worker{newSolver(), newProjection(), make([]Patch, batch), make([]*sparse.Codes, n)}
		}
		for i, last := range w.codes {
			entries := 0
			if last != nil {
				entries = last.Nonzeros()
			}
			w.codes[i] = &sparse.Codes{
				M:     m,
				Start: make([]int, 1, batch+1),
				Index: make([]int32, 0, entries),
				Value: make([]float64, 0, entries),
			}
			parts[i][lo/batch] = w.codes[i]
		}
		patches := w.patches[:hi-lo]
		for i := range patches {
			signal := s.At(lo + i)
			patches[i] = Patch{K: lo + i, Signal: signal, Energy: kernel.Dot(signal, signal)}
		}
		w.project(patches, s.Slice(lo, hi))
		return w.solve(patches, w.codes)
	})
	if err != nil {
		return nil, err
	}
	codes := make([]*sparse.Codes, n)
	for i := range codes {
		codes[i], parts[i] = sparse.Join(m, parts[i]), nil
	}
	return codes, nil
}

// Prepare checks a coder's parameters and arguments, and then is New.
func Prepare(
	ctx context.Context, invalid error, d *sparse.Dictionary, s *sparse.Signals, ridge float64,
) (*Dictionary, error) {
	if invalid != nil {
		return nil, invalid
	}
	if err := d.Check(s); err != nil {
		return nil, err
	}
	return New(ctx, d, ridge)
}

// Run is Prepare without a ridge, and then Code.
func Run(
	ctx context.Context, invalid error, d *sparse.Dictionary, s *sparse.Signals, newSolver func(*Dictionary) Solver,
) (*sparse.Codes, error) {
	f, err := Prepare(ctx, invalid, d, s, 0)
	if err != nil {
		return nil, err
	}
	return f.Code(ctx, s, func() Solver { return newSolver(f) })
}
