package predictive

import (
	"context"
	"image"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/par"
)

// Chroma has one reference, which the luma's motion assembles from all the links (section 5).

// A guide is a finished plane of the image, and what the links made of it, if there are any.
type guide struct{ plane, moved *dsp.Plane }

// eachBlock visits the blocks whose top lies in rows lo to hi.
func (p *picture) eachBlock(lo, hi int, visit func(*block)) {
	for y := lo; y < hi; y += cellSide {
		for x := 0; x < p.samples.W; {
			b := p.at(x, y)
			if x += b.W; b.y == y {
				visit(b)
			}
		}
	}
}

// asGuide gives up a finished picture's references, for the plane that guides those after it.
func (p *picture) asGuide() guide {
	g := guide{plane: p.out.planes[p.plane]}
	switch {
	case len(p.references) == 0:
	case p.plane > 0:
		g.moved = p.references[0].plane
	default:
		g.moved = p.predicted
		p.eachBlock(0, p.samples.H, func(b *block) {
			if !b.inter() {
				dsp.Copy(g.moved.At(b.x, b.y), p.references[0].plane.At(b.x, b.y), b.Size)
			}
		})
	}
	for i := range p.references {
		p.references[i].plane = nil
	}
	return g
}

// carry fills dst with this plane of a hypothesis's link, as a luma block sees it.
// It reports false if the link is grey.
func (p *picture) carry(dst dsp.Block, b *block, h hypothesis) bool {
	link := p.Links[h.reference]
	if len(link.Source.planes) == 1 {
		return false
	}
	link.onto(p.Size).Apply(dst, link.Source.planes[p.plane], image.Pt(4*b.x+int(h.x), 4*b.y+int(h.y)), b.Size)
	return true
}

// followLuma codes a weighting for each colour link, and makes the reference of a
// chroma plane. The decoder has no source.
func (p *picture) followLuma(ctx context.Context, source *dsp.Plane) error {
	if !slices.ContainsFunc(p.Links, func(l Link) bool { return len(l.Source.planes) > 1 }) {
		return nil
	}
	weightings := make([]weighting, len(p.Links))
	if source != nil {
		weightings = p.fitChroma(source)
	}
	for i, link := range p.Links {
		if len(link.Source.planes) > 1 {
			weightings[i] = codeWeighting(p.c, weightings[i], weighting{gain: p.luma.references[i].weighting.gain})
		}
	}
	plane := dsp.NewPlane(p.samples.Size, referenceMargin)
	err := par.Ranges(ctx, plane.H, UnitSide, func(_, lo, hi int) error {
		var views [2]dsp.Buffer
		p.luma.eachBlock(lo, hi, func(b *block) {
			found := 0
			// An intra block has the zero hypothesis: the first link as it lies.
			for _, h := range b.motion.from[:max(b.motion.count, 1)] {
				if view := views[found].Block(b.W); p.carry(view, b, h) {
					weightings[h.reference].apply(view, b.Size)
					found++
				}
			}
			mix := dsp.Mix{A: 1, B: 1, Add: 1, Shift: 1, Max: dsp.White}
			if found == 0 {
				mix = dsp.Mix{Add: dsp.White / 2, Max: dsp.White}
			}
			dsp.Blend(plane.At(b.x, b.y), views[0].Block(b.W), views[found/2].Block(b.W), b.Size, mix)
		})
		return nil
	})
	plane.Extend(p.Size.X, p.Size.Y)
	p.luma.references[0].focus.apply(plane, p.Size)
	p.references = []reference{{plane: plane}}
	return err
}

// fitChroma returns the weighting of least squared error for each link, over the blocks that use it.
func (p *picture) fitChroma(source *dsp.Plane) []weighting {
	sums := make([]struct{ n, u, v, uu, uv int64 }, len(p.Links))
	var buffer dsp.Buffer
	p.luma.eachBlock(0, source.H, func(b *block) {
		for _, h := range b.motion.from[:b.motion.count] {
			if view, own := buffer.Block(b.W), source.At(b.x, b.y); p.carry(view, b, h) {
				s := &sums[h.reference]
				s.n, s.u, s.v = s.n+int64(b.W*b.H), s.u+dsp.SumAbs(view, b.Size), s.v+dsp.SumAbs(own, b.Size)
				s.uu, s.uv = s.uu+dsp.Dot(view, view, b.Size), s.uv+dsp.Dot(view, own, b.Size)
			}
		}
	})
	weightings := make([]weighting, len(sums))
	for i, s := range sums {
		if weightings[i].gain = p.luma.references[i].weighting.gain; s.n == 0 {
			continue
		}
		const doubt = 64 // the variance that it takes to move the gain halfway from the luma's
		n := float64(s.n)
		u, v := float64(s.u)/n, float64(s.v)/n
		slope := (float64(s.uv)/n - float64(u*v) + float64(64+weightings[i].gain)*doubt/64) / (float64(s.uu)/n - float64(u*u) + doubt)
		weightings[i] = throughMeans(math.Min(math.Max(slope, 0), 4), u, v)
	}
	return weightings
}

// throughMeans returns the weighting of about the given slope that takes one mean to the other.
func throughMeans(slope, from, to float64) weighting {
	gain := math.Round(64 * slope)
	offset := math.Round((to - 512 - float64((from-512)*gain/64)) / 2)
	return weighting{int(gain) - 64, dsp.Clamp(int(offset), -maxWeighting, maxWeighting)}
}
