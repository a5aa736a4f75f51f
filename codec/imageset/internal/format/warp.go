package format

import (
	"image"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/features"
)

const (
	warpTile = dsp.TileSide // positions are exact at the corners of a tile, and bilinear within
	phases   = 1 << dsp.PhaseBits
)

// cutoffs are in hundredths of the source's band. A warp that shrinks by more than shrinks[i], in hundredths,
// takes cutoff i + 1, or else it would alias.
var (
	cutoffs = [...]int{100, 80, 62, 46}
	shrinks = [...]int{120, 155, 210}
)

// warpTaps holds a windowed sinc for each phase of each cutoff.
var warpTaps = sync.OnceValue(func() (all []int16) {
	for _, cutoff := range cutoffs {
		for phase := range phases {
			all = append(all, windowedSinc(cutoff, phase)...)
		}
	}
	return all
})

// windowedSinc returns taps that sum to 256. It uses integers alone, so that they are the same on every CPU.
func windowedSinc(cutoff, phase int) []int16 {
	const (
		window    = 141   // its half-width, in phases
		piSquared = 98696 // times 10⁴
	)
	var exact [dsp.ResampleTaps]int64
	var total int64
	for i := range exact {
		t := dsp.Abs((i-3)*phases - phase)
		if t == 0 { // the limit of the other case
			exact[i] = piSquared * int64(cutoff) << (2*dsp.BasisBits + 8) / (1e4 * 100 * phases * window)
		} else {
			exact[i] = dsp.Sine(cutoff*t, 100*phases) * dsp.Sine(t, window) << 8 / int64(t*t)
		}
		total += exact[i]
	}
	taps := make([]int16, len(exact))
	rest := int16(256)
	for i, v := range exact {
		taps[i] = int16((v<<9/total + 1) >> 1)
		rest -= taps[i]
	}
	largest := slices.Index(exact[:], slices.Max(exact[:]))
	taps[largest] += rest
	return taps
}

// A warpMap takes the points of a target to those of a source (section 3).
type warpMap struct {
	warp           features.Warp
	target, source image.Point // their sizes
}

// apply fills dst with the source's view of the target's block whose corner lies at the given quarter pixels.
func (m warpMap) apply(dst dsp.Block, source *dsp.Plane, corner image.Point, size dsp.Size) {
	const back = dsp.ResampleTaps/2 - 1
	from, taps := source.At(-back, -back), warpTaps()
	locate := func(x, y int) image.Point { return m.warp.Locate(m.target, corner.Add(image.Pt(4*x, 4*y))) }
	var resampler dsp.Resampler
	for y := 0; y < size.H; y += warpTile {
		topLeft, bottomLeft := locate(0, y), locate(0, y+warpTile)
		for x := 0; x < size.W; x += warpTile {
			topRight, bottomRight := locate(x+warpTile, y), locate(x+warpTile, y+warpTile)
			axes := [2]dsp.Axis{
				tileAxis(topLeft.X, topRight.X, bottomLeft.X, bottomRight.X, m.source.X, 1),
				tileAxis(topLeft.Y, topRight.Y, bottomLeft.Y, bottomRight.Y, m.source.Y, from.Stride),
			}
			tile := dsp.Size{W: min(warpTile, size.W-x), H: min(warpTile, size.H-y)}
			resampler.Resample(dst.At(x, y), from, tile, taps, &axes)
			topLeft, bottomLeft = topRight, bottomRight
		}
	}
}

// tileAxis interpolates a coordinate between a tile's corners. The source has so many samples along it.
func tileAxis(topLeft, topRight, bottomLeft, bottomRight, samples, stride int) dsp.Axis {
	// Locate keeps positions below 2²³, so these 64-fold ones fit 32 bits.
	const (
		scale     = 1 << (dsp.PositionBits - features.LocateBits)
		halfPhase = 1 << (dsp.PositionBits - dsp.PhaseBits - 1)
	)
	across, down := topRight-topLeft, bottomLeft-topLeft
	return dsp.Axis{
		Start:  int32(topLeft*scale + halfPhase),
		Across: int32(across * (scale / warpTile)),
		Down:   int32(down * (scale / warpTile)),
		Twist:  int32((bottomRight - bottomLeft - across) * (scale / warpTile / warpTile)),
		Last:   int32((samples - 1) * phases),
		Filter: int32(firstPhase(across, down)),
		Stride: int32(stride),
	}
}

// firstPhase returns the first filter of the cutoff for a coordinate that changes by a and b along a tile's sides.
func firstPhase(a, b int) (first int) {
	a, b = dsp.Abs(a), dsp.Abs(b)
	length := int64(max(a, b) + min(a, b)*3/8) // about √(a² + b²)
	for _, shrink := range shrinks {
		if 100*length > int64(shrink)*warpTile<<features.LocateBits {
			first += phases
		}
	}
	return first
}
