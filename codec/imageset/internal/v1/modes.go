package v1

import (
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
)

const (
	likelyModes = 6
	vectorBits  = 13
)

// codePrediction codes how b is predicted (sections 7 and 8).
func (p *picture) codePrediction(c *entropy.Coder, s *site, b *block) {
	area := s.LogArea() - 4
	inters := s.count((*block).inter)
	if len(p.references) == 0 || !c.Bit(b.inter(), interByNeighbours.At(inters, 0, 0), interByArea.At(area, 0, 0)) {
		b.mode = p.codeMode(c, s, b.mode)
		return
	}
	if c.Bit(b.merge > 0, mergeByNeighbours.At(inters, s.count(func(b *block) bool { return b.merge > 0 }), 0), mergeByArea.At(area, 0, 0)) {
		candidates := p.candidates(s)
		b.merge = 1 + c.Unary(b.merge-1, len(candidates)-1, candidateByArea.At(area, 0, 0), candidateByCount.At(min(len(s.neighbours), maxCandidates), 0, 0))
		b.motion = candidates[b.merge-1]
		return
	}
	option := func(k int, has func(*block) bool) bool {
		return c.Bit(has(b), optionByArea.At(k, area, 0), optionByNeighbour.At(k, s.count(has), 0))
	}
	m := &b.motion
	m.count = uint8(1 + entropy.Int(option(0, func(b *block) bool { return b.motion.count == 2 })))
	m.illumination = option(1, func(b *block) bool { return b.motion.illumination })
	m.soft = option(2, func(b *block) bool { return b.motion.soft })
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

// likelyModes lists six intra modes: planar, the neighbours', those beside them, and defaults.
func (s *site) likelyModes() []intra.Mode {
	if s.likely != nil {
		return s.likely
	}
	s.likely = append(s.store.likely[:0], intra.Planar)
	add := func(m intra.Mode) {
		if len(s.likely) < likelyModes && !slices.Contains(s.likely, m) {
			s.likely = append(s.likely, m)
		}
	}
	for _, turn := range [...]int{0, -1, 1, -2, 2} {
		for _, b := range [...]*block{s.left, s.above} {
			if b != nil && b.mode.Directional() {
				add(b.mode.Turn(turn))
			}
		}
		if turn == 1 {
			add(intra.Flat)
		}
	}
	for _, m := range [...]intra.Mode{intra.Vertical, intra.Horizontal, intra.Vertical - 4, intra.Vertical + 4} {
		add(m)
	}
	return s.likely
}

func (p *picture) codeMode(c *entropy.Coder, s *site, mode intra.Mode) intra.Mode {
	likely := s.likelyModes()
	kind := s.count(func(b *block) bool { return b.mode.Directional() })
	if kind == 2 && dsp.Abs(int(s.above.mode)-int(s.left.mode)) <= 2 {
		kind++
	}
	// Rank 0 stands for a mode that is not in the list.
	rank := c.Unary(slices.Index(likely, mode)+1, likelyModes, likelyByKind.At(kind, 0, 0), likelyByArea.At(min(len(p.references), 1), s.LogArea()-4, 0))
	if rank > 0 {
		return likely[rank-1]
	}
	// The others take 6 bits, counted from LowerLeft. Three modes share value 63.
	value := min(int(mode-intra.LowerLeft), 63)
	node := 1
	for place := 5; place >= 0; place-- {
		node = node<<1 | entropy.Int(c.Bit(value>>place&1 == 1, modeByNode.At(node, 0, 0)))
	}
	if node < 127 {
		return intra.LowerLeft + intra.Mode(node-64)
	}
	shared := []intra.Mode{intra.Flat, intra.UpperRight, intra.UpperRight - 1}
	return shared[c.Unary(slices.Index(shared, mode), len(shared)-1, modeShared.At(0, 0, 0))]
}
