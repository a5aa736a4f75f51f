package predictive

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
)

// A block may add a sparse code to its prediction, over a dictionary that both sides make
// from the warped reference or, in chroma, from the guides (section 8).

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
	lumaAtoms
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
	maxTerms     = 3
	termBits     = 8
	minAtomsArea = 32
)

// A term is an atom and its level, which is not zero.
type term struct {
	atom  uint8
	level int16
}

// A code is a sparse code.
type code struct {
	terms [maxTerms]term
	count uint8
}

func (p *picture) hasAtoms(b *block) bool {
	return p.without&Atoms == 0 && (b.inter() || p.plane > 0) && b.W*b.H >= minAtomsArea
}

func (p *picture) atoms() int { return [2]int{lumaAtoms, chromaAtoms}[min(p.plane, 1)] }

// codeTerms codes b's sparse code.
func (p *picture) codeTerms(c *entropy.Coder, s *site, b *block) {
	if !p.hasAtoms(b) {
		return
	}
	area, kind := s.LogArea()-4, 2*entropy.Int(b.merge > 0 || b.borrows)+entropy.Int(int(b.motion.count) == 2-min(p.plane, 1))
	var near code
	for _, other := range [...]*block{s.above, s.left} {
		if other != nil && other.code.count > 0 {
			near = other.code
		}
	}
	b.code.count = uint8(c.Unary(int(b.code.count), maxTerms, termsByArea.At(kind, area, 0), termsByNear.At(s.count(func(b *block) bool { return b.code.count > 0 }), 0, 0)))
	for i := range int(b.code.count) {
		t := &b.code.terms[i]
		t.atom = uint8(c.Unary(int(t.atom), p.atoms()-1, atomByKind.At(kind, i, 0), atomByNear.At(int(min(near.count, 1)*(near.terms[0].atom+1)), 0, 0)))
		size := 1 + c.Magnitude(int(dsp.Abs(t.level))-1, termBits, termSizeByAtom.At(int(t.atom), 0, 0), termSizeByArea.At(area, 0, 0))
		nearSign := 0
		for _, other := range near.terms[:near.count] {
			if other.atom == t.atom {
				nearSign = 1 + entropy.Int(other.level < 0)
			}
		}
		t.level = int16(size * (1 - 2*entropy.Int(c.Bit(t.level < 0, termSign.At(int(t.atom), nearSign, 0)))))
	}
}

// makeAtom fills dst, whose stride is the block's width, from b's prediction. It returns the atom's squared norm.
func (p *picture) makeAtom(dst []int16, atom uint8, prediction dsp.Block, b *block) int64 {
	to := dsp.Block{Pix: dst, Stride: b.W}
	switch {
	case p.plane > 0:
		p.chromaAtom(to, atom, prediction, b)
	case atom == contrast:
		dsp.Centre(to, prediction, b.Size)
	case atom == disagreement:
		dsp.Centre(to, p.disagreement(b), b.Size)
	default:
		derivative(to, atom, prediction, b.Size)
	}
	return dsp.Dot(to, to, b.Size)
}

// disagreement returns half the difference of b's hypotheses, about mid-grey.
func (p *picture) disagreement(b *block) dsp.Block {
	first, second := p.scratch.disagreement.Block(b.W), p.scratch.second.Block(b.W)
	dsp.Blend(first, p.fetch(first, b.rect, b.motion.from[0], b.motion.soft), p.fetch(second, b.rect, b.motion.from[b.motion.count-1], b.motion.soft),
		b.Size, dsp.Mix{A: 1, B: -1, Add: dsp.White, Shift: 1, Max: dsp.White})
	return first
}

// derivative makes the atoms that follow from differences. Beyond its edges the block repeats them.
func derivative(dst dsp.Block, atom uint8, src dsp.Block, size dsp.Size) {
	upright := atom == slopeDown || atom == shearDown || atom == stretchDown
	for y := range size.H {
		out, above, row, below := dst.Row(y, size.W), src.Row(max(y-1, 0), size.W), src.Row(y, size.W), src.Row(min(y+1, size.H-1), size.W)
		for x := range out {
			left, right := row[max(x-1, 0)], row[min(x+1, size.W-1)]
			slope := int(right - left)
			if upright {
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

func (p *picture) chromaAtom(dst dsp.Block, atom uint8, prediction dsp.Block, b *block) {
	g := p.guides[min(entropy.Int(atom == secondGuide), len(p.guides)-1)]
	from := g.plane.At(b.x, b.y)
	switch {
	case atom == chromaContrast:
		from = prediction
	case atom == secondGuide && len(p.guides) == 1: // in its place, the luma's prediction of itself
		from = p.luma.predicted.At(b.x, b.y)
	case atom != lumaAgain && b.inter():
		dsp.Blend(dst, from, g.moved.At(b.x, b.y), b.Size, dsp.Mix{A: 1, B: -1, Add: dsp.White, Max: 2 * dsp.White})
		from = dst
	case atom == lumaAgain && !b.inter():
		dsp.Centre(dst, from, b.Size)
		for i, v := range dst.Pix[:b.W*b.H] {
			dst.Pix[i] = int16(int32(v) * int32(v) >> 6)
		}
		from = dst
	}
	dsp.Centre(dst, from, b.Size)
}

const termWeightBits = 16

// termWeight returns the multiple of an atom that gives it a norm of ¾ of a step for each level.
func termWeight(level, step int, energy int64) int64 {
	return int64(level*step*3) << (termWeightBits + dsp.Fraction - 8) / max(dsp.Sqrt(energy), 1)
}

// addTerms adds b's sparse code to its prediction.
func (p *picture) addTerms(prediction dsp.Block, s *site, b *block) {
	var weights [maxTerms]int64
	for i, t := range b.code.terms[:b.code.count] {
		weights[i] = termWeight(int(t.level), s.step, p.makeAtom(p.scratch.atoms[i][:], t.atom, prediction, b))
	}
	for n, v := range prediction.Pix[:b.W*b.H] {
		sum := int64(1) << (termWeightBits - 1)
		for i, w := range weights[:b.code.count] {
			sum += w * int64(p.scratch.atoms[i][n])
		}
		prediction.Pix[n] = int16(dsp.Clamp(int64(v)+sum>>termWeightBits, 0, dsp.White))
	}
}
