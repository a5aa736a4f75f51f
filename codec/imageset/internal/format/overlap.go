package format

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

// overlap is overlapped block motion compensation (section 8). It fades the top and left of a prediction into
// what the neighbours' motion would have predicted there.
func (p *Picture) overlap(dst dsp.Block) {
	s := &p.Site
	down := overlapWeights[min(s.H/2, maxOverlap)]
	across := overlapWeights[min(s.W/2, maxOverlap)]
	above := p.scratch.above.Block(s.W)
	left := p.scratch.left.Block(max(len(across), CellSide))
	if !s.stripsMade {
		p.makeStrips(above, left)
	}
	for _, strip := range s.strips {
		if strip.above {
			for y, w := range down {
				row := dst.At(strip.start, y)
				fade := dsp.Mix{A: 64 - w, B: w, Add: 32, Shift: 6, Max: dsp.White}
				dsp.Blend(row, row, above.At(strip.start, y), dsp.Size{W: strip.length, H: 1}, fade)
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

// makeStrips predicts the top and the left of the site by its neighbours' motion.
func (p *Picture) makeStrips(above, left dsp.Block) {
	s := &p.Site
	s.stripsMade, s.strips = true, s.strips[:0]
	for x := 0; x < s.W && s.Y > 0; {
		b := p.BlockAt(s.X+x, s.Y-1)
		length := min(b.X+b.W-s.X, s.W) - x
		if b.Inter() {
			r := NewRect(s.X+x, s.Y, length, min(s.H/2, maxOverlap))
			p.compensate(above.At(x, 0), r, b.Motion, b.illumination)
			s.strips = append(s.strips, strip{x, length, true})
		}
		x += length
	}
	for y := 0; y < s.H && s.X > 0; {
		b := p.BlockAt(s.X-1, s.Y+y)
		length := min(b.Y+b.H-s.Y, s.H) - y
		if b.Inter() {
			r := NewRect(s.X, s.Y+y, left.Stride, length)
			p.compensate(left.At(0, y), r, b.Motion, b.illumination)
			s.strips = append(s.strips, strip{y, length, false})
		}
		y += length
	}
}
