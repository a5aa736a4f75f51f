package format

import (
	"image"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/features"
)

const (
	warpTile  = 8 // positions are exact at the corners of a tile, and bilinear within
	phaseBits = 5
	phases    = 1 << phaseBits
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
	var spots [warpTile * warpTile]dsp.Spot
	var out [warpTile * warpTile]int16
	for y := 0; y < size.H; y += warpTile {
		for x := 0; x < size.W; x += warpTile {
			tile := dsp.Size{W: min(warpTile, size.W-x), H: min(warpTile, size.H-y)}
			located := m.appendSpots(spots[:0], corner.Add(image.Pt(4*x, 4*y)), tile, from.Stride)
			dsp.Resample(out[:], from, taps, located)
			dsp.Copy(dst.At(x, y), dsp.Block{Pix: out[:], Stride: tile.W}, tile)
		}
	}
}

// appendSpots appends the source's position and filters for each sample of one tile.
func (m warpMap) appendSpots(spots []dsp.Spot, corner image.Point, size dsp.Size, stride int) []dsp.Spot {
	locate := func(dx, dy int) image.Point {
		return m.warp.Locate(m.target, corner.Add(image.Pt(4*warpTile*dx, 4*warpTile*dy)))
	}
	origin := locate(0, 0)
	right := locate(1, 0).Sub(origin)
	down := locate(0, 1).Sub(origin)
	twist := locate(1, 1).Sub(origin).Sub(right).Sub(down)
	firstAcross, firstDown := firstPhase(right.X, down.X), firstPhase(right.Y, down.Y)

	// Locate keeps positions below 2²³, so these 64-fold ones fit an int of 32 bits.
	const shift = features.LocateBits + 6 - phaseBits
	lastX, lastY := (m.source.X-1)<<phaseBits, (m.source.Y-1)<<phaseBits
	for y := range size.H {
		p := origin.Mul(warpTile * warpTile).Add(down.Mul(warpTile * y))
		step := right.Mul(warpTile).Add(twist.Mul(y))
		for range size.W {
			px := dsp.Clamp((p.X+1<<(shift-1))>>shift, 0, lastX)
			py := dsp.Clamp((p.Y+1<<(shift-1))>>shift, 0, lastY)
			spots = append(spots, dsp.Spot{
				Sample: int32(py>>phaseBits*stride + px>>phaseBits),
				Across: int32((firstAcross + px&(phases-1)) * dsp.ResampleTaps),
				Down:   int32((firstDown + py&(phases-1)) * dsp.ResampleTaps),
			})
			p = p.Add(step)
		}
	}
	return spots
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
