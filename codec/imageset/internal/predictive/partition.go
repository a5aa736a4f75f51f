package predictive

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/residual"
)

// A cut is the way a node divides (section 6).
type cut uint8

const (
	whole cut = iota
	quarters
	stacked // an upper and a lower half
	abreast // a left and a right half
	// These two give a quarter, a half and a quarter.
	stackedThree
	abreastThree
	cutKinds
)

// maxHalvings is how often a leaf of the quadtree may be divided in turn, in two or in three.
const maxHalvings = 3

const areas = 9 // from 4×4 to 64×64

// A node is a part of a unit. It may reach outside the coded area.
type node struct {
	rect
	halvings int
	barred   cut // the middle of three parts is not halved the same way
}

// A tree is a node's partition, with a block at each leaf.
type tree struct {
	cut   cut
	parts [4]*tree
	block *block
}

// each visits the blocks of t in coding order.
func (t *tree) each(visit func(*block)) {
	if t.block != nil {
		visit(t.block)
	}
	for _, part := range t.parts {
		if part != nil {
			part.each(visit)
		}
	}
}

// release drops the residuals, which no later block looks at.
func (t *tree) release() { t.each(func(b *block) { b.residual = residual.Residual{} }) }

func (n node) allows(c cut) bool {
	side := n.H
	if c == abreast || c == abreastThree {
		side = n.W
	}
	switch c {
	case quarters:
		return n.halvings == 0 && side > 2*cellSide
	case stacked, abreast:
		return n.halvings < maxHalvings && side > cellSide && c != n.barred
	}
	return n.halvings < maxHalvings && side > 2*cellSide && max(n.W, n.H) < UnitSide
}

// parts returns those parts of n that begin inside the coded area.
func (p *picture) parts(store *[4]node, n node, c cut) []node {
	halves, thirds, all := []int{2, 2}, []int{1, 2, 1}, []int{4}
	quarterings := [cutKinds][2][]int{
		quarters: {halves, halves}, stacked: {all, halves}, abreast: {halves, all}, stackedThree: {all, thirds}, abreastThree: {thirds, all},
	}[c]
	parts, y := store[:0], n.y
	for _, h := range quarterings[1] {
		x := n.x
		for _, w := range quarterings[0] {
			part := node{rect: rect{x, y, dsp.Size{W: n.W * w / 4, H: n.H * h / 4}}, halvings: n.halvings + entropy.Int(c != quarters)}
			if c >= stackedThree && len(parts) == 1 {
				part.barred = c - stackedThree + stacked
			}
			if x < p.samples.W && y < p.samples.H {
				parts = append(parts, part)
			}
			x += part.W
		}
		y += n.H * h / 4
	}
	return parts
}

// surroundings is what the decoder knows of how a node is likely to be cut.
type surroundings struct {
	// How much finer than the node, from 0 to 4, the neighbours are cut along the shared edges, and the luma inside it.
	across, down, lumaAcross, lumaDown int
	// Whether a neighbour begins at the middle of the top, 1, and at a quarter of it, 2; and the same for the left.
	topEdges, leftEdges int
	busy                int
}

func (p *picture) surroundings(n node) surroundings {
	finer := func(own, other int) int { return dsp.Clamp(1+dsp.Log2(own)-dsp.Log2(other), 0, 4) }
	s := surroundings{across: 1, down: 1}
	for quarter := 1; quarter < 4; quarter++ {
		x, y := n.x+quarter*n.W/4, n.y+quarter*n.H/4
		if b := p.at(x, n.y-1); b != nil {
			if s.topEdges |= entropy.Int(b.x == x) << (quarter & 1); quarter == 2 {
				s.across, s.busy = finer(n.W, b.W), max(s.busy, b.density)
			}
		}
		if b := p.at(n.x-1, y); b != nil {
			if s.leftEdges |= entropy.Int(b.y == y) << (quarter & 1); quarter == 2 {
				s.down, s.busy = finer(n.H, b.H), max(s.busy, b.density)
			}
		}
	}
	if p.plane > 0 {
		b := p.luma.at(n.x+n.W/2, n.y+n.H/2)
		s.lumaAcross, s.lumaDown = finer(n.W, b.W), finer(n.H, b.H)
	}
	return s
}

// codeCut codes whether n is divided, whether into quarters, and else which way and whether in three.
// It leaves out a question that has one possible answer.
func (p *picture) codeCut(c *entropy.Coder, n node, chosen cut) cut {
	if p.clip(n.rect) != n.rect {
		return quarters
	}
	canStack, canPair := n.allows(stacked) || n.allows(stackedThree), n.allows(abreast) || n.allows(abreastThree)
	if !canStack && !canPair {
		return whole
	}
	s := p.surroundings(n)
	area, elongation := n.LogArea()-4, dsp.Clamp(2+dsp.Log2(n.W)-dsp.Log2(n.H), 0, 4)
	if p.cutAdviser != nil {
		p.adviseOnCut(n, s)
	}
	ask := func(question int, answer bool) bool {
		return c.Advised(answer, entropy.Question{Adviser: p.cutAdviser, Output: question}, cutByShape.At(2*n.halvings+min(len(p.references), 1), area, min(question, 3)),
			cutByFineness.At(s.across, s.down, question), cutByBusy.At(area, s.busy, min(question, 3)),
			cutByElongation.At(elongation, max(int(n.barred)-1, 0), question), cutByLuma.At(s.lumaAcross, s.lumaDown, question), cutByEdges.At(s.topEdges, s.leftEdges, question))
	}
	way := abreast
	switch {
	case !ask(0, chosen != whole):
		return whole
	case n.allows(quarters) && ask(1, chosen == quarters):
		return quarters
	case !canPair || canStack && ask(2, chosen == stacked || chosen == stackedThree):
		way = stacked
	}
	if three := way - stacked + stackedThree; !n.allows(way) || n.allows(three) && ask(3+int(way-stacked), chosen == three) {
		return three
	}
	return way
}

// codeTree codes and rebuilds node n. A reader passes an empty tree.
func (p *picture) codeTree(c *entropy.Coder, s *site, n node, t *tree) {
	if t.cut = p.codeCut(c, n, t.cut); t.cut != whole {
		for i, part := range p.parts(new([4]node), n, t.cut) {
			if c.Reading() {
				t.parts[i] = new(tree)
			}
			p.codeTree(c, s, part, t.parts[i])
		}
		return
	}
	if c.Reading() {
		t.block = &block{rect: n.rect}
	}
	b := t.block
	p.enter(s, n.rect)
	p.codePrediction(c, s, b)
	p.prepare(s, b)
	dsp.Copy(p.predicted.At(b.x, b.y), p.prediction.Block(b.W), b.Size)
	p.residual.Code(c, &b.residual)
	p.finish(b)
}
