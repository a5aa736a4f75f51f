package residual

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/neural"
	"gvcsr/codec/imageset/internal/transform"
)

// The outputs of the block adviser.
const (
	askCoded = 0
	askBasis = 1
	askLast  = askBasis + transform.Bases - 1 // of x, and then of y

	// BlockInputs and BlockOutputs give the block adviser's size.
	BlockInputs  = 72
	BlockOutputs = 32
)

// Mixers returns the features that hold the mixers' weights.
func Mixers() (first, end entropy.Feature) {
	return blockMixers.At(0, 0, 0), levelMixers.At(LevelOutputs, 0, 0)
}

// Advice feeds two networks, whose odds are mixed with those of the adaptive model. One foresees
// whether and how far a block is coded, and the other each level (leveladvice.go). They are too
// slow for the search, which prices bits by the adaptive model alone. The nil Advice gives none.
type Advice struct {
	block, level *entropy.Adviser

	// The cosine coefficients of the decoded blocks of the site's size above it and to its left, and of Also.
	above, left, also spectrum
	borders           [2]border // the top, and the left
	blockInputs       []int16
	levels            levelAdvice
}

// NewAdvice takes the two networks, and logs for their examples. Any may be nil.
func NewAdvice(block, level *neural.Net, blockLog, levelLog *entropy.Log) *Advice {
	a := &Advice{block: entropy.NewAdviser(block, blockMixers, blockLog), level: entropy.NewAdviser(level, levelMixers, levelLog)}
	if a.block == nil || a.level == nil {
		return nil
	}
	return a
}

func (a *Advice) ofBlock(output int) entropy.Question {
	if a == nil {
		return entropy.Question{}
	}
	return entropy.Question{Adviser: a.block, Output: output}
}

// sixteenths returns a coefficient in 1/16 of the levels' spacing.
func (r *Coder) sixteenths(v int32) int64 { return int64(v) * int64(r.gradeScale) >> 20 }

// siteInputs appends what both networks are told of a site.
func (r *Coder) siteInputs(in []int16) []int16 {
	const one = neural.One
	return append(in, int16(dsp.Log2(r.Size.W)-3)*one/2, int16(dsp.Log2(r.Size.H)-3)*one/2,
		neural.Flag(r.inter == 1), neural.Flag(r.Origin == Paired), neural.Flag(r.Origin == Guessed || r.Origin == Merged),
		neural.Flag(r.Origin == Sideways)-neural.Flag(r.Origin == Downwards), neural.Flag(r.Origin == Smooth),
		neural.Flag(r.Plane > 0), neural.Flag(r.Plane > 1),
		int16(r.Busy)*one/8, int16(r.texture)*one/8, neural.Log(r.Step)-3*one)
}

// enter takes in a new site, and consults on whether it is coded and in which basis.
func (a *Advice) enter(r *Coder) {
	if a == nil {
		return
	}
	beside := func(s *spectrum, x, y int) {
		if x < 0 || y < 0 {
			clear(s[:])
			return
		}
		r.analyse(s, r.Samples.At(x, y), transform.Cosine)
		s.block().Pix[0] = 0
	}
	beside(&a.above, r.X, r.Y-r.Size.H)
	beside(&a.left, r.X-r.Size.W, r.Y)
	a.analyseAlso(r, transform.Cosine)

	in := r.siteInputs(append(a.blockInputs[:0], 0, 0, 0, 0, 0, 0))
	in = append(in, neural.Flag(r.Y < r.Size.H), neural.Flag(r.X < r.Size.W))
	for _, s := range [...]*spectrum{r.spectrum(transform.Cosine), &a.above, &a.left, &a.also} {
		in = r.appendOctaves(in, s)
	}
	for side := range a.borders {
		b := &a.borders[side]
		b.load(r, side, transform.Cosine)
		var sums [6]int32
		for i, v := range b.miss {
			sums[min(bits.Len(uint(i)), 5)] += dsp.Abs(v) >> 2
		}
		for _, sum := range sums {
			in = append(in, neural.Log(r.sixteenths(sum)))
		}
	}
	a.blockInputs = in
	a.block.Consult(in)
}

// analyseAlso leaves the spectrum empty if the site has no Also.
func (a *Advice) analyseAlso(r *Coder, basis transform.Basis) {
	if r.Also.Pix == nil {
		clear(a.also[:(transform.Kept(r.Size).H+2)*spectrumStride])
		return
	}
	centred := r.work.Block(r.Size.W)
	dsp.Centre(centred, r.Also, r.Size)
	r.analyse(&a.also, centred, basis)
}

// appendOctaves appends the energy of s in five octaves across and five down.
func (r *Coder) appendOctaves(in []int16, s *spectrum) []int16 {
	var sums [2][5]int64
	kept := transform.Kept(r.Size)
	for y := range kept.H {
		for x, v := range s.block().Row(y, kept.W) {
			square := int64(v) * int64(v)
			sums[0][bits.Len(uint(x/2))] += square
			sums[1][bits.Len(uint(y/2))] += square
		}
	}
	for _, octaves := range sums {
		for _, sum := range octaves {
			in = append(in, neural.Log(r.sixteenths(int32(dsp.Sqrt(sum)))))
		}
	}
	return in
}

// beforeLast consults on a coordinate of the last place, as codeLast takes it.
func (a *Advice) beforeLast(r *Coder, axis, other int) entropy.Question {
	if a != nil {
		copy(a.blockInputs, []int16{neural.One, neural.Flag(r.basis > 2), neural.Flag(r.basis != transform.Cosine),
			neural.Flag(axis == 1), int16(other) * neural.One / 4, neural.Flag(axis == 1 && other == 0)})
		a.block.Consult(a.blockInputs)
	}
	return a.ofBlock(askLast + axis*groups)
}

// A border holds what the decoded samples along one side of a block say of its residual,
// for each frequency along that side: how far the block so far misses them, and how the slopes differ.
type border struct {
	miss, bend [transform.MaxKept]int32
	// The first sample of each basis vector that leads away from the side, and its rise to the second.
	first, rise [transform.MaxKept]int32
	length      int // of those vectors
}

// load works out the top border for side 0, and the left for side 1.
func (b *border) load(r *Coder, side int, basis transform.Basis) {
	*b = border{length: r.Size.H}
	along, away := basis.Vectors(r.Size)
	decoded, n, distance := r.Samples.At(r.X-2*side, r.Y-2*(1-side)), r.Size.W, r.Y
	step, inward := [2]int{1, 1}, [2]int{decoded.Stride, r.Prediction.Stride}
	if side == 1 {
		along, away, n, b.length, distance, step, inward = away, along, b.length, n, r.X, inward, step
	}
	if distance == 0 {
		return
	}
	var miss, bend [dsp.MaxSide]int16
	for i := range n {
		outer, inner := decoded.Pix[i*step[0]:], r.Prediction.Pix[i*step[1]:]
		slopes := outer[inward[0]] - outer[0] + inner[inward[1]] - inner[0]
		miss[i], bend[i] = outer[inward[0]]-inner[0]+slopes/4, slopes
	}
	for k := range min(n, transform.MaxKept) {
		project := func(v []int16) int32 {
			return int32(dsp.Dot(along.At(0, k), dsp.Block{Pix: v}, dsp.Size{W: n, H: 1}) >> (transform.Precision + dsp.Fraction - r.fraction - 2))
		}
		b.miss[k], b.bend[k] = project(miss[:]), project(bend[:])
	}
	for k := range min(b.length, transform.MaxKept) {
		v := away.Row(k, 2)
		b.first[k], b.rise[k] = int32(v[0]), int32(v[1])-int32(v[0])
	}
}

// hints returns the coefficient, at one frequency along the side and one away from it, that
// would close the gap alone, and the same for the slopes.
func (b *border) hints(along, away uint8) (miss, bend int32) {
	weigh := func(v, by int32) int32 {
		return int32(int64(v) * int64(by) * int64(b.length) >> (transform.Precision + 4))
	}
	return weigh(b.miss[along], b.first[away]), weigh(b.bend[along], b.first[away])
}

// add allows for a coefficient that has been decoded. Borders keep two more fractional bits.
func (b *border) add(along, away uint8, coefficient int32) {
	rise := coefficient * b.rise[away] >> (transform.Precision - 2)
	b.miss[along] += rise/4 - coefficient*b.first[away]>>(transform.Precision-2)
	b.bend[along] += rise
}
