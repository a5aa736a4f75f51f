package predictive

import (
	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
)

const vectorBits = 13

// codePrediction codes how b is predicted (sections 7 and 8).
func (p *picture) codePrediction(c *entropy.Coder, s *site, b *block) {
	area, lumaKind := s.LogArea()-4, 0
	if p.plane > 0 {
		lumaKind = 1 + int(p.luma.at(s.x+s.W/2, s.y+s.H/2).motion.count)
	}
	inter := len(p.references) > 0 &&
		c.Bit(b.inter(), interByNeighbours.At(s.count((*block).inter), 0, 0), interByArea.At(area, 0, 0), interByLuma.At(lumaKind, 0, 0))
	b.borrows = p.plane > 0 && s.canBorrow() &&
		c.Bit(b.borrows, borrowsByArea.At(entropy.Int(inter), area, 0), borrowsByNear.At(entropy.Int(inter), s.count(func(b *block) bool { return b.borrows }), 0))
	switch {
	case !inter:
		b.mode = p.codeMode(c, s, b)
	case p.plane > 0: // its one reference has been moved already
		b.motion.count = 1
		b.motion.illumination = !b.borrows && s.codeOption(c, b, 1, illuminated)
		b.motion.soft = s.codeOption(c, b, 2, softened)
	default:
		p.codeMotion(c, s, b)
	}
	p.codeTerms(c, s, b)
}

func paired(b *block) bool      { return b.motion.count == 2 }
func illuminated(b *block) bool { return b.motion.illumination }
func softened(b *block) bool    { return b.motion.soft }

// codeOption codes whether b has option k.
func (s *site) codeOption(c *entropy.Coder, b *block, k int, has func(*block) bool) bool {
	return c.Bit(has(b), optionByArea.At(k, s.LogArea()-4, 0), optionByNeighbour.At(k, s.count(has), 0))
}

func (p *picture) codeMotion(c *entropy.Coder, s *site, b *block) {
	area, inters := s.LogArea()-4, s.count((*block).inter)
	if c.Bit(b.merge > 0, mergeByNeighbours.At(inters, s.count(func(b *block) bool { return b.merge > 0 }), 0), mergeByArea.At(area, 0, 0)) {
		candidates := p.candidates(s)
		b.merge = 1 + c.Unary(b.merge-1, len(candidates)-1, candidateByArea.At(area, 0, 0), candidateByCount.At(min(len(s.neighbours), maxCandidates), 0, 0))
		b.motion = candidates[b.merge-1]
		return
	}
	m := &b.motion
	m.count = uint8(1 + entropy.Int(s.codeOption(c, b, 0, paired)))
	m.illumination = s.codeOption(c, b, 1, illuminated)
	m.soft = s.codeOption(c, b, 2, softened)
	for slot := range int(m.count) {
		h := &m.from[slot]
		h.reference = p.codeReference(c, s, slot, h.reference, m.from[0].reference)
		guesses := p.guesses(s, h.reference)
		if guesses[0] != guesses[1] {
			b.guess[slot] = entropy.Int(c.Bit(b.guess[slot] == 1, guessBySlot.At(slot, 0, 0)))
		}
		guess := guesses[b.guess[slot]]
		h.vector = guess.plus(codeVector(c, area, h.minus(guess)))
	}
}

func (p *picture) codeReference(c *entropy.Coder, s *site, slot int, reference, first uint8) uint8 {
	near := container.MaxLinks
	if neighbours := p.neighbours(s); len(neighbours) > 0 {
		near = int(neighbours[0].from[min(slot, int(neighbours[0].count)-1)].reference)
	}
	return uint8(c.Unary(int(reference), len(p.references)-1, referenceByNear.At(slot, near, 0), referenceBySlot.At(slot, slot*int(first), 0)))
}

// codeVector codes the change from a guess. Parallax moves points along a line,
// so the size and sign of x say much about those of y.
func codeVector(c *entropy.Coder, area int, v vector) vector {
	component := func(axis int, value, other int16) int16 {
		size := int16(c.Magnitude(int(dsp.Abs(value)), vectorBits,
			vectorByAxis.At(axis, min(dsp.Log2(int(dsp.Abs(other)))+1, 6), 0), vectorByArea.At(axis, area, 0)))
		if size != 0 && c.Bit(value < 0, vectorSign.At(axis, 1+int(min(max(other, -1), 1)), 0)) {
			return -size
		}
		return size
	}
	x := component(0, v.x, 0)
	return vector{x, component(1, v.y, x)}
}
