package solvers

import (
	"cmp"
	"context"
	"math"

	"gvcsr/internal/entropy"
	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/learn"
	"gvcsr/internal/num"
	"gvcsr/internal/param"
	"gvcsr/solvers/internal/beam"
	"gvcsr/sparse"
)

// RDLearner trains a dictionary for the cost of RDBeam, ‖S − DA‖² + λ·bits. It
// codes batch after batch by that search, with the atoms in order of use, and
// after each moves the atoms towards the best fit to the quantised codes. The
// result has its most used atoms first. It is this project's method, not the paper's.
type RDLearner struct {
	// Step, Slope and Width are those of RDBeam, but the width is at least 1. NewRDLearner sets it to 4.
	Step, Slope float64
	Width       int
	// Iterations is the number of passes over the signals, at least 1.
	Iterations int
	// Seed orders the signals in each pass.
	Seed uint64
	// Tolerance, from 0 (off) to 1, ends the training early once ten passes have
	// lowered neither the objective nor the number of nonzeros by this share.
	Tolerance float64
	// Warmup, 0 or more, is the number of rounds on small random parts of the signals, before the Iterations.
	Warmup int
}

const (
	// Each batch needs DᵀD anew, so a pass has at most rdBatches of them, and none is cut below about rdBatch signals.
	rdBatch, rdBatches = 2048, 100
	// Batch t discounts the past by (1 − 1/t)^rdForgetting, as in ODL.
	rdForgetting = 20
	// Codes fit the atoms that made them, so least squares moves the atoms too little.
	// The residual is magnified by up to rdBoost, which falls to 1 by the last pass.
	rdBoost = 6
	// rdStable bounds the over-relaxation that results; from 2 on it would diverge.
	rdStable = 1.8
)

// NewRDLearner returns the learner with its default settings.
func NewRDLearner(step float64) RDLearner {
	return RDLearner{Step: step, Slope: NewRDBeam(step).Slope, Width: 4, Iterations: 20}
}

func (l RDLearner) coder() RDBeam { return RDBeam{Step: l.Step, Slope: l.Slope, Width: l.Width} }

// Declare ties the fields to the parameters that specs and flags set.
func (l *RDLearner) Declare(p *param.Set) {
	p.Quantiser(&l.Step, &l.Slope)
	declareWidth(p, &l.Width)
	p.Training(&l.Iterations, &l.Seed)
	p.Tolerance(&l.Tolerance)
	p.Warmup(&l.Warmup)
}

// Validate reports a parameter that is out of range.
func (l RDLearner) Validate() error { return param.Check(l.Declare) }

// Learn implements sparse.Learner. The objective of a round is half the cost.
func (l RDLearner) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (*sparse.Dictionary, error) {
	if err := cmp.Or(l.Validate(), learn.Check(start, s, 0)); err != nil {
		return nil, err
	}
	t := learn.NewTraining(start, s, l.Seed)
	t.Tolerance, t.Warmup = l.Tolerance, l.Warmup
	stream, all := t.NewStream(max(rdBatch, s.K/rdBatches)), learn.Sequence(t.M)
	coder := &sortedBeam{beam: l.coder(), uses: make([]float64, t.M), earlier: sparse.NewCodes(t.M)}
	passesLeft := float64(l.Iterations)
	var batches, remembered float64 // how many batches there were, and their weight in the moments
	d, err := t.Run(ctx, l.Iterations, observe, func() error {
		if !t.WarmingUp() {
			passesLeft--
		}
		boost := 1 + (rdBoost-1)*passesLeft/float64(l.Iterations)
		return stream.Pass(ctx, coder, func(batch *sparse.Signals, codes *sparse.Codes) error {
			t.Penalise(l.Slope * l.Step * l.Step * coder.bits / 2)
			keep := 1.0
			batches++
			if batches > 1 {
				keep = num.Pow(1-1/batches, rdForgetting)
			}
			stream.Moments.Forget(keep)
			remembered = float64(keep*remembered) + 1
			magnifyResiduals(batch, t.Atoms, codes, min(boost, rdStable*remembered))
			if err := stream.Moments.Add(ctx, batch, codes); err != nil {
				return err
			}
			err := stream.Moments.Descend(ctx, stream.Raw, all, func(atom, best []float64) error {
				learn.SetUnit(atom, best)
				return nil
			})
			copy(t.Atoms, stream.Raw)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	return reordered(d, num.Falling(coder.uses))
}

// magnifyResiduals replaces each signal s = Da + r by Da + factor·r.
func magnifyResiduals(s *sparse.Signals, atoms []float64, codes *sparse.Codes, factor float64) {
	residual := make([]float64, s.N)
	for k := range s.K {
		index, value := codes.At(k)
		kernel.Combine(residual, s.At(k), atoms, s.N, index, value)
		kernel.Axpy(factor-1, residual, s.At(k))
	}
}

// sortedBeam is RDBeam over a run of batches. It prices each batch by the one
// before, as if the atoms were in order of use, but returns their own numbers.
type sortedBeam struct {
	beam    RDBeam
	uses    []float64     // of each atom, lately
	earlier *sparse.Codes // of the last batch
	bits    float64       // their code length
}

// usesKept is the weight that an atom's uses keep from one batch to the next.
const usesKept = 0.95

func (c *sortedBeam) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	if err := c.beam.checkLevels(s); err != nil {
		return nil, err
	}
	order, rank := num.Falling(c.uses), make([]int32, d.M())
	for at, j := range order {
		rank[j] = int32(at)
	}
	sorted, err := reordered(d, order)
	if err != nil {
		return nil, err
	}
	estimate := entropy.FitRate(renumbered(c.earlier, rank), c.beam.Step, s.Columns).ForOthers()
	space := beam.NewSpace(sorted, 0)
	pass := rdPass{space, c.beam.Width, estimate, sparse.NewCodes(d.M()), func(int) bool { return false }}
	codes, err := space.Code(ctx, s, func() gram.Solver { return c.beam.solver(pass) })
	if err != nil {
		return nil, err
	}
	c.earlier, c.bits = renumbered(codes, order), codeLength(codes, c.beam.Step)
	for j := range c.uses {
		c.uses[j] *= usesKept
	}
	for _, j := range c.earlier.Index {
		c.uses[j]++
	}
	return c.earlier, nil
}

// codeLength returns the bits of quantised codes, with the probabilities fitted to them.
func codeLength(codes *sparse.Codes, step float64) (bits float64) {
	rate := entropy.FitRate(codes, step, 0).NewRate()
	var level []int32
	for k := range codes.K() {
		index, value := codes.At(k)
		level = level[:0]
		for _, v := range value {
			level = append(level, int32(math.Round(v/step)))
		}
		rate.Seek(k)
		bits += rate.Bits(index, level)
	}
	return bits
}

// reordered returns the atoms of d in the given order.
func reordered(d *sparse.Dictionary, order []int32) (*sparse.Dictionary, error) {
	return sparse.NewDictionary(d.N(), num.Arrange(d.Atoms(), d.N(), order))
}

// renumbered returns the codes with each atom j replaced by to[j].
func renumbered(codes *sparse.Codes, to []int32) *sparse.Codes {
	moved := sparse.NewCodes(codes.M)
	var index []int32
	for k := range codes.K() {
		old, value := codes.At(k)
		index = index[:0]
		for _, j := range old {
			index = append(index, to[j])
		}
		moved.Append(index, value)
	}
	return moved
}
