package search

import (
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// A residualChoice is a residual and its cost.
type residualChoice struct {
	format.Residual
	cost int64
}

// A residualSearcher finds residuals of low cost for its coder's site.
type residualSearcher struct {
	*format.ResidualCoder
	lambda  int64
	counter *format.Coder

	transformer       dsp.Transformer
	difference, small dsp.Buffer
	spectra           [dsp.Bases]dsp.Buffer // of the difference
	trellis           trellis
}

// newResidualSearcher returns a searcher that prices bits by the model m, as it then stands. The coder r must have
// no context networks.
func newResidualSearcher(r *format.ResidualCoder, m format.ContextModel) *residualSearcher {
	return &residualSearcher{ResidualCoder: r, counter: format.NewCounter(m)}
}

// aim sets the samples that the site should have and the cost of a bit, and returns the empty residual.
func (s *residualSearcher) aim(source dsp.Block, lambda int64) residualChoice {
	s.lambda = lambda
	dsp.Subtract(s.difference.Block(s.W), source, s.Prediction, s.Size)
	s.CodeFlag(s.counter, false)
	return residualChoice{cost: dsp.SSE(source, s.Prediction, s.Size)<<errorShift + s.lambda*s.counter.Spent()}
}

func (s *residualSearcher) coefficients(basis dsp.Basis) dsp.Block {
	return s.spectra[basis].Block(s.W)
}

func (s *residualSearcher) transform(basis dsp.Basis) {
	s.transformer.Forward(s.coefficients(basis), s.difference.Block(s.W), s.Size, s.Size, basis)
}

// try replaces best if levels in the given basis do better. The trellis follows the paths that are within slack,
// in 1/256 bit, of its best.
func (s *residualSearcher) try(basis dsp.Basis, slack int64, best *residualChoice) {
	s.transform(basis)
	s.quantise(basis, slack, best)
}

// tryOtherBases is try for as many of the bases besides the DCT as tries says: those that gather the residual best.
func (s *residualSearcher) tryOtherBases(tries int, slack int64, best *residualChoice) {
	if !s.HasBases() || tries == 0 {
		return
	}
	var ranks [dsp.Bases - 1]int64 // each holds an estimate, and then its basis
	for i := range ranks {
		basis := dsp.Basis(i + 1)
		s.transform(basis)
		ranks[i] = s.estimate(basis)*dsp.Bases + int64(basis)
	}
	slices.Sort(ranks[:])
	for _, rank := range ranks[:tries] {
		s.quantise(dsp.Basis(rank%dsp.Bases), slack, best)
	}
}

// estimate guesses the cost of a basis: a small coefficient costs its square, and a large one about the bits of
// its level.
func (s *residualSearcher) estimate(basis dsp.Basis) int64 {
	all, small := s.coefficients(basis), s.small.Block(s.W)
	limit := int16(min(s.Spacing*3>>7, dsp.White))
	dsp.Blend(small, all, all, s.Size, dsp.Mix{A: 1, Min: -limit, Max: limit})
	return dsp.Energy(small, s.Size) + dsp.SAD(all, small, s.Size)*int64(limit)/2
}
