package predictive

import (
	"context"
	"image"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/warp"
	"gvcsr/internal/features"
	"gvcsr/internal/par"
)

// A Link is a decoded image, and the warp that lays it over the image being coded.
type Link struct {
	Source *Decoded
	Warp   features.Warp
}

func (l Link) onto(size image.Point) warp.Map {
	return warp.Map{Warp: l.Warp, Target: size, Source: l.Source.size}
}

// A weighting, as in H.264's weighted prediction, matches a link's exposure to the image's.
// It maps the sample v to 512 + (v − 512)·(64 + gain)/64 + 2·offset (section 5).
type weighting struct{ gain, offset int }

const (
	weightingBits = 10
	maxWeighting  = 1<<(weightingBits-1) - 1

	focusReach = 6
	focusBits  = 7
)

// codeWeighting codes t as its change from another.
func codeWeighting(c *entropy.Coder, t, before weighting) weighting {
	term := func(part, v, from int) int {
		return dsp.Clamp(from+c.Signed(v-from, weightingBits, weightingByPart.At(part, 0, 0)), -maxWeighting, maxWeighting)
	}
	return weighting{term(0, t.gain, before.gain), term(1, t.offset, before.offset)}
}

func (t weighting) apply(b dsp.Block, size dsp.Size) {
	gain := int32(64 + t.gain)
	dsp.Blend(b, b, b, size, dsp.Mix{A: int16(gain), Add: 64*(512+2*int32(t.offset)) - 512*gain + 32, Shift: 6, Max: dsp.White})
}

// A focus matches a link's sharpness to the image's. It is a symmetric filter across and one down,
// each given by its taps beside the centre, in 1/128. The zero focus changes nothing.
type focus [2][focusReach]int

// codeFocus codes the filter down as its change from that across.
func codeFocus(c *entropy.Coder, f focus) (coded focus) {
	if c.Bit(f != focus{}, anyFocus.At(0, 0, 0)) {
		for i := range focusReach {
			coded[0][i] = c.Signed(f[0][i], focusBits, focusByTap.At(i, 0, 0))
			coded[1][i] = coded[0][i] + c.Signed(f[1][i]-f[0][i], focusBits, focusByTap.At(i, 0, 0))
		}
	}
	return coded
}

// taps returns one of the filters, with a zero to make their number even.
func (f *focus) taps(axis int) []int16 {
	taps := make([]int16, 2*focusReach+2)
	taps[focusReach] = 128
	for i, t := range f[axis] {
		taps[focusReach-1-i], taps[focusReach+1+i] = int16(t), int16(t)
		taps[focusReach] -= int16(2 * t)
	}
	return taps
}

// apply filters a plane that has been extended, and extends it again.
func (f *focus) apply(plane *dsp.Plane, size image.Point) {
	if *f == (focus{}) {
		return
	}
	tall := dsp.Size{W: plane.W, H: plane.H + 2*focusReach + 1}
	rows := dsp.NewPlane(tall, 0).At(0, 0)
	dsp.Filter(rows, plane.At(-focusReach, -focusReach), tall, f.taps(0), 1, 4)
	all := plane.At(0, 0)
	dsp.Filter(all, rows, plane.Size, f.taps(1), rows.Stride, 10)
	weighting{}.apply(all, plane.Size) // keeps it between black and white
	plane.Extend(size.X, size.Y)
}

// A reference is a link made ready to predict from.
type reference struct {
	plane     *dsp.Plane
	focus     focus
	weighting weighting
}

// warp returns the link's luma for an image of the given size, before its focus and weighting are set.
func (l Link) warp(ctx context.Context, size image.Point) (reference, error) {
	plane := dsp.NewPlane(padded(size), referenceMargin)
	err := par.Ranges(ctx, plane.H, UnitSide, func(_, lo, hi int) error {
		l.onto(size).Apply(plane.At(0, lo), l.Source.planes[0], image.Pt(0, 4*lo), dsp.Size{W: plane.W, H: hi - lo})
		return nil
	})
	plane.Extend(size.X, size.Y)
	return reference{plane: plane}, err
}

// setWeighting applies t to a reference that has its focus.
func (r *reference) setWeighting(t weighting) {
	r.weighting = t
	all := r.plane.At(-referenceMargin, -referenceMargin)
	t.apply(all, dsp.Size{W: all.Stride, H: r.plane.H + 2*referenceMargin})
}

// codeReferenceSettings codes the focus and the weighting of the next reference.
func (p *picture) codeReferenceSettings(r reference) (focus, weighting) {
	var before weighting
	if n := len(p.references); n > 0 {
		before = p.references[n-1].weighting
	}
	return codeFocus(p.c, r.focus), codeWeighting(p.c, r.weighting, before)
}

// readReferences makes the luma's references.
func (p *picture) readReferences(ctx context.Context) error {
	for _, link := range p.Links {
		r, err := link.warp(ctx, p.Size)
		if err != nil {
			return err
		}
		r.focus, r.weighting = p.codeReferenceSettings(r)
		r.focus.apply(r.plane, p.Size)
		r.setWeighting(r.weighting)
		p.references = append(p.references, r)
	}
	return nil
}
