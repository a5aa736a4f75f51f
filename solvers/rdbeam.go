package solvers

import (
	"cmp"
	"context"
	"fmt"

	"gvcsr/internal/entropy"
	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/param"
	"gvcsr/solvers/internal/beam"
	"gvcsr/sparse"
)

// RDBeam minimises ‖S − DA‖² + λ·bits over quantised codes, by the search of
// Beam. The bits are those of package codec's entropy coder, with its
// probabilities fitted to the pass before. It is this project's method, not the paper's.
type RDBeam struct {
	// Step is the quantiser step Δ, above 0.
	Step float64
	// Slope is λ/Δ², at least 0. NewRDBeam sets 0.13, the best on training photos.
	Slope float64
	// Width is how many supports of each size are kept, up to 1024. NewRDBeam
	// sets 0, which stands for a seventh of the number of atoms, from 24 to 192.
	Width int
}

// fittingWidths are those of the passes that fit the probabilities. Each pass leans
// towards what was cheap in the one before, which makes that cheaper still.
var fittingWidths = [...]int{1, 1, 2, 4, 8}

// NewRDBeam returns the coder with its default settings.
func NewRDBeam(step float64) RDBeam { return RDBeam{Step: step, Slope: 0.13} }

// Declare ties the fields to the parameters that specs and flags set.
func (r *RDBeam) Declare(p *param.Set) {
	p.Quantiser(&r.Step, &r.Slope)
	p.Count(&r.Width, "width", param.Between(0, beam.MaxWidth),
		"supports kept of each size; 0 takes a seventh of the atoms, from 24 to 192")
}

// Validate reports a parameter that is out of range.
func (r RDBeam) Validate() error { return param.Check(r.Declare) }

// width grows with the dictionary, since more atoms leave more for a wider search to find.
func (r RDBeam) width(atoms int) int { return cmp.Or(r.Width, min(max(atoms/7, 24), 192)) }

// QuantiserStep implements sparse.Quantiser.
func (r RDBeam) QuantiserStep() float64 { return r.Step }

// Code implements sparse.Coder.
func (r RDBeam) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	g, err := gram.Prepare(ctx, r.Validate(), d, s, 0)
	if err != nil {
		return nil, err
	}
	space, codes, final := beam.Over(g), sparse.NewCodes(g.M), r.width(g.M)
	run := g.Repeated(s)
	for _, width := range append(fittingWidths[:], final) {
		estimate := entropy.FitRate(codes, r.Step, s.Columns)
		codes, err = r.pass(ctx, space, s, run, estimate, min(width, final))
		if err != nil {
			return nil, err
		}
	}
	return codes, nil
}

// pass codes all signals at one width, with bits priced by the estimate.
func (r RDBeam) pass(
	ctx context.Context, space *beam.Space, s *sparse.Signals, run gram.Pass, estimate *entropy.Estimate, width int,
) (*sparse.Codes, error) {
	if peak := kernel.MaxAbs(s.Data); peak*float64(s.N) > r.Step*beam.MaxLevel {
		return nil, fmt.Errorf("signals as large as %g need more levels than the entropy coder has at step %g; "+
			"raise step", peak, r.Step)
	}
	return run(ctx, func() gram.Solver {
		searcher, rate := space.NewSearcher(width), estimate.NewRate()
		cost := beam.Cost{Step: r.Step, Lambda: r.Slope * r.Step * r.Step, Rate: rate}
		var value []float64
		return func(p *gram.Patch) ([]int32, []float64) {
			rate.Seek(p.K)
			cost.AtomBits = estimate.AtomBits(p.K)
			index, level, _ := searcher.QuantisedFrom(p.Correlation, p.Energy, cost)
			value = value[:0]
			for _, q := range level {
				value = append(value, float64(q)*r.Step)
			}
			return index, value
		}
	})
}
