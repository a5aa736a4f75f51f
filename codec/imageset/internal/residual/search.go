package residual

import (
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/transform"
)

// ErrorShift scales a squared error in samples to a cost. A cost is that plus
// lambda times a price in 1/256 bit, so lambda counts 1/16 squared sample a bit.
const ErrorShift = 12

// A Choice is a residual and its cost.
type Choice struct {
	Residual
	Cost int64
}

// A Searcher finds residuals of low rate-distortion cost for its Coder's site.
type Searcher struct {
	*Coder
	lambda  int64
	counter *entropy.Coder

	difference dsp.Buffer
	bases      [transform.Bases]dsp.Buffer
	trellis    trellis
}

// NewSearcher returns a searcher that prices bits by the model m, as it then stands.
// The coder r must have no advice.
func NewSearcher(r *Coder, m entropy.Model) *Searcher {
	return &Searcher{Coder: r, counter: entropy.NewCounter(m)}
}

// Aim sets the samples that the site should have and the cost of a bit, and returns the empty residual.
func (s *Searcher) Aim(source dsp.Block, lambda int64) Choice {
	s.lambda = lambda
	dsp.Subtract(s.difference.Block(s.Size.W), source, s.Prediction, s.Size)
	s.codeCoded(s.counter, false)
	return Choice{Cost: dsp.SSE(source, s.Prediction, s.Size)<<ErrorShift + s.lambda*s.counter.Spent()}
}

func (s *Searcher) coefficients(basis transform.Basis) dsp.Block {
	return s.bases[basis].Block(s.Size.W)
}

func (s *Searcher) forward(basis transform.Basis) {
	s.transformer.Forward(s.coefficients(basis), s.difference.Block(s.Size.W), s.Size, s.Size, basis)
}

// Try replaces best if levels in the given basis do better. The trellis follows the paths
// that are within slack, in 1/256 bit, of its best.
func (s *Searcher) Try(basis transform.Basis, slack int64, best *Choice) {
	s.forward(basis)
	s.quantise(basis, slack, best)
}

// TryOthers is Try for as many of the bases besides the cosine as tries says: those
// that gather the residual best.
func (s *Searcher) TryOthers(tries int, slack int64, best *Choice) {
	if !s.hasBases() || tries == 0 {
		return
	}
	var ranks [transform.Bases - 1]int64
	for i := range ranks {
		basis := transform.Basis(i + 1)
		s.forward(basis)
		ranks[i] = s.spread(basis)*transform.Bases + int64(basis)
	}
	slices.Sort(ranks[:])
	for _, rank := range ranks[:tries] {
		s.quantise(transform.Basis(rank%transform.Bases), slack, best)
	}
}

// spread guesses the cost of a basis: a small coefficient costs its square, and a
// large one about the bits of its level.
func (s *Searcher) spread(basis transform.Basis) int64 {
	all, small := s.coefficients(basis), s.work.Block(s.Size.W)
	limit := int16(min(s.unit*3>>7, dsp.White))
	dsp.Blend(small, all, all, s.Size, dsp.Mix{A: 1, Min: -limit, Max: limit})
	return dsp.Energy(small, s.Size) + dsp.SAD(all, small, s.Size)*int64(limit)/2
}
