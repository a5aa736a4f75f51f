package format

import (
	"context"
	"image"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/features"
	"gvcsr/internal/par"
)

// A Link is a decoded image, and the warp that lays it over the image being coded.
type Link struct {
	Source *Decoded
	Warp   features.Warp
}

func (l Link) onto(size image.Point) warpMap { return warpMap{l.Warp, size, l.Source.Size} }

// A Reference is a link made ready to predict from: warped, filtered and weighted, in that order (section 5).
type Reference struct {
	Plane     *dsp.Plane
	Filter    ReferenceFilter
	Weighting Weighting
}

// referenceMargin lets a block lie wholly outside its reference.
const referenceMargin = dsp.MaxSide + 2*motionTaps

// NewReference returns a blank reference for an image of the given size.
func NewReference(size image.Point) Reference {
	return Reference{Plane: dsp.NewPlane(CodedArea(size), referenceMargin)}
}

// Reference warps the link's luma onto an image of the given size.
func (l Link) Reference(ctx context.Context, size image.Point) (Reference, error) {
	r := NewReference(size)
	err := par.Ranges(ctx, r.Plane.H, UnitSide, func(_, lo, hi int) error {
		band := dsp.Size{W: r.Plane.W, H: hi - lo}
		l.onto(size).apply(r.Plane.At(0, lo), l.Source.Planes[0], image.Pt(0, 4*lo), band)
		return nil
	})
	r.Plane.Extend(size.X, size.Y)
	return r, err
}

// SetFilter applies f to a freshly warped reference, for an image of the given size.
func (r *Reference) SetFilter(f ReferenceFilter, size image.Point) {
	r.Filter = f
	f.apply(r.Plane, size)
}

// SetWeighting applies w to a reference that has its filter.
func (r *Reference) SetWeighting(w Weighting) {
	r.Weighting = w
	all := r.Plane.At(-referenceMargin, -referenceMargin)
	w.apply(all, dsp.Size{W: all.Stride, H: r.Plane.H + 2*referenceMargin})
}

// CodeReferenceSettings codes the filter and the weighting of the luma's next reference.
func (p *Picture) CodeReferenceSettings(r Reference) (ReferenceFilter, Weighting) {
	var before Weighting
	if n := len(p.References); n > 0 {
		before = p.References[n-1].Weighting
	}
	filter := codeReferenceFilter(p.Coder, r.Filter)
	return filter, codeWeighting(p.Coder, r.Weighting, before)
}

// A Weighting, as in H.264's weighted prediction, matches a link's exposure to the image's. It maps the sample v
// to 512 + (v − 512)·(64 + Gain)/64 + 2·Offset.
type Weighting struct{ Gain, Offset int }

const (
	weightingBits = 10
	// MaxWeighting bounds the magnitude of a gain and of an offset.
	MaxWeighting = 1<<(weightingBits-1) - 1
)

// codeWeighting codes w as its change from another.
func codeWeighting(c *Coder, w, before Weighting) Weighting {
	codeTerm := func(part, v, from int) int {
		change := c.Signed(v-from, weightingBits, weightingByPart.At(part, 0, 0))
		return dsp.Clamp(from+change, -MaxWeighting, MaxWeighting)
	}
	gain := codeTerm(0, w.Gain, before.Gain)
	return Weighting{gain, codeTerm(1, w.Offset, before.Offset)}
}

func (w Weighting) apply(b dsp.Block, size dsp.Size) {
	gain := int32(64 + w.Gain)
	offset := 64*(512+2*int32(w.Offset)) - 512*gain
	dsp.Blend(b, b, b, size, dsp.Mix{A: int16(gain), Add: offset + 32, Shift: 6, Max: dsp.White})
}

const (
	// FilterReach is the number of a reference filter's taps on each side of its centre.
	FilterReach = 6
	// FilterTapBits bounds the bit length of a tap across, and of a tap down's difference from it.
	FilterTapBits = 7
)

// A ReferenceFilter matches a link's sharpness to the image's. It is a symmetric filter across and one down, each
// given by its taps beside the centre, in 1/128. The zero filter changes nothing.
type ReferenceFilter [2][FilterReach]int

func codeReferenceFilter(c *Coder, f ReferenceFilter) (coded ReferenceFilter) {
	if !c.Bit(f != ReferenceFilter{}, anyReferenceFilter.At(0, 0, 0)) {
		return coded
	}
	for i := range FilterReach {
		tap := referenceFilterByTap.At(i, 0, 0)
		coded[0][i] = c.Signed(f[0][i], FilterTapBits, tap)
		coded[1][i] = coded[0][i] + c.Signed(f[1][i]-f[0][i], FilterTapBits, tap)
	}
	return coded
}

// Taps returns the filter across, for axis 0, or the one down. A last zero makes their number even.
func (f *ReferenceFilter) Taps(axis int) []int16 {
	taps := make([]int16, 2*FilterReach+2)
	taps[FilterReach] = 128
	for i, t := range f[axis] {
		taps[FilterReach-1-i] = int16(t)
		taps[FilterReach+1+i] = int16(t)
		taps[FilterReach] -= int16(2 * t)
	}
	return taps
}

// apply filters a plane that has been extended, and extends it again.
func (f *ReferenceFilter) apply(plane *dsp.Plane, size image.Point) {
	if *f == (ReferenceFilter{}) {
		return
	}
	tall := dsp.Size{W: plane.W, H: plane.H + 2*FilterReach + 1}
	rows := dsp.NewPlane(tall, 0).At(0, 0)
	dsp.Filter(rows, plane.At(-FilterReach, -FilterReach), tall, f.Taps(0), 1, 4)
	all := plane.At(0, 0)
	dsp.Filter(all, rows, plane.Size, f.Taps(1), rows.Stride, 10)
	dsp.Blend(all, all, all, plane.Size, dsp.Mix{A: 1, Max: dsp.White})
	plane.Extend(size.X, size.Y)
}
