package format

import "gvcsr/codec/imageset/internal/dsp"

// nearestStep gives the steps from an axis whose slope is nearest, by the slope in 1/32.
var nearestStep = func() (steps [33]uint8) {
	for slope := range steps {
		for step, s := range slopes {
			if dsp.Abs(s-slope) < dsp.Abs(slopes[steps[slope]]-slope) {
				steps[slope] = uint8(step)
			}
		}
	}
	return steps
}()

// edgeDirection returns the direction that runs at right angles to a gradient that is not zero.
func edgeDirection(dx, dy int64) IntraMode {
	sign := int((dx^dy)>>63 | 1)
	x, y := dsp.Abs(dx), dsp.Abs(dy)
	if x >= y {
		return IntraMode(int(Vertical) + sign*int(nearestStep[(32*y+x/2)/x]))
	}
	return IntraMode(int(Horizontal) - sign*int(nearestStep[(32*x+y/2)/y]))
}

// votes is a histogram of gradients: the strength of the edges that run in each direction.
type votes [IntraModes]int32

// count adds the Sobel gradients at n samples, step apart, from (1, 1) of b on.
func (v *votes) count(b dsp.Block, n, step int) {
	for i := range n {
		at := i * step
		top := (*[3]int16)(b.Pix[at:])
		middle := (*[3]int16)(b.Pix[at+b.Stride:])
		bottom := (*[3]int16)(b.Pix[at+2*b.Stride:])
		dx := int32(top[2] - top[0] + 2*(middle[2]-middle[0]) + bottom[2] - bottom[0])
		dy := int32(bottom[0] - top[0] + 2*(bottom[1]-top[1]) + bottom[2] - top[2])
		// This is edgeDirection without its branch, which no processor can predict.
		x, y := dsp.Abs(dx), dsp.Abs(dy)
		long, short := uint32(max(x, y, 1)), uint32(min(x, y))
		turn := int32(nearestStep[(32*short+long/2)/long]) * ((dx^dy)>>31 | 1)
		flat := (x - y) >> 31
		v[int32(Vertical)+turn+flat&(int32(Horizontal)-int32(Vertical)-2*turn)] += x + y
	}
}

// around returns the votes for a direction, with half of those for the two beside it.
func (v *votes) around(m IntraMode) int32 { return v[m] + (v[m.Turn(-1)]+v[m.Turn(1)])/2 }

// winner returns the direction with the most votes around it, or Planar if none has any. It passes over the
// directions at and beside the given mode, of which Planar has none.
func (v *votes) winner(except IntraMode) IntraMode {
	// A rank holds the votes, and then the mode, so that the first of equals wins.
	var best int64
	before := v[UpperRight]
	for m := int(LowerLeft); m <= int(UpperRight); m++ {
		after := v[LowerLeft]
		if m < int(UpperRight) {
			after = v[m+1]
		}
		rank := int64(v[m]+(before+after)>>1)<<8 | int64(255-m)
		eligible := dsp.Int(v[m] != 0) & dsp.Int(uint(m-int(except)+1) > 2)
		best, before = max(best, rank*int64(eligible)), v[m]
	}
	if best == 0 {
		return Planar
	}
	return IntraMode(255 - best&255)
}

// dominantDirection returns the direction in which a block's edges mostly run, from its structure tensor, or
// Planar if there is none.
func dominantDirection(b dsp.Block, size dsp.Size) IntraMode {
	// Roberts' gradients lie along the diagonals.
	var uu, vv, uv int64
	for y := range size.H - 1 {
		upper, lower := b.Row(y, size.W), b.Row(y+1, size.W)
		for x := range size.W - 1 {
			u := int64(lower[x+1] - upper[x])
			v := int64(upper[x+1] - lower[x])
			uu += u * u
			vv += v * v
			uv += u * v
		}
	}
	cos, sin := uv>>3, (uu-vv)>>4 // of twice the gradient's angle
	length := dsp.Sqrt(cos*cos + sin*sin)
	switch {
	case 3*length <= (uu+vv)>>4:
		return Planar
	case cos >= 0:
		return edgeDirection(length+cos, sin)
	}
	return edgeDirection(sin, length-cos)
}
