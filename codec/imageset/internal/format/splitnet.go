package format

import "gvcsr/codec/imageset/internal/dsp"

// SplitInputs is the number of the split network's inputs.
const SplitInputs = 64

// splitInputs describes a node to the split network. An edge that enters the node from a neighbour, or that the
// reference or the luma has inside it, tends to be split along.
func (p *Picture) splitInputs(n Node, around Surroundings) []int16 {
	const one = dsp.One
	step := int64(p.StepAt(n.X, n.Y))
	in := append(p.scratch.splitInputs[:0],
		SideInput(n.W),
		SideInput(n.H),
		int16(n.Depth)*one/2,
		dsp.Flag(n.Depth == 0),
		dsp.Flag(n.Barred == HorizontalSplit)-dsp.Flag(n.Barred == VerticalSplit),
		dsp.Flag(p.Plane > 0),
		dsp.Flag(len(p.References) > 0),
		dsp.Log(step)-3*one,
		int16(around.LumaAcross)*one/2,
		int16(around.LumaDown)*one/2,
		int16(around.topEdges&1)*one,
		int16(around.topEdges/2)*one,
		int16(around.leftEdges&1)*one,
		int16(around.leftEdges/2)*one,
		dsp.Flag(n.X&(2*n.W-1) == 0),
		dsp.Flag(n.Y&(2*n.H-1) == 0))

	// Two neighbours above the node, and two to its left.
	for _, at := range [...][2]int{{n.W / 4, -1}, {3 * n.W / 4, -1}, {-1, n.H / 4}, {-1, 3 * n.H / 4}} {
		b := p.BlockAt(n.X+at[0], n.Y+at[1])
		if b == nil {
			in = append(in, 0, 0, 0, 0)
			continue
		}
		in = append(in,
			int16(dsp.Log2(b.W)-dsp.Log2(n.W))*one/2,
			int16(dsp.Log2(b.H)-dsp.Log2(n.H))*one/2,
			int16(b.Density)*one/4,
			one+dsp.Flag(b.Inter()))
	}

	var inside *dsp.Plane
	if p.Plane > 0 {
		inside = p.guides[0].plane
	} else if len(p.References) > 0 {
		inside = p.References[0].Plane
	}
	for quarter := range 4 {
		back := min(quarter, 1) // so that a change between two quarters counts
		x, w := n.X+quarter*n.W/4-back, n.W/4+back
		y, h := n.Y+quarter*n.H/4-back, n.H/4+back
		in = appendActivity(in, p.Samples, NewRect(x, n.Y-3, w, 3), step)
		in = appendActivity(in, p.Samples, NewRect(n.X-3, y, 3, h), step)
		in = appendActivity(in, inside, NewRect(x, n.Y, w, n.H), step)
		in = appendActivity(in, inside, NewRect(n.X, y, n.W, h), step)
	}
	return in
}

// SideInput returns the input for a block's side: 0 for 8 samples, and a half more for each doubling.
func SideInput(side int) int16 { return int16(dsp.Log2(side)-3) * dsp.One / 2 }

// appendActivity appends the mean changes across and down a part of a plane, against the step. They are zero if
// there is no such part.
func appendActivity(in []int16, plane *dsp.Plane, r Rect, step int64) []int16 {
	if plane == nil || r.X < 0 || r.Y < 0 {
		return append(in, 0, 0)
	}
	part := plane.At(r.X, r.Y)
	across := dsp.AnySAD(part.At(1, 0), part, dsp.Size{W: r.W - 1, H: r.H})
	down := dsp.AnySAD(part.At(0, 1), part, dsp.Size{W: r.W, H: r.H - 1})
	scale := step * int64(r.W*r.H)
	return append(in, dsp.Log(across<<11/scale), dsp.Log(down<<11/scale))
}
