package predictive

import (
	"context"
	"image"
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/loopfilter"
	"gvcsr/codec/imageset/internal/residual"
)

const (
	loopMargin   = loopfilter.Margin
	strengthBits = 2
)

// A target is what the encoder aims at.
type target struct {
	source *dsp.Plane
	lambda int64 // the cost of 1/256 bit
}

// restore codes the settings of the loop filters, applies them, and returns the
// finished image (section 10). The decoder has no target.
func (p *picture) restore(ctx context.Context, c *entropy.Coder, t *target) (*image.Gray, error) {
	strength := 0
	if t != nil {
		lowest := int64(math.MaxInt64)
		for s := 0; s < 1<<strengthBits && ctx.Err() == nil; s++ {
			if e := squaredError(p.deblocked(s), t.source); e < lowest {
				strength, lowest = s, e
			}
		}
	}
	smooth := p.deblocked(c.Raw(strength, strengthBits))

	wiener := loopfilter.NewWiener(smooth, p.samples, p.step)
	var bank loopfilter.Bank
	if t != nil {
		var err error
		if bank, err = wiener.Fit(ctx, t.source, float64(t.lambda)*entropy.OneBit/(1<<residual.ErrorShift)); err != nil {
			return nil, err
		}
	}
	bank.Code(c, wienerTaps)
	restored, err := wiener.Apply(ctx, &bank)
	if err != nil {
		return nil, err
	}
	return restored.Gray(p.size), nil
}

var wienerTaps = loopfilter.NewFeatures(&layout)

func squaredError(a, b *dsp.Plane) (sum int64) {
	for y := 0; y < a.H; y += unitSide {
		for x := 0; x < a.W; x += unitSide {
			sum += dsp.SSE(a.At(x, y), b.At(x, y), dsp.Size{W: min(unitSide, a.W-x), H: min(unitSide, a.H-y)})
		}
	}
	return sum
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
				edge := loopfilter.Edge{X: x, Y: y, Upright: upright, Before: before.W*dx + before.H*dy, After: after.W*dx + after.H*dy}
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
