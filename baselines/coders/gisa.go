package coders

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/num"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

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
	// Leap extrapolates each step over as many iterations as the atoms in use keep stable.
	// That is not in the published method, but it has the same fixed points and reaches one sooner.
	Leap bool
}

// NewGISA returns the coder with its default settings.
func NewGISA(lambda float64) GISA {
	return GISA{Lambda: lambda, P: 0.7, Start: 0.5, Iterations: 500}
}

// Declare ties the fields to the parameters that specs and flags set.
func (g *GISA) Declare(p *param.Set) {
	p.Number(&g.Lambda, "lambda", param.Above(0),
		"λ is the weight of the penalty Σ|a|^p. A larger one gives fewer atoms.")
	p.Number(&g.P, "p", param.Between(0, 1), "The exponent p of the penalty.")
	p.InUnits("lambda", 2-g.P) // λΣ|a|ᵖ is weighed against a squared error
	p.Number(&g.Start, "start", param.Above(0),
		"The iteration starts from the exact solution of an ℓ1 problem. The weight of its ℓ1 penalty is this number "+
			"times GISA's threshold. GISA sets coefficients below that threshold to zero.")
	p.Count(&g.Iterations, "iterations", param.Between(1, 1_000_000),
		"The iteration stops after this many steps, or earlier if the relative change falls to 0.0001.")
	p.Switch(&g.Refit, "refit", "The shrunk coefficients are fitted again by least squares.")
	p.Switch(&g.Leap, "leap",
		"One long step replaces several iterations, which about halves the time. The fixed points are the same, "+
			"but a patch may reach a different one of them. This is not in the published algorithm.")
}

// Validate reports a parameter that is out of range.
func (g GISA) Validate() error { return param.Check(g.Declare) }

// Code implements sparse.Coder.
func (g GISA) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	f, err := gram.Prepare(ctx, cmp.Or(g.Validate(), gram.CheckSpectrum(d)), d, s, 0)
	if err != nil {
		return nil, err
	}
	spectrum, _ := gram.CachedSpectrum(ctx, d)
	step := 1 / slices.Max(spectrum)
	shrink, startWeight := newShrinkage(step*g.Lambda, g.P), g.Start*cutoff(g.Lambda, g.P)
	return f.CodeBatches(ctx, s, func() gram.BatchSolver {
		start, fit, w := newLasso(f), f.NewFit(), newDescent(f, step, shrink, g)
		var found []iterate
		return func(patches []gram.Patch, codes *sparse.Codes) error {
			found = slices.Grow(found[:0], len(patches))[:len(patches)]
			for i := 0; i < len(patches) || len(w.signals) > 0; w.iterate() {
				if err := ctx.Err(); err != nil {
					return err
				}
				for ; i < len(patches) && len(w.signals) < descentsAtOnce; i++ {
					index, value := start.solve(&patches[i], startWeight)
					w.add(&patches[i], index, value, &found[i])
				}
			}
			for i := range found {
				index, value := found[i].index, found[i].value
				if g.Refit {
					fit.Set(index)
					index, value = fit.Index, fit.Coefficients(value, patches[i].Correlation)
				}
				codes.Append(index, value)
			}
			return nil
		}
	})
}

// cutoff returns τ, the magnitude up to which the minimum of ½(x−y)² + θ|x|ᵖ is 0.
func cutoff(theta, p float64) float64 {
	if p == 1 {
		return theta
	}
	b := num.Pow(2*theta*(1-p), 1/(2-p))
	return b + float64(theta*p*num.Pow(b, p-1))
}

// shrinkage is the generalised soft threshold GST(y; θ), with two inner steps as in the authors' code.
type shrinkage struct {
	cutoff, pull float64
	power        *num.Power
	table        *kernel.PowerTable // the same, faster, for all but huge or tiny values
}

func newShrinkage(theta, p float64) shrinkage {
	s := shrinkage{cutoff: cutoff(theta, p), pull: theta * p, power: num.NewPower(p - 1)}
	s.table = s.power.Table(s.cutoff / 4)
	return s
}

// apply sets dst to the shrunk values of y = a + step·gradient: two steps of
// x ← |y| − θp·xᵖ⁻¹ from x = |y|. The slices need the room that kernel.Pad gives.
func (s shrinkage) apply(dst, a, gradient []float64, step float64) {
	if s.table.Shrink(dst, a, gradient, step, s.cutoff, s.pull) {
		return
	}
	for i := range dst {
		y := math.FMA(step, gradient[i], a[i])
		dst[i] = 0
		if math.Abs(y) > s.cutoff {
			x := math.Abs(y) - float64(s.pull*s.power.Of(math.Abs(y)))
			dst[i] = math.Copysign(math.Abs(y)-float64(s.pull*s.power.Of(x)), y)
		}
	}
}
