package format

import (
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
)

const (
	probableModes = 8
	voteGrades    = 8
)

// defaultModes fill what the neighbours leave of the list of most probable modes.
var defaultModes = [...]IntraMode{Vertical, Horizontal, Vertical - 4, Vertical + 4, Horizontal - 4, Horizontal + 4}

// modeOdds is what the neighbours of a site say about its intra mode (section 7).
type modeOdds struct {
	probable []IntraMode // the most probable modes; nil until the rest is worked out
	store    [probableModes]IntraMode

	// near holds the directions of the left and the upper neighbour, and then the two best voted.
	near  [4]IntraMode
	votes votes
	below [IntraModes + 1]int32 // the votes for the modes before each
	floor int32                 // the votes that mean little, at this size and step
	// These grade all the votes against the floor, and the winner's share of them.
	strength, accord int
}

// share grades a direction's part of the votes.
func (o *modeOdds) share(m IntraMode) int {
	if !m.Directional() {
		return 0
	}
	squared := int64(o.votes.around(m)) * voteGrades * voteGrades * 3 / 2 / int64(o.below[IntraModes]+o.floor)
	return min(int(dsp.Sqrt(squared)), voteGrades-1)
}

// vote counts the edges in two lines that border the site or, in chroma, in the luma along its own rim.
func (p *Picture) vote() {
	s := &p.Site
	o := &s.modes
	o.votes = votes{}
	for line := range 2 {
		from, x, y := p.Samples, s.X-3-line, s.Y-3-line
		if p.Plane > 0 {
			from, x, y = p.guides[0].plane, s.X+line*(s.W-3), s.Y+line*(s.H-3)
		}
		if y >= 0 {
			back := min(s.X, 2)
			o.votes.count(from.At(s.X-back, y), s.W-2+back, 1)
		}
		if x >= 0 {
			column := from.At(x, s.Y)
			o.votes.count(column, s.H-2, column.Stride)
		}
	}
	for m, v := range o.votes {
		o.below[m+1] = o.below[m] + v
	}
	o.floor = int32((s.W+s.H)*s.Step>>6) + 1
	o.near[2] = o.votes.winner(Planar)
	o.near[3] = o.votes.winner(o.near[2])
	o.strength = min(dsp.Log2(o.below[IntraModes]/o.floor)+1, voteGrades-1)
	o.accord = o.share(o.near[2])
}

// ProbableModes lists the site's most probable modes: planar, the neighbours' and the best voted directions,
// those beside them, and defaults.
func (p *Picture) ProbableModes() []IntraMode {
	s := &p.Site
	o := &s.modes
	if o.probable != nil {
		return o.probable
	}
	for i, b := range [...]*Block{s.Left, s.Above} {
		o.near[i] = Planar
		if b != nil {
			o.near[i] = b.Direction
		}
	}
	p.vote()

	o.probable = append(o.store[:0], Planar)
	add := func(m IntraMode) {
		if len(o.probable) < probableModes && !slices.Contains(o.probable, m) {
			o.probable = append(o.probable, m)
		}
	}
	for _, m := range [...]IntraMode{o.near[2], o.near[0], o.near[1], o.near[3]} {
		if m.Directional() {
			add(m)
		}
	}
	add(DC)
	for _, turn := range [...]int{-1, 1, -2, 2} {
		for _, m := range [...]IntraMode{o.near[2], o.near[0], o.near[1]} {
			if m.Directional() {
				add(m.Turn(turn))
			}
		}
	}
	for _, m := range defaultModes {
		add(m)
	}
	return o.probable
}

func isLearned(b *Block) bool { return b.Mode == Learned }

// codeIntraMode codes whether the mode is the learned one, whether it is among the most probable, and then which.
func (p *Picture) codeIntraMode(c *Coder, b *Block) IntraMode {
	probable := p.ProbableModes()
	s := &p.Site
	o, area := &s.modes, s.Area()
	if p.CanUseLearned() && !b.FromLuma {
		learned := c.Bit(isLearned(b),
			learnedByNear.At(s.Count(isLearned), area, 0),
			learnedByVotes.At(o.strength, o.accord, 0))
		if learned {
			return Learned
		}
	}

	// The kind counts the neighbours that have a direction, and is 3 if both have about the same.
	kind := dsp.Int(o.near[0].Directional()) + dsp.Int(o.near[1].Directional())
	if kind == 2 && dsp.Abs(int(o.near[0])-int(o.near[1])) <= 2 {
		kind++
	}
	aided := min(len(p.References), 1)
	if p.Plane > 0 {
		aided = dsp.Int(b.FromLuma)
	}
	isProbable := c.Bit(slices.Contains(probable, b.Mode),
		probableByKind.At(kind, 0, 0),
		probableByArea.At(aided, area, 0),
		probableByVotes.At(o.strength, o.accord, 0))
	if !isProbable {
		return o.codeRemainingMode(c, b.Mode)
	}
	for rank, m := range probable[:probableModes-1] {
		found := c.Bit(b.Mode == m,
			probableByKind.At(kind, 0, rank+1),
			probableByArea.At(aided, area, rank+1),
			probableBySupport.At(o.support(m), o.share(m), 0),
			probableByVotes.At(o.strength, o.accord, min(rank+1, 2)))
		if found {
			return m
		}
	}
	return probable[probableModes-1]
}

// support has a bit for each of the near directions that m is. DC has all four.
func (o *modeOdds) support(m IntraMode) (bits int) {
	if m == DC {
		return 1<<len(o.near) - 1
	}
	for k, near := range o.near {
		bits |= dsp.Int(m == near && m.Directional()) << k
	}
	return bits
}

// codeRemainingMode codes a direction in 6 bits, counted from LowerLeft. Each bit halves a range of directions,
// and its contexts say which half the votes and the neighbours favour. The last two directions share the value 63.
func (o *modeOdds) codeRemainingMode(c *Coder, mode IntraMode) IntraMode {
	value := min(int(mode-LowerLeft), 63)
	node := 1
	for place := 5; place >= 0; place-- {
		half := 1 << place
		middle := int(LowerLeft) + (2*node+1)<<place - 64
		lower := o.below[middle] - o.below[middle-half] + o.floor/4 + 1
		upper := o.below[middle+half] - o.below[middle] + o.floor/4 + 1
		lean := dsp.Clamp(dsp.Log2(int64(upper)*362/int64(lower))-4, 0, 8) // 362 = 256·√2, which rounds the logarithm
		near := 0
		for _, m := range o.near[:2] {
			if d := int(m) - middle; m.Directional() && d >= -half && d < half {
				near |= 1 << dsp.Int(d >= 0)
			}
		}
		bit := c.Bit(value>>place&1 == 1,
			remainingByNode.At(node, 0, 0),
			remainingByVotes.At(place, lean, 0),
			remainingByNear.At(place, near, 0))
		node = node<<1 | dsp.Int(bit)
	}
	if node < 127 {
		return LowerLeft + IntraMode(node-64)
	}
	if c.Bit(mode == UpperRight-1, remainingShared.At(0, 0, 0)) {
		return UpperRight - 1
	}
	return UpperRight
}
