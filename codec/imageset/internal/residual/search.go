package residual

import (
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/transform"
	"gvcsr/internal/coding/beam"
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

	beam     *beam.Searcher
	atomBits [Atoms]float64 // steers the beam
}

// NewSearcher returns a searcher that prices bits by the model m, as it then stands.
// The coder r must be new.
func NewSearcher(r *Coder, m entropy.Model, lambda int64) *Searcher {
	s := &Searcher{Coder: r, lambda: lambda, counter: entropy.NewCounter(m), beam: r.dictionary.space().NewSearcher(beamWidth)}
	for atom := range s.atomBits {
		const levelAndSign = 3 * entropy.OneBit
		s.codeAtom(s.counter, atom, 0, 0)
		s.atomBits[atom] = float64(s.counter.Spent()+levelAndSign) / entropy.OneBit
	}
	return s
}

// Aim sets the samples that the site should have, and returns the empty residual.
func (s *Searcher) Aim(source dsp.Block) Choice {
	dsp.Subtract(s.difference.Block(s.Size.W), source, s.Prediction, s.Size)
	s.codeKind(s.counter, false, false)
	return Choice{Cost: dsp.SSE(source, s.Prediction, s.Size)<<ErrorShift + s.lambda*s.counter.Spent()}
}

func (s *Searcher) coefficients(basis transform.Basis) dsp.Block {
	return s.bases[basis].Block(s.Size.W)
}

func (s *Searcher) forward(basis transform.Basis) {
	s.transformer.Forward(s.coefficients(basis), s.difference.Block(s.Size.W), s.Size, s.Size, basis)
}

// TryCosine replaces best if the cosine transform does better.
func (s *Searcher) TryCosine(best *Choice) {
	s.forward(transform.Cosine)
	s.quantise(transform.Cosine, best)
}

// TryOtherBases replaces best if another basis does better. It quantises only
// those that gather the residual best, as many as tries.
func (s *Searcher) TryOtherBases(best *Choice, tries int) {
	if !HasBases(s.Size) {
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
		s.quantise(transform.Basis(rank%transform.Bases), best)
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
