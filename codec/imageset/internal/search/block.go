package search

import (
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// finalistGate is the percentage of the best rough cost beyond which a prediction is not coded in full.
const finalistGate = 115

// A trial is a prediction with its price and a rough cost.
type trial struct {
	format.Block
	price, cost int64
}

// A finalist is a prediction with its best residual.
type finalist struct {
	trial
	residual residualChoice
}

// searchBlock returns the best block for r and its cost, and leaves it reconstructed in the picture. It rates many
// predictions roughly, and quantises the residuals of the best few.
func (s *searcher) searchBlock(r format.Rect, hint *format.Block) (*format.Block, int64) {
	s.Enter(r)
	// At a place seen before, under other neighbours, what did well then is taken on trust.
	earlier := s.memory[r]
	s.fillShortlist(earlier, hint)
	basis := dsp.DCT
	if earlier != nil {
		basis = earlier.Residual.Basis
		s.shortlist = s.shortlist[:1]
	}

	var best finalist
	lowest := int64(math.MaxInt64)
	bestIsPrepared := false
	consider := func(t trial) {
		residual := s.aim(&t.Block)
		if s.hasty {
			s.residuals.tryLikelierBasis(s.slack, &residual)
		} else {
			s.residuals.try(basis, s.slack, &residual)
		}
		cost := residual.cost + s.lambda*t.price
		bestIsPrepared = cost < lowest
		if cost < lowest {
			best, lowest = finalist{t, residual}, cost
		}
	}
	for _, t := range s.shortlist {
		if !exceeds(t.cost, finalistGate, s.shortlist[0].cost) {
			consider(t)
		}
	}
	if s.HasAtoms(&best.Block) && (earlier == nil || earlier.Code.Count > 0) {
		t := best.trial
		s.pursue(&t.Block)
		if t.Code.Count > 0 {
			t.price = s.predictionPrice(&t.Block)
			consider(t)
		}
	}

	b := best.Block
	if !bestIsPrepared {
		s.aim(&b)
	}
	s.refineResidual(&best.residual, earlier == nil)
	b.Residual = best.residual.Residual
	if earlier == nil {
		s.memory[r] = &b
		s.showBlock(&b)
	}
	s.Reconstruct(&b)
	return &b, best.residual.cost + s.lambda*best.price
}

// aim prepares b, and returns the cost of leaving it without a residual.
func (s *searcher) aim(b *format.Block) residualChoice {
	s.Prepare(b)
	return s.residuals.aim(s.siteSource(), s.lambda)
}

// refineResidual spends more effort on the winner: other bases, and then a wider trellis.
func (s *searcher) refineResidual(best *residualChoice, otherBases bool) {
	if !best.Coded() {
		return
	}
	if otherBases {
		s.residuals.tryOtherBases(s.otherBases, s.slack, best)
	}
	if s.finalSlack > s.slack {
		s.residuals.try(best.Basis, s.finalSlack, best)
	}
}

func (s *searcher) predictionPrice(b *format.Block) int64 {
	s.CodePrediction(s.counter, b)
	return s.counter.Spent()
}

func (s *searcher) fillShortlist(earlier, hint *format.Block) {
	s.shortlist = s.shortlist[:0]
	hasMotion := len(s.References) > 0 && s.Plane == 0
	switch {
	case earlier != nil && earlier.Inter() && hasMotion:
		s.tryMerges()
		s.tryMotion(earlier.Motion)
	case earlier != nil:
		s.try(format.Block{Mode: earlier.Mode, Motion: earlier.Motion, FromLuma: earlier.FromLuma})
	case s.hasty && s.Plane > 0:
		s.tryChromaHastily()
	case s.hasty:
		s.tryLumaHastily(hint)
	case s.Plane > 0:
		s.tryChroma(hint)
	default:
		if hasMotion {
			s.tryMerges()
			s.tryVectors(hint)
		}
		s.tryIntra(hint)
	}
}

// try rates a prediction by the magnitudes of its error's spectrum, keeps it if it is among the best, and returns
// that rough cost.
func (s *searcher) try(b format.Block) int64 {
	size := s.Site.Size
	t := trial{Block: b}
	t.Rect = s.Site.Rect
	t.price = s.predictionPrice(&t.Block)

	prediction := s.scratch.prediction.Block(size.W)
	difference := s.scratch.difference.Block(size.W)
	spectrum := s.scratch.spectrum.Block(size.W)
	s.Predict(prediction, &t.Block)
	dsp.Subtract(difference, s.siteSource(), prediction, size)
	extent := size
	if s.hasty {
		extent = dsp.Kept(size)
	}
	s.transformer.Forward(spectrum, difference, size, extent, dsp.DCT)
	// The mean is cheap to code, whatever its size.
	sum := dsp.SumAbs(spectrum, extent) - int64(dsp.Abs(spectrum.Pix[0]))/2
	t.cost = sum<<(errorShift+dsp.Fraction-dsp.CoefficientFraction(size)) + s.roughLambda*t.price

	rank := len(s.shortlist)
	for rank > 0 && s.shortlist[rank-1].cost > t.cost {
		rank--
	}
	repeated := rank > 0 && s.shortlist[rank-1].cost == t.cost
	if rank < s.finalists && !repeated {
		s.shortlist = slices.Insert(s.shortlist[:min(len(s.shortlist), s.finalists-1)], rank, t)
	}
	return t.cost
}
