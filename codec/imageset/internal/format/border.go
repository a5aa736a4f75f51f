package format

import "gvcsr/codec/imageset/internal/dsp"

// A border holds what the decoded samples along one side of a block say of its residual. A picture is mostly
// continuous, so the residual tends to close the gap that the prediction leaves there.
type border struct {
	// For each frequency along the side: how far the block so far misses the neighbours, and how their slopes
	// differ. They have two more fractional bits than a coefficient.
	gap, bend [dsp.MaxKept]int32
	// For each basis vector that leads away from the side: its first sample, and its rise to the second.
	first, rise [dsp.MaxKept]int32
	length      int // of those vectors
}

// borderLines views samples as lines parallel to a border.
type borderLines struct {
	pix           []int16
	along, inward int // the strides
}

func (l borderLines) at(i, line int) int16 { return l.pix[i*l.along+line*l.inward] }

func (b *border) loadTop(r *ResidualCoder, basis dsp.Basis) {
	*b = border{length: r.H}
	if r.Y == 0 {
		return
	}
	across, down := basis.Vectors(r.Size)
	decoded := r.samples.At(r.X, r.Y-2)
	outer := borderLines{decoded.Pix, 1, decoded.Stride}
	inner := borderLines{r.Prediction.Pix, 1, r.Prediction.Stride}
	b.load(outer, inner, r.W, across, down, r.Fraction)
}

func (b *border) loadLeft(r *ResidualCoder, basis dsp.Basis) {
	*b = border{length: r.W}
	if r.X == 0 {
		return
	}
	across, down := basis.Vectors(r.Size)
	decoded := r.samples.At(r.X-2, r.Y)
	outer := borderLines{decoded.Pix, decoded.Stride, 1}
	inner := borderLines{r.Prediction.Pix, r.Prediction.Stride, 1}
	b.load(outer, inner, r.H, down, across, r.Fraction)
}

// load compares the last two decoded lines, of n samples, with the first two of the prediction.
func (b *border) load(outer, inner borderLines, n int, along, away dsp.Block, fraction int) {
	var gap, bend [dsp.MaxSide]int16
	for i := range n {
		bend[i] = outer.at(i, 1) - outer.at(i, 0) + inner.at(i, 1) - inner.at(i, 0)
		gap[i] = outer.at(i, 1) - inner.at(i, 0) + bend[i]/4
	}
	shift := dsp.BasisBits + dsp.Fraction - fraction - 2
	line := dsp.Size{W: n, H: 1}
	for k := range min(n, dsp.MaxKept) {
		b.gap[k] = int32(dsp.Dot(along.At(0, k), dsp.Block{Pix: gap[:]}, line) >> shift)
		b.bend[k] = int32(dsp.Dot(along.At(0, k), dsp.Block{Pix: bend[:]}, line) >> shift)
	}
	for k := range min(b.length, dsp.MaxKept) {
		v := away.Row(k, 2)
		b.first[k] = int32(v[0])
		b.rise[k] = int32(v[1]) - int32(v[0])
	}
}

// hints returns the coefficient, at one frequency along the side and one away from it, that would close the gap
// alone, and the same for the slopes.
func (b *border) hints(along, away uint8) (gap, bend int32) {
	weight := int64(b.first[away]) * int64(b.length)
	gap = int32(int64(b.gap[along]) * weight >> (dsp.BasisBits + 4))
	bend = int32(int64(b.bend[along]) * weight >> (dsp.BasisBits + 4))
	return gap, bend
}

// add allows for a coefficient that has been decoded.
func (b *border) add(along, away uint8, coefficient int32) {
	first := coefficient * b.first[away] >> (dsp.BasisBits - 2)
	rise := coefficient * b.rise[away] >> (dsp.BasisBits - 2)
	b.gap[along] += rise/4 - first
	b.bend[along] += rise
}
