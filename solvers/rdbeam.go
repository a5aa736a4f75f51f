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
//
// The probabilities stay fixed within a pass, so that its patches are independent. The search prices
// each atom at the bits that such an atom added to like patches, plus the expected rounding error.
// Every support within a few bits of the best is then quantised and priced by its exact code length,
// as is the patch's earlier code. Last, single levels of the winner move by one while that pays.
type RDBeam struct {
	// Step is the quantiser step Δ, above 0.
	Step float64
	// Slope is λ/Δ², at least 0. NewRDBeam sets 0.13, the best on training photos.
	Slope float64
	// Width is how many supports of each size are kept, up to 1024. NewRDBeam
	// sets 0, which stands for M/19 with M atoms, from 12 to 72, or 3 if they are orthogonal.
	Width int
}

// NewRDBeam returns the coder with its default settings.
func NewRDBeam(step float64) RDBeam { return RDBeam{Step: step, Slope: 0.13} }

// Declare ties the fields to the parameters that specs and flags set.
func (r *RDBeam) Declare(p *param.Set) {
	p.Quantiser(&r.Step, &r.Slope)
	p.Count(&r.Width, "width", param.Between(0, beam.MaxWidth),
		"The number of supports of each size that the search keeps. With 0 the coder chooses the width. It takes "+
			"3 if the atoms are orthogonal, and otherwise the number of atoms divided by 19, kept between 12 and 72.")
}

// Validate reports a parameter that is out of range.
func (r RDBeam) Validate() error { return param.Check(r.Declare) }

// width grows with the dictionary, since more atoms leave more for a wider search to find.
// Among orthogonal atoms only the code lengths can favour another support than the greedy one.
func (r RDBeam) width(space *beam.Space) int {
	if space.Orthogonal() {
		return cmp.Or(r.Width, 3)
	}
	return cmp.Or(r.Width, min(max(space.M/19, 12), 72))
}

// schedule returns the width of each pass. The first codes all signals, and the others half of them.
// The narrow ones fit the probabilities: each leans towards what was cheap in the one before,
// which makes that cheaper still.
func schedule(width int) []int {
	narrow := min(width, 3)
	return []int{1, min(width, 2), max(width/10, narrow), max(width/5, narrow), width, width}
}

// QuantiserStep implements sparse.Quantiser.
func (r RDBeam) QuantiserStep() float64 { return r.Step }

// Code implements sparse.Coder.
func (r RDBeam) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	g, err := gram.Prepare(ctx, r.Validate(), d, s, 0)
	if err != nil {
		return nil, err
	}
	if err := r.checkLevels(s); err != nil {
		return nil, err
	}
	space, codes, run := beam.Over(g), sparse.NewCodes(g.M), g.Repeated(s)
	for turn, width := range schedule(r.width(space)) {
		// The colours take turns, and each is priced by the other's codes, which are the newest.
		rests := func(k int) bool { return turn > 0 && colour(k, s.Columns) == turn%2 }
		pass := rdPass{space, width, entropy.FitRateOn(codes, r.Step, s.Columns, rests), codes, rests}
		codes, err = run(ctx, func() gram.Solver { return r.solver(pass) })
		if err != nil {
			return nil, err
		}
	}
	return codes, nil
}

// colour returns 0 or 1 as on a chessboard, so that a patch's neighbours all have the other.
func colour(k, columns int) int {
	if columns == 0 {
		return k % 2
	}
	return (k%columns + k/columns) % 2
}

func (r RDBeam) checkLevels(s *sparse.Signals) error {
	if peak := kernel.MaxAbs(s.Data); peak*float64(s.N) > r.Step*beam.MaxLevel {
		return fmt.Errorf("signals as large as %g need more levels than the entropy coder has at step %g; "+
			"raise step", peak, r.Step)
	}
	return nil
}

// rdPass is one search of the signals at one width, with bits priced by the estimate.
type rdPass struct {
	space    *beam.Space
	width    int
	estimate *entropy.Estimate
	earlier  *sparse.Codes    // of the same signals, or empty
	rests    func(k int) bool // whether a signal keeps its earlier code without a search
}

func (r RDBeam) solver(pass rdPass) gram.Solver {
	searcher, rate := pass.space.NewSearcher(pass.width), pass.estimate.NewRate()
	cost := beam.Cost{Step: r.Step, Lambda: r.Slope * r.Step * r.Step, Rate: rate}
	var value []float64
	return func(p *gram.Patch) ([]int32, []float64) {
		if pass.rests(p.K) {
			return pass.earlier.At(p.K)
		}
		rate.Seek(p.K)
		cost.AtomBits = pass.estimate.AtomBits(p.K)
		index, level := searcher.Quantised(p, cost, pass.earlier)
		value = value[:0]
		for _, q := range level {
			value = append(value, float64(q)*r.Step)
		}
		return index, value
	}
}
