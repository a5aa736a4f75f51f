package intra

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

// along returns the direction that runs at right angles to a gradient that is not zero.
func along(dx, dy int64) Mode {
	sign, x, y := int((dx^dy)>>63|1), dsp.Abs(dx), dsp.Abs(dy)
	if x >= y {
		return Mode(int(Vertical) + sign*int(nearestStep[(32*y+x/2)/x]))
	}
	return Mode(int(Horizontal) - sign*int(nearestStep[(32*x+y/2)/y]))
}

// Votes holds the strength of the edges that run in each direction.
type Votes [Modes]int32

// Count adds the Sobel gradients at n samples, step apart, from (1, 1) of b on.
func (v *Votes) Count(b dsp.Block, n, step int) {
	for i := range n {
		at := i * step
		p, q, r := (*[3]int16)(b.Pix[at:]), (*[3]int16)(b.Pix[at+b.Stride:]), (*[3]int16)(b.Pix[at+2*b.Stride:])
		dx := int64(p[2] - p[0] + 2*(q[2]-q[0]) + r[2] - r[0])
		dy := int64(r[0] - p[0] + 2*(r[1]-p[1]) + r[2] - p[2])
		if strength := dsp.Abs(dx) + dsp.Abs(dy); strength > 0 {
			v[along(dx, dy)] += int32(strength)
		}
	}
}

// Around returns the votes for a direction, with half of those for the two beside it.
func (v *Votes) Around(m Mode) int32 { return v[m] + (v[m.Turn(-1)]+v[m.Turn(1)])/2 }

// Grain returns the direction in which a block's edges mostly run, from its structure
// tensor, or Planar if there is none.
func Grain(b dsp.Block, size dsp.Size) Mode {
	// Roberts' gradients lie along the diagonals.
	var uu, vv, uv int64
	for y := range size.H - 1 {
		upper, lower := b.Row(y, size.W), b.Row(y+1, size.W)
		for x := range size.W - 1 {
			u, v := int64(lower[x+1]-upper[x]), int64(upper[x+1]-lower[x])
			uu, vv, uv = uu+u*u, vv+v*v, uv+u*v
		}
	}
	cos, sin := uv>>3, (uu-vv)>>4 // of twice the gradient's angle
	length := dsp.Sqrt(cos*cos + sin*sin)
	switch {
	case 3*length <= (uu+vv)>>4:
		return Planar
	case cos >= 0:
		return along(length+cos, sin)
	}
	return along(sin, length-cos)
}
