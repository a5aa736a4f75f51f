package predictive

import (
	"context"
	"math"

	"gvcsr/codec/imageset/internal/deblock"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/warp"
	"gvcsr/internal/par"
)

const (
	loopMargin = warp.Margin
	// The learned filter's correction is scaled by a gain that the encoder sends, in 1/unitGain.
	gainBits = 3
	unitGain = 5
)

// restore applies the loop filters (section 10), and adds the finished plane to the image.
// The decoder has no source and no lessons.
func (p *picture) restore(ctx context.Context, source *dsp.Plane, lessons *Lessons) error {
	plane := p.deblocked()
	plane.Extend(plane.W, plane.H)
	if lessons != nil && lessons.Filter != nil {
		lessons.Filter(p.filterLesson(plane, source))
	}
	if lessons != nil && lessons.Ended != nil {
		lessons.Ended(p.plane, p.c.Model)
	}
	if net := p.Models.Filters[min(p.plane, 1)]; net != nil {
		gain := unitGain
		if source == nil {
			gain = p.c.Raw(0, gainBits)
		}
		correction := dsp.NewPlane(plane.Size, 0)
		err := par.Ranges(ctx, plane.H/2*min(gain, 1), filterBand, func(_, lo, hi int) error {
			p.filter(correction, plane, net, lo, hi)
			return nil
		})
		if err != nil {
			return err
		}
		all, change := plane.At(0, 0), correction.At(0, 0)
		if source != nil {
			best := float64(dsp.Dot(change, source.At(0, 0), plane.Size)-dsp.Dot(change, all, plane.Size)) / float64(dsp.Dot(change, change, plane.Size)+1)
			gain = p.c.Raw(int(min(max(math.Round(best*unitGain), 0), 1<<gainBits-1)), gainBits)
		}
		dsp.Blend(all, all, change, plane.Size, dsp.Mix{A: 256, B: int16(256 * gain / unitGain), Add: 128, Shift: 8, Max: dsp.White})
	}
	plane.Extend(p.Size.X, p.Size.Y)
	p.out.planes, p.out.models = append(p.out.planes, plane), append(p.out.models, p.c.Model)
	if p.plane+1 < p.planes() {
		p.guides = append(p.guides, p.asGuide())
	}
	return nil
}

// deblocked returns the samples with the steps between blocks smoothed: first the
// upright edges, then the level ones.
func (p *picture) deblocked() *dsp.Plane {
	plane := p.samples.Clone()
	for _, upright := range [...]bool{true, false} {
		dx, dy := entropy.Int(upright), entropy.Int(!upright)
		for y := dy * cellSide; y < plane.H; y += cellSide {
			for x := dx * cellSide; x < plane.W; x += cellSide {
				before, after := p.at(x-dx, y-dy), p.at(x, y)
				if before == after {
					continue
				}
				edge := deblock.Edge{X: x, Y: y, Upright: upright, Before: before.W*dx + before.H*dy, After: after.W*dx + after.H*dy}
				edge.Smooth(plane, 2*p.stepAt(x, y)*severity(before, after))
			}
		}
	}
	return plane
}

// severity grades, from 0 to 4, how large a false step between two blocks may be.
func severity(a, b *block) int {
	switch {
	case !a.inter() || !b.inter():
		return 4
	case a.density+b.density > 0:
		return 3
	case a.motion.differs(&b.motion) || a.borrows || b.borrows || a.code.count+b.code.count > 0:
		return 2
	}
	return 0
}
