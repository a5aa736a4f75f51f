package format

import (
	"context"
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/par"
)

// A guide is a finished plane of the image, and what the links made of it, if there are any.
type guide struct{ plane, moved *dsp.Plane }

// view returns a guide's samples or, for an inter block, what the references miss of them, which it puts in dst.
func (g guide) view(dst dsp.Block, r Rect, inter bool) dsp.Block {
	if !inter {
		return g.plane.At(r.X, r.Y)
	}
	dsp.Subtract(dst, g.plane.At(r.X, r.Y), g.moved.At(r.X, r.Y), r.Size)
	return dst
}

// asGuide returns a finished picture as a guide for the planes after it, and frees its references.
func (p *Picture) asGuide() guide {
	g := guide{plane: p.Decoded.Planes[p.Plane]}
	switch {
	case len(p.References) == 0:
	case p.Plane > 0:
		g.moved = p.References[0].Plane
	default:
		g.moved = p.predicted
		p.EachBlock(0, p.Samples.H, func(b *Block) {
			if !b.Inter() {
				dsp.Copy(g.moved.At(b.X, b.Y), p.References[0].Plane.At(b.X, b.Y), b.Size)
			}
		})
	}
	for i := range p.References {
		p.References[i].Plane = nil
	}
	return g
}

func (l Link) hasColour() bool { return len(l.Source.Planes) > 1 }

// FetchChroma fills dst with this plane of a hypothesis's link, as luma block b sees it. It reports false if the
// link is grey.
func (p *Picture) FetchChroma(dst dsp.Block, b *Block, h Hypothesis) bool {
	link := p.Links[h.Reference]
	if !link.hasColour() {
		return false
	}
	corner := image.Pt(4*b.X+int(h.X), 4*b.Y+int(h.Y))
	link.onto(p.Size).apply(dst, link.Source.Planes[p.Plane], corner, b.Size)
	return true
}

// CodeChromaReference codes the weighting of each link that has colour. It then makes a chroma plane's one
// reference, which the luma's motion assembles from all the links (section 5).
func (p *Picture) CodeChromaReference(ctx context.Context, weightings []Weighting) error {
	if !slices.ContainsFunc(p.Links, Link.hasColour) {
		return nil
	}
	for i, link := range p.Links {
		if link.hasColour() {
			lumaGain := Weighting{Gain: p.Luma.References[i].Weighting.Gain}
			weightings[i] = codeWeighting(p.Coder, weightings[i], lumaGain)
		}
	}
	plane := dsp.NewPlane(p.Samples.Size, referenceMargin)
	err := par.Ranges(ctx, plane.H, UnitSide, func(_, lo, hi int) error {
		var views [2]dsp.Buffer
		p.Luma.EachBlock(lo, hi, func(b *Block) { p.followLuma(plane.At(b.X, b.Y), b, weightings, &views) })
		return nil
	})
	plane.Extend(p.Size.X, p.Size.Y)
	p.Luma.References[0].Filter.apply(plane, p.Size)
	p.References = []Reference{{Plane: plane}}
	return err
}

// followLuma fills dst with the mean of what luma block b's hypotheses point at in this plane.
func (p *Picture) followLuma(dst dsp.Block, b *Block, weightings []Weighting, views *[2]dsp.Buffer) {
	found := 0
	// An intra block has the zero hypothesis: the first link as it lies.
	for _, h := range b.Motion.From[:max(b.Motion.Count, 1)] {
		view := views[found].Block(b.W)
		hasColour := p.FetchChroma(view, b, h)
		if hasColour {
			weightings[h.Reference].apply(view, b.Size)
			found++
		}
	}
	mean := dsp.Mix{A: 1, B: 1, Add: 1, Shift: 1, Max: dsp.White}
	if found == 0 {
		mean = dsp.Mix{Add: dsp.White / 2, Max: dsp.White}
	}
	dsp.Blend(dst, views[0].Block(b.W), views[found/2].Block(b.W), b.Size, mean)
}
