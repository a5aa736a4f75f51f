package predictive

import "gvcsr/codec/imageset/internal/dsp"

const (
	motionTaps = 8
	// referenceMargin lets a block lie wholly outside its reference.
	referenceMargin = dsp.MaxSide + 2*motionTaps
)

// interpolators holds the taps, summing to 128, for each quarter phase: a windowed
// sinc, and a soft filter for views whose fine detail does not line up.
var interpolators = [2][4][motionTaps]int16{
	{{0, 0, 0, 128, 0, 0, 0, 0}, {-2, 7, -19, 114, 36, -12, 5, -1}, {-2, 8, -21, 79, 79, -21, 8, -2}, {-1, 5, -12, 36, 114, -19, 7, -2}},
	{{0, -4, 26, 84, 26, -4, 0, 0}, {0, -4, 12, 80, 43, -2, -1, 0}, {0, -3, 4, 63, 63, 4, -3, 0}, {0, -1, -2, 43, 80, 12, -4, 0}},
}

// locate returns the samples at the whole part of v, starting back samples up and
// to the left.
func locate(plane *dsp.Plane, r rect, v vector, back int) dsp.Block {
	x := dsp.Clamp(r.x+int(v.x>>2), -dsp.MaxSide-motionTaps, plane.W+motionTaps)
	y := dsp.Clamp(r.y+int(v.y>>2), -dsp.MaxSide-motionTaps, plane.H+motionTaps)
	return plane.At(x-back, y-back)
}

// A fetcher has room for the first pass of an interpolation.
type fetcher [(dsp.MaxSide + motionTaps) * dsp.MaxSide]int16

func (p *picture) fetch(dst dsp.Block, r rect, h hypothesis, soft bool) dsp.Block {
	return p.fetcher.fetch(dst, p.references[h.reference].plane, r, h.vector, soft)
}

// fetch returns the samples that v points at. They are in dst unless the reference
// holds them as they are. They may overshoot black and white.
func (f *fetcher) fetch(dst dsp.Block, plane *dsp.Plane, r rect, v vector, soft bool) dsp.Block {
	const back = motionTaps/2 - 1
	taps := &interpolators[0]
	if soft {
		taps = &interpolators[1]
	}
	from, across, down := locate(plane, r, v, back), v.x&3, v.y&3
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

// A light maps a sample v to ((64 + gain)·v + offset)/64.
type light struct {
	gain   int16
	offset int32
}

// compensate fills dst with the prediction of r by m.
func (p *picture) compensate(dst dsp.Block, r rect, m motion, l light) {
	first := p.fetch(dst, r, m.from[0], m.soft)
	second := first
	if m.count == 2 {
		second = p.fetch(p.scratch.second.Block(r.W), r, m.from[1], m.soft)
	}
	dsp.Blend(dst, first, second, r.Size, dsp.Mix{A: 64 + l.gain, B: 64 + l.gain, Add: 2*l.offset + 64, Shift: 7, Max: dsp.White})
}

// lightFor fits a line from the samples that border m's source to those that border r.
func (p *picture) lightFor(r rect, m motion) light {
	if !m.illumination || r.x == 0 && r.y == 0 {
		return light{}
	}
	nearest := func(h hypothesis) dsp.Block {
		h.x, h.y = h.x+2, h.y+2
		return locate(p.references[h.reference].plane, r, h.vector, 1)
	}
	a, b, own := nearest(m.from[0]), nearest(m.from[m.count-1]), p.samples.At(r.x-1, r.y-1)
	var n, su, sv, suu, suv int64
	add := func(x, y int) {
		u := int64(a.Pix[y*a.Stride+x]+b.Pix[y*b.Stride+x]+1) >> 1
		v := int64(own.Pix[y*own.Stride+x])
		n, su, sv, suu, suv = n+1, su+u, sv+v, suu+u*u, suv+u*v
	}
	for x := 1; r.y > 0 && x <= r.W; x++ {
		add(x, 0)
	}
	for y := 1; r.x > 0 && y <= r.H; y++ {
		add(0, y)
	}
	// The gain is held near 1 unless the border has much contrast.
	variance, covariance := n*suu-su*su, n*suv-su*sv
	gain := dsp.Clamp(64*(covariance-variance)/(variance+variance/2+512*n*n), -32, 32)
	return light{int16(gain), int32((64*sv - (64+gain)*su) / n)}
}
