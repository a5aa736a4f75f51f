package residual

import (
	"math"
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

	difference  dsp.Buffer
	bases       [bases]dsp.Buffer
	transformed [bases]bool
	trellis     trellis
}

// NewSearcher returns a searcher that prices bits by the model m, as it then stands.
// The coder r must have no advice.
func NewSearcher(r *Coder, m entropy.Model) *Searcher {
	return &Searcher{Coder: r, counter: entropy.NewCounter(m)}
}

// Aim sets the samples that the site should have and the cost of a bit, and returns the empty residual.
func (s *Searcher) Aim(source dsp.Block, lambda int64) Choice {
	s.lambda, s.transformed = lambda, [bases]bool{}
	dsp.Subtract(s.difference.Block(s.Size.W), source, s.Prediction, s.Size)
	s.codeCoded(s.counter, false)
	return Choice{Cost: dsp.SSE(source, s.Prediction, s.Size)<<ErrorShift + s.lambda*s.counter.Spent()}
}

// coefficients returns those of what the prediction misses.
func (s *Searcher) coefficients(basis Basis) dsp.Block {
	b := s.bases[basis].Block(s.Size.W)
	switch {
	case s.transformed[basis]:
	case basis.learned():
		dsp.Copy(b, s.coefficients(Cosine), s.Size)
		s.rotate(b, basis)
	default:
		s.transformer.Forward(b, s.difference.Block(s.Size.W), s.Size, s.Size, basis.separable())
	}
	s.transformed[basis] = true
	return b
}

// Try replaces best if levels in the given basis do better. The trellis follows the paths
// that are within slack, in 1/256 bit, of its best.
func (s *Searcher) Try(basis Basis, slack int64, best *Choice) {
	s.coefficients(basis)
	s.quantise(basis, slack, best)
}

// TryOthers is Try for as many of the bases besides the cosine as tries says: those
// that gather the residual best.
func (s *Searcher) TryOthers(tries int, slack int64, best *Choice) {
	var store [bases]int64
	ranks := store[:0]
	for _, basis := range s.choices()[1:] {
		ranks = append(ranks, s.spread(basis)*int64(bases)+int64(basis))
	}
	slices.Sort(ranks)
	for _, rank := range ranks[:min(tries, len(ranks))] {
		s.quantise(Basis(rank%int64(bases)), slack, best)
	}
}

// spread guesses the cost of a basis: a small coefficient costs its square, and a
// large one about the bits of its level.
func (s *Searcher) spread(basis Basis) int64 {
	all, small := s.coefficients(basis), s.work.Block(s.Size.W)
	limit := int16(min(s.unit*3>>7, dsp.White))
	dsp.Blend(small, all, all, s.Size, dsp.Mix{A: 1, Min: -limit, Max: limit})
	return dsp.Energy(small, s.Size) + dsp.SAD(all, small, s.Size)*int64(limit)/2
}

// A Specimen is what a prediction missed, for training the learned bases. Its unit is the levels' spacing.
type Specimen struct {
	Class int
	// Cosine holds the inputs of a rotation.
	Cosine [Rotated]float32
	// Lead is by how much the best sine basis beats the cosine, or 0, by Burden.
	Lead float32
}

// Burden is a smooth stand-in for the bits that coefficients cost, their error included: ½·Σ log₂(1 + v²).
func Burden(coefficients []float32) float32 {
	bits, product := 0, 1.0
	for _, v := range coefficients {
		if product *= 1 + float64(v*v); product > 1e100 {
			fraction, exponent := math.Frexp(product)
			bits, product = bits+exponent, fraction
		}
	}
	return float32(float64(bits)+math.Log2(product)) / 2
}

// Specimen describes the site, which has been aimed at.
func (s *Searcher) Specimen() Specimen {
	scale, c := 64/float32(s.unit), s.classify()
	specimen := Specimen{Class: c.index}
	for i := range c.from {
		specimen.Cosine[i] = scale * float32(*c.frequency(s.coefficients(Cosine), i))
	}
	scaled := make([]float32, s.Size.W*s.Size.H)
	burden := func(basis Basis) float32 {
		for i, v := range s.coefficients(basis).Pix[:len(scaled)] {
			scaled[i] = scale * float32(v)
		}
		return Burden(scaled)
	}
	if max(s.Size.W, s.Size.H) <= transform.MaxKept {
		cosine := burden(Cosine)
		for _, basis := range fixedBases[1:] {
			specimen.Lead = max(specimen.Lead, cosine-burden(basis))
		}
	}
	return specimen
}
