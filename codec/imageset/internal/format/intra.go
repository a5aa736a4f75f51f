package format

import "gvcsr/codec/imageset/internal/dsp"

// An IntraMode is a way to predict a block from the decoded samples above it and to its left (section 7).
type IntraMode uint8

// The named modes. The 65 directions turn clockwise from LowerLeft to UpperRight.
const (
	Planar     IntraMode = 0
	DC         IntraMode = 1
	LowerLeft  IntraMode = 2
	Horizontal IntraMode = 18
	UpperLeft  IntraMode = 34
	Vertical   IntraMode = 50
	UpperRight IntraMode = 66
	Learned    IntraMode = 67 // see intranet.go

	// IntraModes is the number of modes, without the learned one.
	IntraModes = 67
)

// Directional reports whether m copies samples along a direction.
func (m IntraMode) Directional() bool { return m >= LowerLeft && m <= UpperRight }

// Turn returns the direction n steps clockwise of m, wrapping round.
func (m IntraMode) Turn(n int) IntraMode { return LowerLeft + IntraMode((int(m-LowerLeft)+n+65)%65) }

// slopes holds the shift a row, in 1/32 sample, by the steps away from an axis.
var slopes = [17]int{0, 1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 23, 26, 29, 32}

// cubicTaps and smoothTaps hold four taps, summing to 128, for each 1/32 phase. The cubic is Catmull-Rom's.
var cubicTaps, smoothTaps = func() (cubic, smooth [32][4]int16) {
	for p := range 32 {
		q := 32 - p
		first := (256 - p*q*q) >> 9
		third := (p*(1024+128*p-3*p*p) + 256) >> 9
		fourth := (256 - p*p*q) >> 9
		cubic[p] = [4]int16{int16(first), int16(128 - first - third - fourth), int16(third), int16(fourth)}
		smooth[p] = [4]int16{int16(q), int16(32 + q), int16(32 + p), int16(p)}
	}
	return cubic, smooth
}()

// intraReach is the longest run of neighbours on one side.
const intraReach = 2 * dsp.MaxSide

// An intraEdge holds the corner sample, then the neighbours along one side.
type intraEdge [1 + intraReach + 4]int16

// An intraPredictor predicts one block at a time, after load.
type intraPredictor struct {
	size      dsp.Size
	top, left intraEdge
	line      [dsp.MaxSide + len(intraEdge{})]int16
	turned    dsp.Buffer
}

func (p *Picture) predictIntra(dst dsp.Block, m IntraMode) {
	s := &p.Site
	if !s.edgesLoaded {
		above, beside := p.available()
		p.intra.load(p.Samples, s.Rect, above, beside)
		s.edgesLoaded = true
	}
	p.intra.predict(dst, m)
}

// load reads the neighbours of r, of which the first above and the first beside are decoded. The rest repeat the
// last of those.
func (p *intraPredictor) load(plane *dsp.Plane, r Rect, above, beside int) {
	p.size = r.Size
	corner := int16(dsp.White / 2)
	if above > 0 || beside > 0 {
		corner = plane.At(r.X-min(beside, 1), r.Y-min(above, 1)).Pix[0]
	}
	p.top[0], p.left[0] = corner, corner
	copy(p.top[1:1+above], plane.At(r.X, r.Y-1).Pix)
	column := plane.At(r.X-1, r.Y)
	for i := range beside {
		p.left[1+i] = column.Pix[i*column.Stride]
	}
	end := r.W + r.H + 5
	dsp.Fill(p.top[1+above:end], p.top[above])
	dsp.Fill(p.left[1+beside:end], p.left[beside])
}

func (p *intraPredictor) predict(dst dsp.Block, m IntraMode) {
	switch {
	case !m.Directional():
		p.predictSmooth(dst, m)
	case m >= UpperLeft:
		p.predictAngular(dst, p.size, &p.top, &p.left, int(m)-int(Vertical))
	default: // a direction from the left is one from the top, transposed
		turned := p.turned.Block(p.size.H)
		p.predictAngular(turned, dsp.Size{W: p.size.H, H: p.size.W}, &p.left, &p.top, int(Horizontal)-int(m))
		dsp.Transpose(dst, turned, p.size)
	}
}

// pdpcWeight returns the weight, in 64ths, with which a sample i places from an edge is drawn towards it. This
// is VVC's position-dependent prediction combination.
func pdpcWeight(i, scale int) int32 { return 32 >> min(2*i>>scale, 6) }

func (p *intraPredictor) pdpcScale() int { return (p.size.LogArea() - 2) >> 2 }

// predictSmooth makes the Planar and DC predictions.
func (p *intraPredictor) predictSmooth(dst dsp.Block, m IntraMode) {
	w, h := p.size.W, p.size.H
	top, left := p.top[1:][:w], p.left[1:][:h]
	if m == Planar {
		p.predictPlanar(dst)
	} else {
		sum := int64(w+h)/2 + dsp.SumAbs(dsp.Block{Pix: top}, dsp.Size{W: w, H: 1})
		sum += dsp.SumAbs(dsp.Block{Pix: left}, dsp.Size{W: h, H: 1})
		dsp.Blend(dst, dst, dst, p.size, dsp.Mix{Add: int32(sum / int64(w+h)), Max: dsp.White})
	}

	// Each edge pulls only the samples within its reach, which is rounded up for the kernels.
	scale := p.pdpcScale()
	reach := min((3<<scale+3)&^3, w)
	var leftWeights [12]int32
	for x := range reach {
		leftWeights[x] = pdpcWeight(x, scale)
	}
	for y, l := range left {
		row, topWeight := dst.Row(y, reach), pdpcWeight(y, scale)
		for x, weight := range leftWeights[:reach] {
			v := int32(row[x])
			row[x] = int16(v + (weight*(int32(l)-v)+topWeight*(int32(top[x])-v)+32)>>6)
		}
		if topWeight > 0 && reach < w {
			pull := dsp.Mix{A: int16(64 - topWeight), B: int16(topWeight), Add: 32, Shift: 6, Max: dsp.White}
			rest := dst.At(reach, y)
			dsp.Blend(rest, rest, dsp.Block{Pix: top[reach:]}, dsp.Size{W: w - reach, H: 1}, pull)
		}
	}
}

// predictPlanar takes the mean of an interpolation across and one down, as a product of matrices:
// (left[y]·(w−1−x)·h + right·(x+1)·h + (h−1−y)·w·top[x] + (y+1)·w·bottom) / (2·w·h).
func (p *intraPredictor) predictPlanar(dst dsp.Block) {
	const terms = 4
	w, h := p.size.W, p.size.H
	right, bottom := p.top[w+1], p.left[h+1]
	byRow := p.turned.Block(terms)
	byColumn := dsp.Block{Pix: p.turned[terms*h:], Stride: w}
	for y, l := range p.left[1:][:h] {
		*(*[terms]int16)(byRow.Row(y, terms)) = [terms]int16{l, right, int16((h - 1 - y) * w), int16((y + 1) * w)}
	}
	for x, t := range p.top[1:][:w] {
		column := byColumn.Pix[x:]
		column[0], column[w], column[2*w], column[3*w] = int16((w-1-x)*h), int16((x+1)*h), t, bottom
	}
	dsp.Multiply(dst, byRow, byColumn, p.size, terms, p.size.LogArea()+1)
}

// predictAngular predicts downwards from main, at the given number of steps from the axis.
func (p *intraPredictor) predictAngular(dst dsp.Block, size dsp.Size, main, side *intraEdge, steps int) {
	const corner = dsp.MaxSide + 1 // where the corner sample lies in p.line
	slope := slopes[dsp.Abs(steps)]
	inverse := (32 << 8) / max(slope, 1)
	copy(p.line[corner:], main[:size.W+size.H+4])
	if steps < 0 { // the direction meets the side too, so that is projected onto the main line
		slope = -slope
		for i := 1; i <= -(size.H * slope >> 5); i++ {
			p.line[corner-i] = side[min((i*inverse+128)>>8, size.H)]
		}
	}
	taps := &cubicTaps
	if dsp.Abs(steps) > [...]int{16, 14, 2, 0, 0}[size.LogArea()/2-2] {
		taps = &smoothTaps
	}
	for y := range size.H {
		shift := (y + 1) * slope
		from := dsp.Block{Pix: p.line[corner+shift>>5:]}
		dsp.Filter(dst.At(0, y), from, dsp.Size{W: size.W, H: 1}, taps[shift&31][:], 1, 7)
	}
	if steps >= 0 {
		p.drawToSide(dst, size, side, steps, inverse)
	}
	dsp.Blend(dst, dst, dst, size, dsp.Mix{A: 1, Max: dsp.White})
}

// drawToSide draws the first columns towards the side, where the direction meets it when followed backwards.
func (p *intraPredictor) drawToSide(dst dsp.Block, size dsp.Size, side *intraEdge, steps, inverse int) {
	scale := p.pdpcScale()
	if steps > 0 {
		scale = min(2, dsp.Log2(size.H)+7-dsp.Log2(3*inverse-2))
	}
	if scale < 0 {
		return
	}
	for x := range min(3<<scale, size.W) {
		weight := pdpcWeight(x, scale)
		ahead := ((x+1)*inverse + 128) >> 8
		for y := range size.H {
			v := &dst.Pix[y*dst.Stride+x]
			change := side[1+y] - side[0]
			if steps > 0 {
				change = side[min(1+y+ahead, size.W+size.H)] - *v
			}
			*v += int16((weight*int32(change) + 32) >> 6)
		}
	}
}
