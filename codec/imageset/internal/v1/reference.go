package v1

import (
	"context"
	"image"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/internal/features"
	"gvcsr/internal/par"
)

// A Link is a decoded image, and the warp that lays it over the image being coded.
type Link struct {
	Source *image.Gray
	Warp   features.Warp
}

// A weighting, as in H.264's weighted prediction, matches a link's exposure to the image's.
// It maps the grey level v of a link to the sample
// 512 + (v − 128)·(64 + gain)/16 + 2·offset (section 5).
type weighting struct{ gain, offset int }

const weightingBits = 10

// codeWeighting reads a weighting as its change from the weighting of the link before.
func codeWeighting(c *entropy.Coder, before weighting) weighting {
	return weighting{
		before.gain + c.Signed(0, weightingBits, weightingByPart.At(0, 0, 0)),
		before.offset + c.Signed(0, weightingBits, weightingByPart.At(1, 0, 0)),
	}
}

// A reference is a link made ready to predict from.
type reference struct {
	plane *dsp.Plane
}

// warp returns the link's picture for an image of the given size, before its weighting is set.
func (l Link) warp(ctx context.Context, size image.Point) (reference, error) {
	plane := dsp.NewPlane(padded(size), referenceMargin)
	err := par.Ranges(ctx, size.Y, unitSide, func(_, lo, hi int) error {
		grey := make([]uint8, size.X)
		for y := lo; y < hi; y++ {
			l.Warp.Row(grey, l.Source, size, y)
			row := plane.Row(y)
			for x, v := range grey {
				row[x] = int16(v) << dsp.Fraction
			}
		}
		return nil
	})
	plane.Extend(size.X, size.Y)
	return reference{plane: plane}, err
}

// setWeighting applies t to a reference fresh from warp.
func (r *reference) setWeighting(t weighting) {
	all := r.plane.At(-referenceMargin, -referenceMargin)
	gain := int32(64 + t.gain)
	dsp.Blend(all, all, all, dsp.Size{W: all.Stride, H: r.plane.H + 2*referenceMargin},
		dsp.Mix{A: int16(gain), Add: 64*(512+2*int32(t.offset)) - 512*gain + 32, Shift: 6, Max: dsp.White})
}
