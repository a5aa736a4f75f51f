package coders

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gvcsr/internal/coding/gram"
	"gvcsr/internal/num/kernel"
	"gvcsr/internal/num/param"
	"gvcsr/internal/num/portable"
	"gvcsr/sparse"
)

// gisaTolerance is the relative change in a code at which its iteration stops.
const gisaTolerance = 1e-4

// GISA is the generalised iterated shrinkage algorithm (Zuo et al. 2013) for
// ½‖r‖² + λΣ|a|ᵖ. Zero is a fixed point of its small steps, so it starts from
// the exact ℓ1 solution.
type GISA struct {
	// Lambda is the weight λ, above 0.
	Lambda float64
	// P is the exponent, from 0 to 1. NewGISA sets 0.7.
	P float64
	// Start is the weight of the ℓ1 start, as a share of the magnitude below which
	// the penalty zeroes a lone coefficient. It is above 0; NewGISA sets 0.5.
	Start float64
	// Iterations bounds the steps for a signal. NewGISA sets 500.
	Iterations int
	// Refit undoes the shrinkage by least squares, which the published method does not.
	Refit bool
}

// NewGISA returns the coder with its default settings.
func NewGISA(lambda float64) GISA {
	return GISA{Lambda: lambda, P: 0.7, Start: 0.5, Iterations: 500}
}

// Validate reports a parameter that is out of range.
func (g GISA) Validate() error {
	return cmp.Or(param.Positive("lambda", g.Lambda), param.Within("p", g.P, 0, 1),
		param.Positive("start", g.Start), param.Within("iterations", g.Iterations, 1, 1_000_000))
}

// Code implements sparse.Coder.
func (g GISA) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	f, err := gram.Prepare(ctx, g.Validate(), d, s, 0)
	if err != nil {
		return nil, err
	}
	spectrum, _ := gram.CachedSpectrum(ctx, d)
	step := 1 / slices.Max(spectrum)
	shrink, startWeight := newShrinkage(step*g.Lambda, g.P), g.Start*cutoff(g.Lambda, g.P)
	return f.Code(ctx, s, func() gram.Solver {
		start, fit := newLasso(f), f.NewFit()
		w := &descent{dict: f, step: step, shrink: shrink, residual: kernel.Aligned[float64](f.N), correlation: f.Vector()}
		return func(p *gram.Patch) ([]int32, []float64) {
			index, value := start.solve(p.Correlation, startWeight)
			w.index, w.value = append(w.index[:0], index...), append(w.value[:0], value...)
			for i := 0; i < g.Iterations && w.iterate(p); i++ {
			}
			if !g.Refit {
				return w.index, w.value
			}
			fit.Set(w.index)
			w.value = fit.Coefficients(w.value, p.Correlation)
			return fit.Index, w.value
		}
	})
}

// cutoff returns τ, the magnitude up to which the minimum of ½(x−y)² + θ|x|ᵖ is 0.
func cutoff(theta, p float64) float64 {
	if p == 1 {
		return theta
	}
	b := portable.Pow(2*theta*(1-p), 1/(2-p))
	return b + float64(theta*p*portable.Pow(b, p-1))
}

// shrinkage is the generalised soft threshold GST(y; θ), with two inner steps as in the authors' code.
type shrinkage struct {
	cutoff, pull float64
	power        *portable.Power
	table        *portable.PowerTable // the same, faster, for all but huge or tiny values
}

func newShrinkage(theta, p float64) shrinkage {
	s := shrinkage{cutoff: cutoff(theta, p), pull: theta * p, power: portable.NewPower(p - 1)}
	s.table = s.power.Table(s.cutoff / 4)
	return s
}

// apply sets dst to the shrunk values of y: two steps of x ← |y| − θp·xᵖ⁻¹ from x = |y|.
// Each step goes over all of y, which lets the CPU overlap the powers.
func (s shrinkage) apply(dst, y []float64) {
	dst = dst[:len(y)]
	for i, v := range y {
		dst[i] = 0
		if size := math.Abs(v); size > s.cutoff {
			power, ok := s.table.Of(size)
			if !ok {
				power = s.power.Of(size)
			}
			dst[i] = size - float64(s.pull*power)
		}
	}
	for i, v := range y {
		if size := math.Abs(v); size > s.cutoff {
			power, ok := s.table.Of(dst[i])
			if !ok {
				power = s.power.Of(dst[i])
			}
			dst[i] = math.Copysign(size-float64(s.pull*power), v)
		}
	}
}

// descent iterates a ← GST(a + t·Dᵀr) on the nonzero part of a.
type descent struct {
	dict   *gram.Dictionary
	step   float64 // t = 1/‖D‖₂²
	shrink shrinkage

	index, entering       []int32
	value, moved, shrunk  []float64 // a, a + t·Dᵀr and its GST, on index
	residual, correlation []float64
}

// iterate takes one step and reports whether the code is still changing.
func (w *descent) iterate(p *gram.Patch) bool {
	d := w.dict.Dict
	peak := kernel.Combine(w.residual, p.Signal, d.Atoms(), d.N(), w.index, w.value)
	// No atom's correlation exceeds ‖r‖ ≤ √N·peak, so a small residual lets none enter.
	// The factor allows for atoms that are a little over unit norm.
	limit := w.shrink.cutoff / w.step
	if enough := limit * limit / 1.001; float64(d.N())*peak*peak >= enough && kernel.Dot(w.residual, w.residual) >= enough {
		w.dict.Correlate(w.correlation, p.Correlation, w.index, w.value)
		w.entering = kernel.Above(w.entering[:0], w.correlation[:w.dict.M], limit)
		for _, j := range w.entering {
			if !slices.Contains(w.index, j) {
				w.index, w.value = append(w.index, j), append(w.value, 0)
			}
		}
	}
	n := len(w.index)
	w.moved, w.shrunk = slices.Grow(w.moved[:0], n)[:n], slices.Grow(w.shrunk[:0], n)[:n]
	index, value, moved := w.index, w.value[:n], w.moved
	kernel.Dots(moved, w.residual, d.Atoms(), d.N(), index)
	for i, v := range value {
		moved[i] = math.FMA(w.step, moved[i], v)
	}
	w.shrink.apply(w.shrunk, moved)

	var change, size float64
	kept := 0
	for i, v := range w.shrunk {
		change += float64((v - value[i]) * (v - value[i]))
		size += float64(v * v)
		if v != 0 {
			index[kept], value[kept] = index[i], v
			kept++
		}
	}
	w.index, w.value = w.index[:kept], w.value[:kept]
	return change > gisaTolerance*gisaTolerance*size
}
