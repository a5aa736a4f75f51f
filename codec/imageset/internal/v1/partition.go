package v1

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/v1/residual"
)

// A cut is the way a node divides (section 6).
type cut uint8

const (
	whole cut = iota
	quarters
	stacked // an upper and a lower half
	abreast // a left and a right half
)

// maxHalvings is how often a leaf of the quadtree may be halved in turn.
const maxHalvings = 2

const areas = 9 // from 4×4 to 64×64

// A node is a part of a unit. It may reach outside the coded area.
type node struct {
	rect
	halvings int
}

func (n node) allows(c cut) bool {
	switch c {
	case quarters:
		return n.halvings == 0 && n.W > 2*cellSide
	case stacked:
		return n.halvings < maxHalvings && n.H > cellSide && n.H < unitSide
	case abreast:
		return n.halvings < maxHalvings && n.W > cellSide && n.W < unitSide
	}
	return true
}

// parts returns those parts of n that begin inside the coded area.
func (p *picture) parts(store *[4]node, n node, c cut) []node {
	part := n
	if c != stacked {
		part.W /= 2
	}
	if c != abreast {
		part.H /= 2
	}
	part.halvings += entropy.Int(c != quarters)
	parts := store[:0]
	inside := p.clip(n.rect)
	for part.y = n.y; part.y < n.y+inside.H; part.y += part.H {
		for part.x = n.x; part.x < n.x+inside.W; part.x += part.W {
			parts = append(parts, part)
		}
	}
	return parts
}

// codeCut codes whether n is divided, whether into quarters, and else which way.
func (p *picture) codeCut(c *entropy.Coder, n node) cut {
	if p.clip(n.rect) != n.rect {
		return quarters
	}
	canStack, canPair := n.allows(stacked), n.allows(abreast)
	if !canStack && !canPair && !n.allows(quarters) {
		return whole
	}
	// How much finer the neighbours are cut, from 0 to 4, along the shared edges.
	across, down, busy := 1, 1, 0
	if b := p.at(n.x+n.W/2, n.y-1); b != nil {
		across, busy = dsp.Clamp(1+dsp.Log2(n.W)-dsp.Log2(b.W), 0, 4), b.density
	}
	if b := p.at(n.x-1, n.y+n.H/2); b != nil {
		down, busy = dsp.Clamp(1+dsp.Log2(n.H)-dsp.Log2(b.H), 0, 4), max(busy, b.density)
	}
	area, elongation := n.LogArea()-4, dsp.Clamp(2+dsp.Log2(n.W)-dsp.Log2(n.H), 0, 4)
	ask := func(question int) bool {
		return c.Bit(false, cutByShape.At(2*n.halvings+min(len(p.references), 1), area, question),
			cutByFineness.At(across, down, question), cutByBusy.At(area, busy, question), cutByElongation.At(elongation, 0, question))
	}
	switch {
	case !ask(0):
		return whole
	case !canStack && !canPair || n.allows(quarters) && ask(1):
		return quarters
	case !canPair || canStack && ask(2):
		return stacked
	}
	return abreast
}

// codeTree reads and rebuilds node n.
func (p *picture) codeTree(c *entropy.Coder, s *site, n node) {
	if way := p.codeCut(c, n); way != whole {
		for _, part := range p.parts(new([4]node), n, way) {
			p.codeTree(c, s, part)
		}
		return
	}
	b := &block{rect: n.rect}
	p.enter(s, n.rect)
	p.codePrediction(c, s, b)
	p.prepare(s, b)
	p.residual.Code(c, &b.residual)
	p.finish(b)
	b.residual = residual.Residual{} // no later block looks at it
}
