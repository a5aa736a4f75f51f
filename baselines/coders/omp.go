// Package coders holds the sparse coders that GVCSR is compared with.
//
// Below, s is a signal, a its code, r = s − Da the residual and I the support.
// Ties between atoms go to the lowest index.
package coders

import (
	"context"

	"gvcsr/internal/coding/gram"
	"gvcsr/internal/num/kernel"
	"gvcsr/internal/num/param"
	"gvcsr/sparse"
)

// OMPL is orthogonal matching pursuit with a fixed number of atoms (Pati et
// al. 1993), in the Batch-OMP form of Rubinstein et al. (2008).
type OMPL struct {
	// Sparsity is the number of atoms, at least 1. A signal gets fewer when
	// they fit it exactly, or when N or M is smaller.
	Sparsity int
}

func checkSparsity(sparsity int) error {
	return param.Within("sparsity", sparsity, 1, sparse.MaxAtoms)
}

// Validate reports a parameter that is out of range.
func (o OMPL) Validate() error { return checkSparsity(o.Sparsity) }

// Code implements sparse.Coder.
func (o OMPL) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return pursue(ctx, o.Validate(), d, s, func(w *walk) int {
		for w.Len() < o.Sparsity && w.step() {
		}
		return w.Len()
	})
}

// OMPE is orthogonal matching pursuit down to a given error, the paper's (30).
type OMPE struct {
	// Error is the ‖r‖² allowed for each signal, at least 0.
	Error float64
}

// Validate reports a parameter that is out of range.
func (o OMPE) Validate() error { return param.AtLeast("error", o.Error, 0) }

// Code implements sparse.Coder.
func (o OMPE) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return pursue(ctx, o.Validate(), d, s, func(w *walk) int {
		for w.energy > o.Error && w.step() {
		}
		return w.Len()
	})
}

// OMPP follows the path of orthogonal matching pursuit and keeps the prefix with
// the least ½‖r‖² + α|I|. It is a control, not in the paper: it shows what the
// penalty in (10) gives without the variance term and the ADMM.
type OMPP struct {
	// Alpha is the price α of an atom, above 0.
	Alpha float64
}

// Validate reports a parameter that is out of range.
func (o OMPP) Validate() error { return param.Positive("alpha", o.Alpha) }

// Code implements sparse.Coder.
func (o OMPP) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return pursue(ctx, o.Validate(), d, s, func(w *walk) int {
		price := func(atoms int) float64 { return float64(2 * o.Alpha * float64(atoms)) }
		best, least := 0, w.energy
		// Once the atoms alone cost more than the best prefix, no longer one can win.
		for price(w.Len()+1) < least && w.step() {
			if cost := w.energy + price(w.Len()); cost < least {
				best, least = w.Len(), cost
			}
		}
		return best
	})
}

// pursue codes each signal by a walk. The rule takes its steps and returns how many to keep.
func pursue(ctx context.Context, invalid error, d *sparse.Dictionary, s *sparse.Signals, rule func(*walk) int) (*sparse.Codes, error) {
	return gram.Run(ctx, invalid, d, s, func(f *gram.Dictionary) gram.Solver {
		w := &walk{Fit: f.NewFit(), frame: f, correlation: f.Vector()}
		return func(p *gram.Patch) ([]int32, []float64) {
			w.Keep(0)
			w.patch, w.energy, w.along = p, p.Energy, w.along[:0]
			w.Keep(rule(w))
			return w.Index, w.coefficients()
		}
	})
}

// walk is one signal's path of greedy steps.
type walk struct {
	*gram.Fit
	frame       *gram.Dictionary
	patch       *gram.Patch
	energy      float64   // ‖r‖²
	along       []float64 // the coefficients on the orthogonalised atoms
	value       []float64
	correlation []float64 // Dᵀr
}

func (w *walk) coefficients() []float64 {
	w.value = append(w.value[:0], w.along[:w.Len()]...)
	w.Backward(w.value)
	return w.value
}

// step adds the atom most correlated with the residual, and reports whether there was one.
func (w *walk) step() bool {
	if w.Len() == min(w.frame.N, w.frame.M) {
		return false
	}
	peak := w.frame.Correlate(w.correlation, w.patch.Correlation, w.Index, w.coefficients())
	if !(peak*peak > gram.Negligible*w.patch.Energy) {
		return false
	}
	j := kernel.Find(w.correlation, peak)
	pivot, ok := w.Add(j)
	if ok {
		w.along = append(w.along, w.correlation[j]/pivot)
		w.energy -= peak * peak / pivot
	}
	return ok
}
