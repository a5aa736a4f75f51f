package v1

import (
	"context"
	"image"

	"gvcsr/codec/imageset/internal/deblock"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/v1/wiener"
)

const strengthBits = 2

// restore reads the settings of the loop filters, applies them, and returns the
// finished image (section 10).
func (p *picture) restore(ctx context.Context, c *entropy.Coder) (*image.Gray, error) {
	smooth := p.deblocked(c.Raw(0, strengthBits))
	var bank wiener.Bank
	bank.Code(c, wienerTaps)
	restored, err := wiener.New(smooth, p.samples, p.step).Apply(ctx, &bank)
	if err != nil {
		return nil, err
	}
	return restored.Gray(p.size), nil
}

// deblocked returns the samples with the steps between blocks smoothed: first the
// upright edges, then the level ones.
func (p *picture) deblocked(strength int) *dsp.Plane {
	plane := p.samples.Clone()
	for _, upright := range [...]bool{true, false} {
		dx, dy := entropy.Int(upright), entropy.Int(!upright)
		for y := dy * cellSide; y < plane.H && strength > 0; y += cellSide {
			for x := dx * cellSide; x < plane.W; x += cellSide {
				before, after := p.at(x-dx, y-dy), p.at(x, y)
				if before == after {
					continue
				}
				edge := deblock.Edge{X: x, Y: y, Upright: upright, Before: before.W*dx + before.H*dy, After: after.W*dx + after.H*dy}
				edge.Smooth(plane, p.step*(strength+1)*severity(before, after))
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
	case a.motion.differs(&b.motion):
		return 2
	}
	return 0
}
