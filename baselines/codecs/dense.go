package codecs

import (
	"context"
	"image"
	"math"
	"slices"

	"gvcsr/internal/features"
)

const (
	unitSide = 256

	// newWarpBits is the saving by fitUnit's count that pays for sending a warp. It lies well
	// above a warp's size, since x265's own motion search would recover most of that saving.
	newWarpBits = 2000
)

// denseReference is the Dense-like coder: one reference, in which each unit takes
// the homography that serves it best, fitted to dense correspondences.
func denseReference(
	ctx context.Context, target, parent *image.Gray, planes []features.Homography, qp int,
) ([]reference, error) {
	size := target.Rect.Size()
	matches, err := denseMatches(ctx, target, parent, planes)
	if err != nil {
		return nil, err
	}
	ref, global := reference{side: unitSide}, fixAll(planes, size)
	for _, area := range ref.areas(size) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var inside []features.Match
		for _, m := range matches {
			if image.Pt(int(m.From.X), int(m.From.Y)).In(area) {
				inside = append(inside, m)
			}
		}
		candidates := slices.Concat(ref.neighbourWarps(size), global, fixAll(features.Planes(inside, 1, 2), size))
		var best unit
		var bestWarp features.Warp
		least := math.Inf(1)
		for i, w := range candidates {
			if slices.Index(candidates, w) < i {
				continue
			}
			u, bits := fitUnit(warpArea(w, parent, size, area), target, qp)
			u.warp = slices.Index(ref.warps, w)
			if u.warp < 0 {
				u.warp, bits = len(ref.warps), bits+newWarpBits
			}
			if bits < least {
				best, bestWarp, least = u, w, bits
			}
		}
		ref.units = append(ref.units, best)
		if best.warp == len(ref.warps) {
			ref.warps = append(ref.warps, bestWarp)
		}
	}
	return []reference{ref}, nil
}

// neighbourWarps returns the warps of the units before and above the next one.
func (ref *reference) neighbourWarps(size image.Point) (warps []features.Warp) {
	for _, back := range []int{1, (size.X + ref.side - 1) / ref.side} {
		if i := len(ref.units) - back; i >= 0 {
			warps = append(warps, ref.warps[ref.units[i].warp])
		}
	}
	return warps
}
