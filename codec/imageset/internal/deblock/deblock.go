// Package deblock smooths the steps that quantising leaves between blocks
// (docs/formats/image-set.md, section 10). Both versions of the format use it.
package deblock

import "gvcsr/codec/imageset/internal/dsp"

// An Edge is four samples' length of the border between two blocks.
type Edge struct {
	X, Y          int // of the first sample after the border
	Upright       bool
	Before, After int // the blocks' extents across the border
}

// Smooth spreads a step across the edge over the samples on each side, if it is
// small enough to be the quantiser's doing. Force is the step in 1/64 grey level
// times a factor of up to 16.
func (e Edge) Smooth(plane *dsp.Plane, force int) {
	limit, calm := int32(force*5>>13), int32(force>>7)
	if limit == 0 {
		return
	}
	all := plane.At(0, 0)
	first, across, along := e.Y*all.Stride+e.X, all.Stride, 1
	if e.Upright {
		across, along = along, across
	}
	// Both tests look at the first and the last of the four lines.
	at := func(line, i int) int32 { return int32(all.Pix[first+line*along+i*across]) }
	bend := func(i, gap int) int32 {
		return dsp.Abs(at(0, i-gap)-2*at(0, i)+at(0, i+gap)) + dsp.Abs(at(3, i-gap)-2*at(3, i)+at(3, i+gap))
	}
	rough := bend(-2, 1) + bend(1, 1)
	if rough >= calm {
		return
	}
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
	before, after := reach(e.Before, -1), reach(e.After, 1)

	for line := range 4 {
		// The jump is what remains of the step once the slopes beside it are allowed for.
		jump := (3*(at(line, 0)-at(line, -1)) - (at(line, 1) - at(line, -2)) + 1) >> 1
		if dsp.Abs(jump) >= 16*limit {
			continue
		}
		bound := limit * int32(before+after+2) / 2
		jump = dsp.Clamp(jump, -bound, bound)
		span, origin := int32(before+after+1), first+line*along
		move := func(i int, by int32) {
			v := &all.Pix[origin+i*across]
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
