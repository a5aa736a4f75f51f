package codecs

import (
	"context"
	"image"
	"math"

	"gvcsr/internal/features"
	"gvcsr/internal/num"
)

const (
	maxPlanes = 4
	unitGain  = 64
	blockSide = 16 // at which predictions are judged
)

// reference describes a picture made from the parent. Each square unit of it has
// a warp and a correction of brightness.
type reference struct {
	side  int // of a unit; 0 makes the whole picture one unit
	warps []features.Warp
	units []unit
}

// unit maps a level v of the warped parent to gain·v/unitGain + offset.
type unit struct{ warp, gain, offset int }

func (u unit) correct(v uint8) uint8 {
	return uint8(min(max((u.gain*int(v)+unitGain/2)/unitGain+u.offset, 0), 255))
}

func (ref *reference) areas(size image.Point) []image.Rectangle {
	if ref.side == 0 {
		return []image.Rectangle{{Max: size}}
	}
	return tile(image.Rectangle{Max: size}, ref.side)
}

func (ref *reference) picture(parent *image.Gray, size image.Point) *image.Gray {
	picture := image.NewGray(image.Rectangle{Max: size})
	for i, area := range ref.areas(size) {
		u := ref.units[i]
		warped := warpArea(ref.warps[u.warp], parent, size, area)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			out := rowOf(picture, area, y)
			for x, v := range rowOf(warped, area, y) {
				out[x] = u.correct(v)
			}
		}
	}
	return picture
}

// warpArea returns one area of the parent as warped to a target of the given size.
func warpArea(w features.Warp, parent *image.Gray, size image.Point, area image.Rectangle) *image.Gray {
	warped, row := image.NewGray(area), make([]uint8, area.Max.X)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		w.Row(row, parent, size, y)
		copy(rowOf(warped, area, y), row[area.Min.X:])
	}
	return warped
}

func rowOf(img *image.Gray, area image.Rectangle, y int) []uint8 {
	return img.Pix[img.PixOffset(area.Min.X, y):][:area.Dx()]
}

// tile cuts an area into squares in raster order; those at its far edges may be smaller.
func tile(area image.Rectangle, side int) (squares []image.Rectangle) {
	for y := area.Min.Y; y < area.Max.Y; y += side {
		for x := area.Min.X; x < area.Max.X; x += side {
			squares = append(squares, image.Rect(x, y, x+side, y+side).Intersect(area))
		}
	}
	return squares
}

// moments are sums over the pixels p of a prediction and t of its target.
type moments struct{ n, p, t, pp, pt, tt int64 }

func measure(prediction, target *image.Gray, area image.Rectangle) (m moments) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		want := rowOf(target, area, y)
		for x, v := range rowOf(prediction, area, y) {
			p, t := int64(v), int64(want[x])
			m = moments{m.n + 1, m.p + p, m.t + t, m.pp + p*p, m.pt + p*t, m.tt + t*t}
		}
	}
	return m
}

func (m moments) plus(o moments) moments {
	return moments{m.n + o.n, m.p + o.p, m.t + o.t, m.pp + o.pp, m.pt + o.pt, m.tt + o.tt}
}

// spread returns n² times the covariance of two quantities, from their sums.
func (m moments) spread(product, a, b int64) float64 {
	return float64(float64(m.n)*float64(product)) - float64(float64(a)*float64(b))
}

// aligned reports a correlation above 0.9.
func (m moments) aligned() bool {
	c := m.spread(m.pt, m.p, m.t)
	return c > 0 && c*c > 0.81*m.spread(m.pp, m.p, m.p)*m.spread(m.tt, m.t, m.t)
}

// meanError returns the mean squared error after the correction u.
func (m moments) meanError(u unit) float64 {
	g, o := int64(u.gain), int64(u.offset)*unitGain
	sum := g*g*m.pp + 2*g*o*m.p + o*o*m.n - 2*unitGain*(g*m.pt+o*m.t) + unitGain*unitGain*m.tt
	return float64(sum) / float64(unitGain*unitGain*m.n)
}

// fitUnit fits gain and offset by least squares over the blocks that the warp aligns,
// since the others would pull the gain towards 0. It also returns a rough count of
// the bits that the residual would take at a QP.
func fitUnit(warped, target *image.Gray, qp int) (u unit, bits float64) {
	var blocks []moments
	var sum moments
	for _, block := range tile(warped.Rect, blockSide) {
		m := measure(warped, target, block)
		blocks = append(blocks, m)
		if m.aligned() {
			sum = sum.plus(m)
		}
	}
	// Reverse water-filling, at about the distortion that HEVC's step leaves.
	distortion := num.Exp2(float64(qp-4)/3) / 12
	cost := func(u unit) (bits float64) {
		for _, m := range blocks {
			bits += float64(float64(m.n) / 2 * num.Log2(1+m.meanError(u)/distortion))
		}
		return bits
	}
	u = unit{gain: unitGain}
	bits = cost(u)
	if sum.n > 0 {
		slope := unitGain * sum.spread(sum.pt, sum.p, sum.t) / sum.spread(sum.pp, sum.p, sum.p)
		gain := min(max(math.Round(slope), 0), 8*unitGain)
		offset := math.Round(float64(unitGain*sum.t-int64(gain)*sum.p) / float64(unitGain*sum.n))
		fitted := unit{gain: int(gain), offset: int(offset)}
		fittedBits := cost(fitted)
		if fittedBits < bits {
			return fitted, fittedBits
		}
	}
	return u, bits
}

// fixAll rounds the homographies that can be held. If none can, it returns the identity.
func fixAll(planes []features.Homography, size image.Point) (warps []features.Warp) {
	for _, h := range planes {
		if w, ok := h.Fix(size); ok {
			warps = append(warps, w)
		}
	}
	if warps == nil {
		return []features.Warp{{}}
	}
	return warps
}

// planeReferences is the SIFT-like coder: one reference for each plane of the scene.
func planeReferences(
	_ context.Context, target, parent *image.Gray, planes []features.Homography, qp int,
) ([]reference, error) {
	var references []reference
	for _, w := range fixAll(planes, target.Rect.Size()) {
		u, _ := fitUnit(w.Apply(parent, target.Rect.Size()), target, qp)
		references = append(references, reference{warps: []features.Warp{w}, units: []unit{u}})
	}
	return references, nil
}
