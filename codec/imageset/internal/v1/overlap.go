package v1

import "gvcsr/codec/imageset/internal/dsp"

const maxOverlap = 8

// overlapWeights gives, by the depth of a strip, the neighbour's share in 64ths.
var overlapWeights = [maxOverlap + 1][]int16{
	2: {20, 5},
	4: {26, 14, 6, 2},
	8: {28, 22, 16, 11, 7, 4, 2, 1},
}

// A strip is the stretch of a block's edge that one inter neighbour borders.
type strip struct {
	start, length int
	above         bool
}

// makeStrips predicts the top and the left of a site by its neighbours' motion.
func (p *picture) makeStrips(s *site, above, left dsp.Block) {
	s.overlapMade, s.strips = true, s.strips[:0]
	for x := 0; x < s.W && s.y > 0; {
		b := p.at(s.x+x, s.y-1)
		r := rect{s.x + x, s.y, dsp.Size{W: min(b.x+b.W-s.x, s.W) - x, H: min(s.H/2, maxOverlap)}}
		if b.inter() {
			p.compensate(above.At(x, 0), r, b.motion, b.light)
			s.strips = append(s.strips, strip{x, r.W, true})
		}
		x += r.W
	}
	for y := 0; y < s.H && s.x > 0; {
		b := p.at(s.x-1, s.y+y)
		r := rect{s.x, s.y + y, dsp.Size{W: left.Stride, H: min(b.y+b.H-s.y, s.H) - y}}
		if b.inter() {
			p.compensate(left.At(0, y), r, b.motion, b.light)
			s.strips = append(s.strips, strip{y, r.H, false})
		}
		y += r.H
	}
}

// overlap fades the top and left of a prediction into what the neighbours' motion
// would have predicted there (section 8).
func (p *picture) overlap(dst dsp.Block, s *site) {
	down, across := overlapWeights[min(s.H/2, maxOverlap)], overlapWeights[min(s.W/2, maxOverlap)]
	above, left := p.scratch.above.Block(s.W), p.scratch.left.Block(max(len(across), cellSide))
	if !s.overlapMade {
		p.makeStrips(s, above, left)
	}
	for _, strip := range s.strips {
		if strip.above {
			for y, w := range down {
				row := dst.At(strip.start, y)
				dsp.Blend(row, row, above.At(strip.start, y), dsp.Size{W: strip.length, H: 1}, dsp.Mix{A: 64 - w, B: w, Add: 32, Shift: 6, Max: dsp.White})
			}
			continue
		}
		for y := strip.start; y < strip.start+strip.length; y++ {
			row, other := dst.Row(y, len(across)), left.Row(y, len(across))
			for x, w := range across {
				row[x] += (w*(other[x]-row[x]) + 32) >> 6
			}
		}
	}
}
