package predictive

import (
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
)

const (
	likelyModes = 8
	shares      = 8
	// A likely mode's tag has a bit for each neighbour that has it, and one for each of the two best voted.
	tags = 16
)

// modeOdds is what the neighbours of a site say about its intra mode (section 7).
type modeOdds struct {
	likely []intra.Mode
	votes  intra.Votes
	below  [intra.Modes + 1]int32 // the votes for the modes before each
	near   [4]intra.Mode          // the neighbours' directions, and the two best voted
	floor  int32                  // the votes that mean little, at this size and step
	// The grades of all the votes against the floor, and of the winner's share.
	strength, accord int

	store [likelyModes]intra.Mode
}

// share grades a direction's part of the votes.
func (o *modeOdds) share(m intra.Mode) int {
	if !m.Directional() {
		return 0
	}
	return min(int(dsp.Sqrt(int64(o.votes.Around(m))*shares*shares*3/2/int64(o.below[intra.Modes]+o.floor))), shares-1)
}

// vote counts the edges that border the site; in chroma, those of the luma inside it.
func (p *picture) vote(s *site) {
	o := &s.odds
	o.votes = intra.Votes{}
	for line := range 2 {
		from, x, y := p.samples, s.x-3-line, s.y-3-line
		if p.plane > 0 {
			from, x, y = p.guides[0].plane, s.x+line*(s.W-3), s.y+line*(s.H-3)
		}
		if y >= 0 {
			back := min(s.x, 2)
			o.votes.Count(from.At(s.x-back, y), s.W-2+back, 1)
		}
		if x >= 0 {
			b := from.At(x, s.y)
			o.votes.Count(b, s.H-2, b.Stride)
		}
	}
	o.floor = int32((s.W+s.H)*s.step>>6) + 1
	o.near[2], o.near[3] = intra.Planar, intra.Planar
	for m, v := range o.votes {
		o.below[m+1] = o.below[m] + v
	}
	for k := 2; k < len(o.near); k++ {
		most := int32(0)
		for m := intra.LowerLeft; m <= intra.UpperRight; m++ {
			if o.votes[m] > 0 && dsp.Abs(int(m)-int(o.near[k-1]))+3*entropy.Int(k == 2) > 1 && o.votes.Around(m) > most {
				o.near[k], most = m, o.votes.Around(m)
			}
		}
	}
	o.strength, o.accord = min(dsp.Log2(o.below[intra.Modes]/o.floor)+1, shares-1), o.share(o.near[2])
}

// likelyModes lists planar, the neighbours' and the best voted directions, those beside them, and defaults.
func (p *picture) likelyModes(s *site) []intra.Mode {
	o := &s.odds
	if o.likely != nil {
		return o.likely
	}
	for i, b := range [...]*block{s.left, s.above} {
		if o.near[i] = intra.Planar; b != nil {
			o.near[i] = b.heading
		}
	}
	p.vote(s)
	o.likely = append(o.store[:0], intra.Planar)
	add := func(m intra.Mode) {
		if len(o.likely) < likelyModes && !slices.Contains(o.likely, m) {
			o.likely = append(o.likely, m)
		}
	}
	for _, turn := range [...]int{0, -1, 1, -2, 2} {
		for _, k := range [...]int{2, 0, 1, 3} {
			if m := o.near[k]; m.Directional() && (k < 3 || turn == 0) {
				add(m.Turn(turn))
			}
		}
		if turn == 0 {
			add(intra.Flat)
		}
	}
	for _, m := range [...]intra.Mode{intra.Vertical, intra.Horizontal, intra.Vertical - 4, intra.Vertical + 4, intra.Horizontal - 4, intra.Horizontal + 4} {
		add(m)
	}
	return o.likely
}

// codeMode codes whether the mode is the learned one, whether it is likely, and then which.
func (p *picture) codeMode(c *entropy.Coder, s *site, b *block) intra.Mode {
	likely, o, area := p.likelyModes(s), &s.odds, s.LogArea()-4
	if p.canGuess(s) && !b.borrows && c.Bit(b.mode == intra.Learned,
		guessedByNear.At(s.count(func(b *block) bool { return b.mode == intra.Learned }), area, 0), guessedByVotes.At(o.strength, o.accord, 0)) {
		return intra.Learned
	}
	kind := entropy.Int(o.near[0].Directional()) + entropy.Int(o.near[1].Directional())
	if kind == 2 && dsp.Abs(int(o.near[0])-int(o.near[1])) <= 2 {
		kind++
	}
	column := min(len(p.references), 1)
	if p.plane > 0 {
		column = entropy.Int(b.borrows)
	}
	if !c.Bit(slices.Contains(likely, b.mode), likelyByKind.At(kind, 0, 0), likelyByArea.At(column, area, 0), likelyByVotes.At(o.strength, o.accord, 0)) {
		return o.codeUnlikely(c, b.mode)
	}
	for rank, m := range likely[:likelyModes-1] {
		tag := entropy.Int(m == intra.Flat) * (tags - 1)
		for k, near := range o.near {
			tag |= entropy.Int(m == near && m.Directional()) << k
		}
		if c.Bit(b.mode == m, likelyByKind.At(kind, 0, rank+1), likelyByArea.At(column, area, rank+1),
			likelyByTag.At(tag, o.share(m), 0), likelyByVotes.At(o.strength, o.accord, min(rank+1, 2))) {
			return m
		}
	}
	return likely[likelyModes-1]
}

// codeUnlikely codes a mode in 6 bits, counted from LowerLeft. Two modes share the value 63.
func (o *modeOdds) codeUnlikely(c *entropy.Coder, mode intra.Mode) intra.Mode {
	value, node := min(int(mode-intra.LowerLeft), 63), 1
	for place := 5; place >= 0; place-- {
		half := 1 << place
		middle := int(intra.LowerLeft) + (2*node+1)<<place - 64
		lower, upper := o.below[middle]-o.below[middle-half]+o.floor/4+1, o.below[middle+half]-o.below[middle]+o.floor/4+1
		near := 0
		for _, m := range o.near[:2] {
			if d := int(m) - middle; m.Directional() && d >= -half && d < half {
				near |= 1 << entropy.Int(d >= 0)
			}
		}
		lean := dsp.Clamp(dsp.Log2(int64(upper)*362/int64(lower))-4, 0, 8)
		node = node<<1 | entropy.Int(c.Bit(value>>place&1 == 1, unlikelyByNode.At(node, 0, 0), unlikelyByVotes.At(place, lean, 0), unlikelyByNear.At(place, near, 0)))
	}
	if node < 127 {
		return intra.LowerLeft + intra.Mode(node-64)
	}
	shared := []intra.Mode{intra.UpperRight, intra.UpperRight - 1}
	return shared[c.Unary(slices.Index(shared, mode), len(shared)-1, unlikelyShared.At(0, 0, 0))]
}
