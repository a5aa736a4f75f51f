// Package warp lays a decoded plane over another image (docs/formats/image-set.md, section 3).
package warp

import (
	"image"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/transform"
	"gvcsr/internal/features"
)

const (
	// Margin is how far beyond its image a source must be extended.
	Margin = dsp.ResampleTaps

	tile      = 8 // positions are exact at the corners of a tile, and bilinear within
	phaseBits = 5
	phases    = 1 << phaseBits
)

// cutoffs are in hundredths of the source's band. A warp that shrinks by more than
// shrinks[i], in hundredths, takes cutoff i + 1, or else it would alias.
var (
	cutoffs = [...]int{100, 80, 62, 46}
	shrinks = [...]int{120, 155, 210}
)

// taps holds a windowed sinc for each phase of each cutoff.
var taps = sync.OnceValue(func() (all []int16) {
	const window, piSquared = 141, 98696 // the window's half-width in phases; π²·10⁴
	for _, cutoff := range cutoffs {
		for phase := range phases {
			var exact [dsp.ResampleTaps]int64
			var total int64
			for i := range exact {
				exact[i] = piSquared * int64(cutoff) << (2*transform.Precision + 8) / (1e4 * 100 * phases * window)
				if t := dsp.Abs((i-3)*phases - phase); t > 0 {
					exact[i] = int64(transform.Sine(cutoff*t, 100*phases)*transform.Sine(t, window)) << 8 / int64(t*t)
				}
				total += exact[i]
			}
			rest := int16(256)
			for _, v := range exact {
				all = append(all, int16((v<<9/total+1)>>1))
				rest -= all[len(all)-1]
			}
			all[len(all)-len(exact)+slices.Index(exact[:], slices.Max(exact[:]))] += rest
		}
	}
	return all
})

// A Map takes the points of a target to those of a source.
type Map struct {
	Warp           features.Warp
	Target, Source image.Point // their sizes
}

// Apply fills dst with the source's view of the target's block whose corner lies at the given quarter pixels.
func (m Map) Apply(dst dsp.Block, source *dsp.Plane, corner image.Point, size dsp.Size) {
	const back = dsp.ResampleTaps/2 - 1
	from, table := source.At(-back, -back), taps()
	var spots [tile * tile]dsp.Spot
	var out [tile * tile]int16
	for y := 0; y < size.H; y += tile {
		for x := 0; x < size.W; x += tile {
			part := dsp.Size{W: min(tile, size.W-x), H: min(tile, size.H-y)}
			m.locate(spots[:0], corner.Add(image.Pt(4*x, 4*y)), part, from.Stride)
			dsp.Resample(out[:], from, table, spots[:part.W*part.H])
			dsp.Copy(dst.At(x, y), dsp.Block{Pix: out[:], Stride: part.W}, part)
		}
	}
}

// locate appends the spots of one tile.
func (m Map) locate(spots []dsp.Spot, corner image.Point, size dsp.Size, stride int) {
	at := func(dx, dy int) image.Point {
		return m.Warp.Locate(m.Target, corner.Add(image.Pt(4*tile*dx, 4*tile*dy)))
	}
	origin := at(0, 0)
	right, down := at(1, 0).Sub(origin), at(0, 1).Sub(origin)
	twist := at(1, 1).Sub(origin).Sub(right).Sub(down)
	across, upright := band(right.X, down.X), band(right.Y, down.Y)
	const shift = features.LocateBits + 6 - phaseBits
	lastX, lastY := (m.Source.X-1)<<phaseBits, (m.Source.Y-1)<<phaseBits
	for y := range size.H {
		p, step := origin.Mul(tile*tile).Add(down.Mul(tile*y)), right.Mul(tile).Add(twist.Mul(y))
		for range size.W {
			px, py := dsp.Clamp((p.X+1<<(shift-1))>>shift, 0, lastX), dsp.Clamp((p.Y+1<<(shift-1))>>shift, 0, lastY)
			spots = append(spots, dsp.Spot{
				Sample: int32(py>>phaseBits*stride + px>>phaseBits),
				Across: int32((across + px&(phases-1)) * dsp.ResampleTaps), Down: int32((upright + py&(phases-1)) * dsp.ResampleTaps),
			})
			p = p.Add(step)
		}
	}
}

// band returns the first phase of the cutoff for a coordinate that changes by a and b along a tile's sides.
func band(a, b int) (first int) {
	a, b = dsp.Abs(a), dsp.Abs(b)
	for _, shrink := range shrinks {
		if 100*(max(a, b)+min(a, b)*3/8) > shrink*tile<<features.LocateBits {
			first += phases
		}
	}
	return first
}
