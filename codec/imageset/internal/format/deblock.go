package format

import "gvcsr/codec/imageset/internal/dsp"

// DeblockStrength is the strength of this format's deblocking. Version 1 sends one.
const DeblockStrength = 2

// Deblock returns the samples with the steps between blocks smoothed, first across the vertical edges and then
// across the horizontal ones (section 10). A strength of 0 changes nothing. The plane is extended.
func (p *Picture) Deblock(strength int) *dsp.Plane {
	plane := dsp.NewPlane(p.Samples.Size, PlaneMargin)
	p.deblockRows(plane, strength, 0, plane.H)
	return plane
}

// deblockReach bounds the samples beside an edge that deblocking reads or moves.
const deblockReach = 8

// deblockRows does Deblock's work for whole rows of units, once those above have had theirs. The next call still
// changes the last deblockReach rows.
func (p *Picture) deblockRows(plane *dsp.Plane, strength, lo, hi int) {
	for y := lo; y < hi; y++ {
		copy(plane.Row(y), p.Samples.Row(y))
	}
	for _, vertical := range [...]bool{true, false} {
		dx, dy := dsp.Int(vertical), dsp.Int(!vertical)
		for y := max(lo, dy*CellSide); y < hi; y += CellSide {
			for x := dx * CellSide; x < plane.W; x += CellSide {
				before, after := p.BlockAt(x-dx, y-dy), p.BlockAt(x, y)
				if before == after {
					continue
				}
				edge := blockEdge{x, y, vertical, before.W*dx + before.H*dy, after.W*dx + after.H*dy}
				edge.smooth(plane, strength*p.StepAt(x, y)*boundaryStrength(before, after))
			}
		}
	}
	if hi < plane.H {
		hi -= deblockReach
	}
	plane.ExtendRows(plane.W, plane.H, max(lo-deblockReach, 0), hi)
}

// boundaryStrength grades, from 0 to 4, how large a false step between two blocks may be.
func boundaryStrength(a, b *Block) int {
	switch {
	case !a.Inter() || !b.Inter():
		return 4
	case a.Density+b.Density > 0:
		return 3
	case a.Motion.differs(&b.Motion) || a.FromLuma || b.FromLuma || hasTerms(a) || hasTerms(b):
		return 2
	}
	return 0
}

// differs reports whether two motions may leave a step between their blocks.
func (m *Motion) differs(o *Motion) bool {
	apart := func(a, b Hypothesis) bool {
		return a.Reference != b.Reference || dsp.Abs(a.X-b.X) >= 2 || dsp.Abs(a.Y-b.Y) >= 2
	}
	return m.Count != o.Count || m.Illumination || o.Illumination ||
		apart(m.From[0], o.From[0]) || apart(m.From[1], o.From[1])
}

// A blockEdge is four samples' length of the border between two blocks.
type blockEdge struct {
	x, y          int // of the first sample after the border
	vertical      bool
	before, after int // the blocks' extents across the border
}

// smooth spreads a step across the edge over the samples on each side, if it is small enough to be the
// quantiser's doing. Force is the step in 1/64 grey level times a factor of up to 16.
func (e blockEdge) smooth(plane *dsp.Plane, force int) {
	limit, calm := int32(force*5>>13), int32(force>>7) // they play the parts of HEVC's tc and β
	if limit == 0 {
		return
	}
	all := plane.At(0, 0)
	first := e.y*all.Stride + e.x
	across, along := all.Stride, 1
	if e.vertical {
		across, along = along, across
	}
	at := func(line, i int) int32 { return int32(all.Pix[first+line*along+i*across]) }
	// bend sums a second difference over the first and the last of the four lines.
	bend := func(i, gap int) int32 {
		return dsp.Abs(at(0, i-gap)-2*at(0, i)+at(0, i+gap)) + dsp.Abs(at(3, i-gap)-2*at(3, i)+at(3, i+gap))
	}
	rough := bend(-2, 1) + bend(1, 1)
	if rough >= calm {
		return
	}
	// reach returns how many samples move on one side: more where the block is large and smooth.
	reach := func(extent, side int) int {
		centre := func(i int) int { return side*i + min(side, 0) }
		switch {
		case extent >= 32 && 4*(rough+bend(centre(4), 3)) < calm:
			return 7
		case extent >= 8 && 2*(rough+bend(centre(2), 1)) < calm:
			return 3
		}
		return min(extent/4, 2)
	}
	before, after := reach(e.before, -1), reach(e.after, 1)
	bound := limit * int32(before+after+2) / 2
	span := int32(before + after + 1)

	for line := range 4 {
		// The jump is what remains of the step once the slopes beside it are allowed for.
		jump := (3*(at(line, 0)-at(line, -1)) - (at(line, 1) - at(line, -2)) + 1) >> 1
		if dsp.Abs(jump) >= 16*limit {
			continue
		}
		jump = dsp.Clamp(jump, -bound, bound)
		move := func(i int, by int32) {
			v := &all.Pix[first+line*along+i*across]
			*v = int16(dsp.Clamp(int32(*v)+by, 0, dsp.White))
		}
		for i := range before {
			move(-1-i, jump*int32(before-i)/span)
		}
		for i := range after {
			move(i, -jump*int32(after-i)/span)
		}
	}
}
