// Package intra predicts a block from the decoded samples above it and to its left
// (docs/formats/image-set.md, section 7).
package intra

import "gvcsr/codec/imageset/internal/dsp"

// A Mode is Planar, Flat, or one of 65 directions that turn clockwise from the
// lower left to the upper right.
type Mode uint8

// The named modes.
const (
	Planar     Mode = 0
	Flat       Mode = 1
	LowerLeft  Mode = 2
	Horizontal Mode = 18
	UpperLeft  Mode = 34
	Vertical   Mode = 50
	UpperRight Mode = 66
	Modes           = 67
)

// Directional reports whether m copies samples along a direction.
func (m Mode) Directional() bool { return m >= LowerLeft && m <= UpperRight }

// Turn returns the direction n steps clockwise of m, wrapping round.
func (m Mode) Turn(n int) Mode { return LowerLeft + Mode((int(m-LowerLeft)+n+65)%65) }

// slopes holds the shift a row, in 1/32 sample, by the steps away from an axis.
var slopes = [17]int{0, 1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 23, 26, 29, 32}

// kernels holds the four taps, summing to 128, for each 1/32 phase: first
// Catmull-Rom's cubic, then a smoothing kernel for large blocks.
var kernels = func() (k [2][32][4]int16) {
	for p := range 32 {
		q := 32 - p
		a, c, d := (256-p*q*q)>>9, (p*(1024+128*p-3*p*p)+256)>>9, (256-p*p*q)>>9
		k[0][p] = [4]int16{int16(a), int16(128 - a - c - d), int16(c), int16(d)}
		k[1][p] = [4]int16{int16(q), int16(32 + q), int16(32 + p), int16(p)}
	}
	return k
}()

// Reach is the longest run of neighbours on one side.
const Reach = 2 * dsp.MaxSide

// An edge holds the corner sample, then the neighbours along one side.
type edge [1 + Reach + 4]int16

// A Predictor predicts one block at a time, after Load.
type Predictor struct {
	size      dsp.Size
	top, left edge
	line      [dsp.MaxSide + len(edge{})]int16
	turned    dsp.Buffer
}

// Load reads the neighbours of the block at (x, y), of which the first above and
// the first beside are decoded. The rest repeat the last of those.
func (p *Predictor) Load(plane *dsp.Plane, x, y int, size dsp.Size, above, beside int) {
	p.size = size
	corner := int16(dsp.White / 2)
	if above > 0 || beside > 0 {
		corner = plane.At(x-min(beside, 1), y-min(above, 1)).Pix[0]
	}
	p.top[0], p.left[0] = corner, corner
	copy(p.top[1:1+above], plane.At(x, y-1).Pix)
	column := plane.At(x-1, y)
	for i := range beside {
		p.left[1+i] = column.Pix[i*column.Stride]
	}
	end := size.W + size.H + 5
	dsp.Fill(p.top[1+above:end], p.top[above])
	dsp.Fill(p.left[1+beside:end], p.left[beside])
}

// Predict fills dst.
func (p *Predictor) Predict(dst dsp.Block, m Mode) {
	switch {
	case !m.Directional():
		p.smooth(dst, m)
	case m >= UpperLeft:
		p.slant(dst, p.size, &p.top, &p.left, int(m)-int(Vertical))
	default:
		turned := p.turned.Block(p.size.H)
		p.slant(turned, dsp.Size{W: p.size.H, H: p.size.W}, &p.left, &p.top, int(Horizontal)-int(m))
		dsp.Transpose(dst, turned, p.size)
	}
}

// pull returns the weight, in 64ths, with which a sample i places from an edge is
// drawn towards it.
func pull(i, scale int) int32 { return 32 >> min(2*i>>scale, 6) }

func (p *Predictor) scale() int { return (p.size.LogArea() - 2) >> 2 }

// smooth makes the Planar and Flat predictions.
func (p *Predictor) smooth(dst dsp.Block, m Mode) {
	w, h := p.size.W, p.size.H
	top, left := p.top[1:][:w], p.left[1:][:h]
	sum := (w + h) / 2
	for _, side := range [2][]int16{top, left} {
		for _, v := range side {
			sum += int(v)
		}
	}
	mean, shift, scale := int32(sum/(w+h)), p.size.LogArea()+1, p.scale()
	right, bottom := int(p.top[w+1]), int(p.left[h+1])
	for y, l := range left {
		row, down := dst.Row(y, w), pull(y, scale)
		for x, t := range top {
			v := mean
			if m == Planar {
				v = int32((((w-1-x)*int(l)+(x+1)*right)*h + ((h-1-y)*int(t)+(y+1)*bottom)*w + w*h) >> shift)
			}
			row[x] = int16(v + (pull(x, scale)*(int32(l)-v)+down*(int32(t)-v)+32)>>6)
		}
	}
}

// slant predicts downwards from main, at the given number of steps from the axis.
func (p *Predictor) slant(dst dsp.Block, size dsp.Size, main, side *edge, steps int) {
	const corner = dsp.MaxSide + 1 // where the corner sample lies in p.line
	slope := slopes[dsp.Abs(steps)]
	inverse := (32 << 8) / max(slope, 1)
	copy(p.line[corner:], main[:size.W+size.H+4])
	if steps < 0 {
		slope = -slope
		for i := 1; i <= -(size.H * slope >> 5); i++ {
			p.line[corner-i] = side[min((i*inverse+128)>>8, size.H)]
		}
	}
	kernel := &kernels[0]
	if dsp.Abs(steps) > [...]int{16, 14, 2, 0, 0}[size.LogArea()/2-2] {
		kernel = &kernels[1]
	}
	for y := range size.H {
		shift := (y + 1) * slope
		dsp.Filter(dst.At(0, y), dsp.Block{Pix: p.line[corner+shift>>5:]}, dsp.Size{W: size.W, H: 1}, kernel[shift&31][:], 1, 7)
	}

	// The first columns are drawn towards the side, where the direction meets it.
	scale := p.scale()
	if steps > 0 {
		scale = min(2, dsp.Log2(size.H)+7-dsp.Log2(3*inverse-2))
	}
	for x := 0; steps >= 0 && scale >= 0 && x < min(3<<scale, size.W); x++ {
		weight, ahead := pull(x, scale), ((x+1)*inverse+128)>>8
		for y := range size.H {
			v := &dst.Pix[y*dst.Stride+x]
			change := side[1+y] - side[0]
			if steps > 0 {
				change = side[min(1+y+ahead, size.W+size.H)] - *v
			}
			*v += int16((weight*int32(change) + 32) >> 6)
		}
	}
	dsp.Blend(dst, dst, dst, size, dsp.Mix{A: 1, Max: dsp.White})
}
