package format

import "gvcsr/codec/imageset/internal/dsp"

// A block may add a sparse code to its prediction, over a dictionary that both sides make from the warped
// reference or, in chroma, from the guides (section 8).

// The atoms of luma. To first order, they shift, sharpen, stretch and shear the prediction.
const (
	slopeAcross = iota
	slopeDown
	curvature
	contrast
	disagreement // of two hypotheses
	stretchAcross
	shearAcross
	shearDown
	stretchDown
	astigmatism
	// MaxAtoms is the size of the larger dictionary, the luma's.
	MaxAtoms
)

// The atoms of chroma.
const (
	firstGuide = iota
	secondGuide
	lumaAgain // for an inter block all of it, and else its square
	chromaContrast
	chromaAtoms
)

const (
	// MaxTerms bounds the terms of a code.
	MaxTerms = 3
	// MaxTermLevel bounds the magnitude of a term's level.
	MaxTermLevel = 1 << termBits
	// TermWeightBits is the number of fractional bits in the result of TermWeight.
	TermWeightBits = 16

	termBits     = 8
	minAtomsArea = 32
)

// A Term is an atom and its level, which is not zero.
type Term struct {
	Atom  uint8
	Level int16
}

// A SparseCode is a few terms.
type SparseCode struct {
	Terms [MaxTerms]Term
	Count uint8
}

// HasAtoms reports whether b may have a sparse code.
func (p *Picture) HasAtoms(b *Block) bool {
	return p.without&Atoms == 0 && (b.Inter() || p.Plane > 0) && b.W*b.H >= minAtomsArea
}

// AtomCount returns the size of this plane's dictionary.
func (p *Picture) AtomCount() int {
	if p.Plane > 0 {
		return chromaAtoms
	}
	return MaxAtoms
}

func hasTerms(b *Block) bool { return b.Code.Count > 0 }

func (p *Picture) codeSparseCode(c *Coder, b *Block) {
	s := &p.Site
	area := s.Area()
	fullMotion := int(b.Motion.Count) == 2-min(p.Plane, 1) // all the hypotheses that this plane allows
	kind := 2*dsp.Int(b.Merge > 0 || b.FromLuma) + dsp.Int(fullMotion)

	// A neighbour's code tends to recur. The left one is preferred.
	var near SparseCode
	nearAtom := 0
	for _, other := range [...]*Block{s.Above, s.Left} {
		if other != nil && hasTerms(other) {
			near = other.Code
			nearAtom = 1 + int(near.Terms[0].Atom)
		}
	}

	b.Code.Count = uint8(c.Unary(int(b.Code.Count), MaxTerms,
		termsByArea.At(kind, area, 0),
		termsByNear.At(s.Count(hasTerms), 0, 0)))
	for i := range int(b.Code.Count) {
		t := &b.Code.Terms[i]
		atom := c.Unary(int(t.Atom), p.AtomCount()-1, atomByKind.At(kind, i, 0), atomByNear.At(nearAtom, 0, 0))
		level := 1 + c.Magnitude(int(dsp.Abs(t.Level))-1, termBits,
			termSizeByAtom.At(atom, 0, 0),
			termSizeByArea.At(area, 0, 0))
		nearSign := 0
		for _, other := range near.Terms[:near.Count] {
			if int(other.Atom) == atom {
				nearSign = 1 + dsp.Int(other.Level < 0)
			}
		}
		if c.Bit(t.Level < 0, termSign.At(atom, nearSign, 0)) {
			level = -level
		}
		*t = Term{uint8(atom), int16(level)}
	}
}

// TermWeight returns the multiple of an atom of the given energy that has a norm of ¾ of a step for each level.
func TermWeight(level, step int, energy int64) int64 {
	norm := 3 * int64(level) * int64(step)
	return norm << (TermWeightBits + dsp.Fraction - 8) / max(dsp.Sqrt(energy), 1)
}

// addSparseCode adds b's terms to its prediction.
func (p *Picture) addSparseCode(prediction dsp.Block, b *Block) {
	var weights [MaxTerms]int64
	for i, t := range b.Code.Terms[:b.Code.Count] {
		energy := p.MakeAtom(p.scratch.atoms[i].Block(b.W), t.Atom, prediction, b)
		weights[i] = TermWeight(int(t.Level), p.Site.Step, energy)
	}
	for n, v := range prediction.Pix[:b.W*b.H] {
		sum := int64(1) << (TermWeightBits - 1)
		for i, w := range weights[:b.Code.Count] {
			sum += w * int64(p.scratch.atoms[i][n])
		}
		prediction.Pix[n] = int16(dsp.Clamp(int64(v)+sum>>TermWeightBits, 0, dsp.White))
	}
}

// MakeAtom fills dst, whose stride is the block's width, from b's prediction. It returns the atom's energy.
func (p *Picture) MakeAtom(dst dsp.Block, atom uint8, prediction dsp.Block, b *Block) int64 {
	switch {
	case p.Plane > 0:
		p.makeChromaAtom(dst, atom, prediction, b)
	case atom == contrast:
		dsp.Centre(dst, prediction, b.Size)
	case atom == disagreement:
		dsp.Centre(dst, p.disagreement(b), b.Size)
	default:
		makeDerivative(dst, atom, prediction, b.Size)
	}
	return dsp.Dot(dst, dst, b.Size)
}

// disagreement returns half the difference of b's hypotheses, about mid-grey.
func (p *Picture) disagreement(b *Block) dsp.Block {
	m, out := &b.Motion, p.scratch.disagreement.Block(b.W)
	first := p.Fetch(out, b.Rect, m.From[0], m.Soft)
	second := p.Fetch(p.scratch.second.Block(b.W), b.Rect, m.From[m.Count-1], m.Soft)
	dsp.Blend(out, first, second, b.Size, dsp.Mix{A: 1, B: -1, Add: dsp.White, Shift: 1, Max: dsp.White})
	return out
}

// makeDerivative makes the atoms that follow from differences. Beyond its edges the block repeats them.
func makeDerivative(dst dsp.Block, atom uint8, src dsp.Block, size dsp.Size) {
	vertical := atom == slopeDown || atom == shearDown || atom == stretchDown
	for y := range size.H {
		out, row := dst.Row(y, size.W), src.Row(y, size.W)
		above := src.Row(max(y-1, 0), size.W)
		below := src.Row(min(y+1, size.H-1), size.W)
		for x := range out {
			left, right := row[max(x-1, 0)], row[min(x+1, size.W-1)]
			slope := int(right - left)
			if vertical {
				slope = int(below[x] - above[x])
			}
			switch atom {
			case curvature:
				out[x] = left + right + above[x] + below[x] - 4*row[x]
			case astigmatism:
				out[x] = left + right - above[x] - below[x]
			case stretchAcross, shearDown:
				out[x] = int16(slope * (2*x + 1 - size.W) >> 2)
			case shearAcross, stretchDown:
				out[x] = int16(slope * (2*y + 1 - size.H) >> 2)
			default:
				out[x] = int16(slope)
			}
		}
	}
}

func (p *Picture) makeChromaAtom(dst dsp.Block, atom uint8, prediction dsp.Block, b *Block) {
	g := p.guides[min(dsp.Int(atom == secondGuide), len(p.guides)-1)]
	from := g.plane.At(b.X, b.Y)
	switch {
	case atom == chromaContrast:
		from = prediction
	case atom == secondGuide && len(p.guides) == 1: // in its place, the luma's prediction of itself
		from = p.Luma.predicted.At(b.X, b.Y)
	case atom != lumaAgain && b.Inter(): // what the references miss of the guide, lifted above zero for Centre
		miss := dsp.Mix{A: 1, B: -1, Add: dsp.White, Max: 2 * dsp.White}
		dsp.Blend(dst, from, g.moved.At(b.X, b.Y), b.Size, miss)
		from = dst
	case atom == lumaAgain && !b.Inter():
		dsp.Centre(dst, from, b.Size)
		for i, v := range dst.Pix[:b.W*b.H] {
			dst.Pix[i] = int16(int32(v) * int32(v) >> 6)
		}
		from = dst
	}
	dsp.Centre(dst, from, b.Size)
}
