package format

import "gvcsr/codec/imageset/internal/dsp"

const motionTaps = 8

// These hold the taps, summing to 128, for each quarter phase: a windowed sinc, and a soft filter for views whose
// fine detail does not line up.
var (
	sharpTaps = [4][motionTaps]int16{
		{0, 0, 0, 128, 0, 0, 0, 0},
		{-2, 7, -19, 114, 36, -12, 5, -1},
		{-2, 8, -21, 79, 79, -21, 8, -2},
		{-1, 5, -12, 36, 114, -19, 7, -2},
	}
	softTaps = [4][motionTaps]int16{
		{0, -4, 26, 84, 26, -4, 0, 0},
		{0, -4, 12, 80, 43, -2, -1, 0},
		{0, -3, 4, 63, 63, 4, -3, 0},
		{0, -1, -2, 43, 80, 12, -4, 0},
	}
)

// predictInter makes an inter block's prediction (section 8).
func (p *Picture) predictInter(dst dsp.Block, b *Block) {
	b.illumination = p.fitIllumination(p.Site.Rect, b.Motion)
	p.compensate(dst, p.Site.Rect, b.Motion, b.illumination)
	if p.Plane == 0 {
		p.overlap(dst)
	}
}

// compensate fills dst with the mean of m's hypotheses for r, under the given illumination.
func (p *Picture) compensate(dst dsp.Block, r Rect, m Motion, l illumination) {
	first := p.Fetch(dst, r, m.From[0], m.Soft)
	second := first
	if m.Count == 2 {
		second = p.Fetch(p.scratch.second.Block(r.W), r, m.From[1], m.Soft)
	}
	gain := 64 + l.gain
	dsp.Blend(dst, first, second, r.Size, dsp.Mix{A: gain, B: gain, Add: 2*l.offset + 64, Shift: 7, Max: dsp.White})
}

// Fetch is Interpolator.Fetch for a hypothesis.
func (p *Picture) Fetch(dst dsp.Block, r Rect, h Hypothesis, soft bool) dsp.Block {
	return p.interpolator.Fetch(dst, p.References[h.Reference].Plane, r, h.Vector, soft)
}

// An Interpolator has room for the first pass of an interpolation.
type Interpolator [(dsp.MaxSide + motionTaps) * dsp.MaxSide]int16

// Fetch returns the samples of a reference that v points at from r. They are in dst unless the reference holds
// them as they are. They may overshoot black and white.
func (f *Interpolator) Fetch(dst dsp.Block, reference *dsp.Plane, r Rect, v Vector, soft bool) dsp.Block {
	const back = motionTaps/2 - 1
	taps := &sharpTaps
	if soft {
		taps = &softTaps
	}
	from := wholePixels(reference, r, v, back)
	across, down := v.X&3, v.Y&3
	switch {
	case soft || across != 0 && down != 0:
		rows := dsp.Block{Pix: f[:], Stride: r.W}
		dsp.Filter(rows, from, dsp.Size{W: r.W, H: r.H + motionTaps - 1}, taps[across][:], 1, 4)
		dsp.Filter(dst, rows, r.Size, taps[down][:], r.W, 10)
	case across != 0:
		dsp.Filter(dst, from.At(0, back), r.Size, taps[across][:], 1, 7)
	case down != 0:
		dsp.Filter(dst, from.At(back, 0), r.Size, taps[down][:], from.Stride, 7)
	default:
		return from.At(back, back)
	}
	return dst
}

// wholePixels returns the samples at the whole part of v, starting back samples up and to the left.
func wholePixels(reference *dsp.Plane, r Rect, v Vector, back int) dsp.Block {
	x := dsp.Clamp(r.X+int(v.X>>2), -dsp.MaxSide-motionTaps, reference.W+motionTaps)
	y := dsp.Clamp(r.Y+int(v.Y>>2), -dsp.MaxSide-motionTaps, reference.H+motionTaps)
	return reference.At(x-back, y-back)
}

// An illumination maps a sample v to ((64 + gain)·v + offset)/64.
type illumination struct {
	gain   int16
	offset int32
}

// fitIllumination fits a line from the samples that border m's source, u, to those that border r, v.
func (p *Picture) fitIllumination(r Rect, m Motion) illumination {
	if !m.Illumination || r.X == 0 && r.Y == 0 {
		return illumination{}
	}
	nearest := func(h Hypothesis) dsp.Block {
		return wholePixels(p.References[h.Reference].Plane, r, Vector{h.X + 2, h.Y + 2}, 1)
	}
	first, second := nearest(m.From[0]), nearest(m.From[m.Count-1])
	own := p.Samples.At(r.X-1, r.Y-1)
	var n, su, sv, suu, suv int64
	add := func(x, y int) {
		u := int64(first.Pix[y*first.Stride+x]+second.Pix[y*second.Stride+x]+1) >> 1
		v := int64(own.Pix[y*own.Stride+x])
		n++
		su += u
		sv += v
		suu += u * u
		suv += u * v
	}
	if r.Y > 0 {
		for x := range r.W {
			add(x+1, 0)
		}
	}
	if r.X > 0 {
		for y := range r.H {
			add(0, y+1)
		}
	}
	// The gain is held near 1 unless the border has much contrast.
	variance, covariance := n*suu-su*su, n*suv-su*sv
	gain := dsp.Clamp(64*(covariance-variance)/(variance+variance/2+512*n*n), -32, 32)
	return illumination{int16(gain), int32((64*sv - (64+gain)*su) / n)}
}
