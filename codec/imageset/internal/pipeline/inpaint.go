package pipeline

import (
	"image"

	"gvcsr/codec/imageset/internal/format"
)

// A level is one channel of a picture, at one scale. Its hidden samples are yet to be filled.
type level struct {
	size    image.Point
	samples []uint8
	hidden  []bool
}

func newLevel(size image.Point) level {
	return level{size, make([]uint8, size.X*size.Y), make([]bool, size.X*size.Y)}
}

// inpaint fills the wholly transparent pixels smoothly from the others, so that no edge is left to code.
// It never reads them.
func inpaint(p format.Pixels, alpha []uint16) {
	r, l := rasterOf(p), newLevel(p.Size())
	width := l.size.X
	for c := range r.channels {
		clear(l.samples)
		for i, a := range alpha {
			l.hidden[i] = a == 0
			if a > 0 {
				l.samples[i] = r.at(i%width, i/width)[c]
			}
		}
		l.fill()
		for i, v := range l.samples {
			r.at(i%width, i/width)[c] = v
		}
	}
}

// fill is the pull-push of Gortler et al. (1996): it halves the level, fills that, and interpolates from it.
func (l level) fill() {
	if len(l.samples) == 1 {
		return
	}
	half := l.halved()
	half.fill()
	for i, hidden := range l.hidden {
		if hidden {
			l.samples[i] = half.doubledAt(i%l.size.X, i/l.size.X)
		}
	}
}

// halved returns the means of the visible samples in each 2×2 square.
func (l level) halved() level {
	half := newLevel(l.size.Add(image.Pt(1, 1)).Div(2))
	for i := range half.samples {
		left, top := i%half.size.X*2, i/half.size.X*2
		sum, count := 0, 0
		for y := top; y < min(top+2, l.size.Y); y++ {
			for x := left; x < min(left+2, l.size.X); x++ {
				if !l.hidden[y*l.size.X+x] {
					sum += int(l.samples[y*l.size.X+x])
					count++
				}
			}
		}
		half.samples[i] = uint8((sum + count/2) / max(count, 1))
		half.hidden[i] = count == 0
	}
	return half
}

// doubledAt interpolates bilinearly at a position of the level twice as large.
func (l level) doubledAt(x, y int) uint8 {
	at := func(x, y int) int {
		return int(l.samples[min(max(y, 0), l.size.Y-1)*l.size.X+min(max(x, 0), l.size.X-1)])
	}
	nearX, nearY := x/2, y/2
	farX, farY := nearX+x%2*2-1, nearY+y%2*2-1
	return uint8((9*at(nearX, nearY) + 3*at(farX, nearY) + 3*at(nearX, farY) + at(farX, farY) + 8) / 16)
}
