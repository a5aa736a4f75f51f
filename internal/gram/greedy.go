package gram

import (
	"context"

	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// Greedy is what OMP and ORMP need of a Dictionary, and all that a Single offers.
// Each goroutine makes its own of these.
type Greedy interface {
	CodeMany(ctx context.Context, s *sparse.Signals, n int, newSolver func() MultiSolver) ([]*sparse.Codes, error)
	NewFit() *Fit
	NewMatcher() Matcher
	NewORMP() ORMP
}

// A Matcher returns the atom most correlated with the residual of a code, and that
// correlation. It returns −1 if no atom is left, or only rounding error. A patch's first code must be empty.
type Matcher func(p *Patch, index []int32, value []float64) (j int32, c float64)

// An ORMP follows one signal's path of orthogonal least squares.
type ORMP interface {
	Restart(p *Patch)
	// Code returns the fit on the path's first n atoms, or on all if it ends before.
	// That lasts until the next call.
	Code(n int) (index []int32, value []float64)
}

// NewMatcher implements Greedy.
func (f *Dictionary) NewMatcher() Matcher {
	shortlist := f.NewShortlist()
	return f.matcher(func(p *Patch, index []int32, value []float64) (int32, float64) {
		if len(index) == 0 {
			return shortlist.Start(p.Correlation)
		}
		return shortlist.Strongest(index, value)
	})
}

// NewMatcher implements Greedy.
func (f *Single) NewMatcher() Matcher {
	correlations := kernel.NewCorrelations[float32](f.Stride)
	var weight []float32
	return f.matcher(func(p *Patch, index []int32, value []float64) (int32, float64) {
		weight = weight[:0]
		for _, v := range value {
			weight = append(weight, float32(v/p.unit))
		}
		j, _ := correlations.Strongest(p.single, f.Gram, index, weight)
		return j, float64(correlations.C[j]) * p.unit
	})
}

// matcher gives a search for the strongest atom the ends of a Matcher.
func (f *Matrix[T]) matcher(strongest Matcher) Matcher {
	return func(p *Patch, index []int32, value []float64) (int32, float64) {
		if len(index) == min(f.N, f.M) {
			return -1, 0
		}
		j, c := strongest(p, index, value)
		if c*c > f.negligible*p.Energy {
			return j, c
		}
		return -1, 0
	}
}

// NewORMP implements Greedy.
func (f *Matrix[T]) NewORMP() ORMP { return &ormp[T]{Path: f.NewPath()} }

type ormp[T kernel.Float] struct {
	*Path[T]
	unit  float64 // of the path's correlations
	least float64 // the gain that is only rounding error, in that unit
}

func (o *ormp[T]) Restart(p *Patch) {
	c0, unit := o.dict.correlation(p)
	o.unit, o.least = unit, o.dict.negligible*(p.Energy/unit/unit)
	o.Start(c0)
}

func (o *ormp[T]) Code(n int) ([]int32, []float64) {
	for o.Len() < min(n, o.dict.N, o.dict.M) {
		j, gain := o.Best()
		if !(gain > o.least) {
			break
		}
		o.Add(j)
		// Rounding must not leave the atom a part outside the span, or it could be taken twice.
		o.deflation.State()[o.dict.Stride+int(j)] = 0
	}
	value := o.Prefix(min(n, o.Len()))
	for i := range value {
		value[i] *= o.unit
	}
	return o.Index[:len(value)], value
}
