package solvers

import (
	"context"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/param"
	"gvcsr/solvers/internal/beam"
	"gvcsr/sparse"
)

// Beam minimises the paper's objective (10) by a beam search over supports. It
// is this project's method, not the paper's.
//
// For a fixed row mean m, (10) splits into ½‖s − Da‖² + α‖a‖₀ + (βK/2)‖a − m‖²
// for each signal. Beam alternates between searching those and updating m,
// starting from the m of a greedy pass.
type Beam struct {
	// Alpha is the price α of a nonzero, above 0.
	Alpha float64
	// BetaK is the weight βK of the variance, at least 0. NewBeam sets 0.
	BetaK float64
	// Width is how many supports of each size are kept, from 1 to 1024. NewBeam sets 24.
	Width int
	// Rounds is how often the search runs if βK > 0, at least 1. NewBeam sets 1.
	Rounds int
	// Swaps bounds the backward and swap steps after each search. NewBeam sets 0.
	Swaps int
}

// NewBeam returns the coder with its default settings.
func NewBeam(alpha float64) Beam { return Beam{Alpha: alpha, Width: 24, Rounds: 1} }

// Declare ties the fields to the parameters that specs and flags set.
func (b *Beam) Declare(p *param.Set) {
	p.Alpha(&b.Alpha)
	p.BetaK(&b.BetaK)
	declareWidth(p, &b.Width)
	p.Count(&b.Rounds, "rounds", param.Between(1, 100),
		"The number of times that the search is run if βK is above 0. After each search, "+
			"every atom's mean coefficient is updated.")
	p.Count(&b.Swaps, "swaps", param.Between(0, 1000),
		"After the search, a patch is improved by at most this many moves. Each move drops, swaps or adds one atom.")
}

// Validate reports a parameter that is out of range.
func (b Beam) Validate() error { return param.Check(b.Declare) }

func declareWidth(p *param.Set, field *int) {
	p.Count(field, "width", param.Between(1, beam.MaxWidth),
		"The number of supports of each size that the search keeps. A wider beam is slower and better.")
}

// Code implements sparse.Coder.
func (b Beam) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	g, err := gram.Prepare(ctx, b.Validate(), d, s, b.BetaK)
	if err != nil {
		return nil, err
	}
	space := beam.Over(g)
	if space.Orthogonal() {
		b.Width = 1
	}
	if b.BetaK == 0 {
		return b.search(ctx, space, s, nil)
	}
	codes, err := Beam{Alpha: b.Alpha, Width: 1}.search(ctx, space, s, nil)
	for round := 0; round < b.Rounds && err == nil; round++ {
		codes, err = b.search(ctx, space, s, codes)
	}
	return codes, err
}

// search codes each signal for the row mean of the earlier codes, if there are
// any. A signal keeps its earlier support if that is better, so (10) never rises.
func (b Beam) search(
	ctx context.Context, space *beam.Space, s *sparse.Signals, earlier *sparse.Codes,
) (*sparse.Codes, error) {
	var mean []float64
	if earlier != nil {
		mean = rowMean(earlier)
	}
	price, offset := 2*b.Alpha, float64(b.BetaK*kernel.Dot(mean, mean))
	return space.Code(ctx, s, func() gram.Solver {
		searcher, polisher, fit := space.NewSearcher(b.Width), space.NewPolisher(), space.NewFit()
		var value, projections []float64
		// cost fits a support, and returns twice its objective less a constant.
		cost := func(support []int32, c0 []float64) float64 {
			fit.Set(support)
			value, projections = fit.Coefficients(value, c0), gram.Gather(projections, c0, fit.Index)
			return float64(price*float64(len(value))) - kernel.Dot(value, projections)
		}
		return func(p *gram.Patch) ([]int32, []float64) {
			c0 := p.Correlation
			kernel.Axpy(b.BetaK, mean, c0)
			support := polisher.Polish(c0, searcher.Support(c0, p.Energy+offset, price), price, b.Swaps)
			if earlier != nil {
				if old, _ := earlier.At(p.K); cost(old, c0) < cost(support, c0) {
					support = old
				}
			}
			cost(support, c0)
			return fit.Index, value
		}
	})
}
