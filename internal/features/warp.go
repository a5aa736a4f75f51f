package features

import (
	"image"
	"math"
	"math/bits"
)

// This file is part of the .gvs format (docs/formats/image-set.md, section 3):
// a change to what Apply or Locate returns needs a new format version.

// MaxWarpTerm bounds the magnitude of a Warp's terms, so that Apply cannot
// overflow on images of up to 2¹⁵ pixels a side.
const MaxWarpTerm = 1<<23 - 1

// A Warp is a homography in fixed point, for a target image of a known size. Its
// terms are the first eight of the matrix less the identity, with the origin at
// the target's centre. The zero Warp moves nothing.
type Warp [8]int32

const (
	phaseBits    = 5 // positions are rounded to 1/32 pixel
	precisionGap = 3 // a unit of any term moves a pixel by at most about 1/8
)

// lanczos holds a six-tap windowed sinc for each phase, summing to 256.
var lanczos = [1 << phaseBits][6]int32{
	{0, 0, 256, 0, 0, 0}, {2, -7, 256, 7, -2, 0},
	{4, -13, 253, 15, -4, 1}, {5, -18, 252, 23, -7, 1},
	{7, -23, 247, 32, -9, 2}, {8, -27, 244, 41, -12, 2},
	{9, -30, 238, 50, -14, 3}, {9, -33, 234, 60, -17, 3},
	{10, -36, 228, 70, -20, 4}, {10, -38, 220, 81, -22, 5},
	{11, -39, 213, 91, -25, 5}, {11, -40, 204, 102, -27, 6},
	{11, -40, 195, 113, -30, 7}, {11, -40, 185, 124, -32, 8},
	{10, -40, 177, 135, -34, 8}, {10, -39, 167, 145, -36, 9},
	{9, -37, 156, 156, -37, 9}, {9, -36, 145, 167, -39, 10},
	{8, -34, 135, 177, -40, 10}, {8, -32, 124, 185, -40, 11},
	{7, -30, 113, 195, -40, 11}, {6, -27, 102, 204, -40, 11},
	{5, -25, 91, 213, -39, 11}, {5, -22, 81, 220, -38, 10},
	{4, -20, 70, 228, -36, 10}, {3, -17, 60, 234, -33, 9},
	{3, -14, 50, 238, -30, 9}, {2, -12, 41, 244, -27, 8},
	{2, -9, 32, 247, -23, 7}, {1, -7, 23, 252, -18, 5},
	{1, -4, 15, 253, -13, 4}, {0, -2, 7, 256, -7, 2},
}

// reach returns the least k for which 2ᵏ exceeds half of each side.
func reach(size image.Point) int { return bits.Len(uint(max(size.X, size.Y) / 2)) }

// Fix rounds h, which maps the pixels of a target of the given size to those of
// a source. It reports false if h is too extreme to be held.
func (h Homography) Fix(size image.Point) (Warp, bool) {
	k := reach(size)
	unit, centre := float64(int(1)<<k), Point{float64(size.X / 2), float64(size.Y / 2)}
	g := scaling(1/unit, Point{-centre.X / unit, -centre.Y / unit}).after(h).after(scaling(unit, centre))
	var w Warp
	for i, rest := range Identity() {
		if i == len(w) {
			break
		}
		term := math.Round(math.Ldexp(g[i]/g[8]-rest, k+precisionGap))
		if !(math.Abs(term) <= MaxWarpTerm) {
			return Warp{}, false
		}
		w[i] = int32(term)
	}
	return w, true
}

// Apply returns the target of the given size, sampled from source in integer
// arithmetic. Beyond its edges the source repeats them.
func (w Warp) Apply(source *image.Gray, size image.Point) *image.Gray {
	target := image.NewGray(image.Rectangle{Max: size})
	for y := range size.Y {
		w.Row(target.Pix[y*target.Stride:][:size.X], source, size, y)
	}
	return target
}

// Row fills row with the start of row y of what Apply returns.
func (w Warp) Row(row []uint8, source *image.Gray, size image.Point, y int) {
	k := reach(size)
	one := int64(1) << (k + precisionGap)
	cx, cy := int64(size.X/2), int64(size.Y/2)
	u, v := -cx, int64(y)-cy
	a, d, g := int64(w[0])+one, int64(w[3]), int64(w[6])
	nx := a*u + int64(w[1])*v + int64(w[2])<<k
	ny := d*u + (int64(w[4])+one)*v + int64(w[5])<<k
	den := g*u + int64(w[7])*v + one<<k
	lastX, lastY := int64(source.Rect.Dx()-1), int64(source.Rect.Dy()-1)
	position := func(n, centre, last int64) int {
		twice := n << (k + phaseBits + 1) / max(den, 1)
		return int(min(max((twice+1)>>1+centre<<phaseBits, 0), last<<phaseBits))
	}
	for x := range row {
		row[x] = sample(source, position(nx, cx, lastX), position(ny, cy, lastY))
		nx, ny, den = nx+a, ny+d, den+g
	}
}

// sample interpolates img at a position in 1/32 pixel.
func sample(img *image.Gray, px, py int) uint8 {
	const mask = 1<<phaseBits - 1
	x, y := px>>phaseBits-2, py>>phaseBits-2
	across, down := &lanczos[px&mask], &lanczos[py&mask]
	w, h := img.Rect.Dx(), img.Rect.Dy()
	sum := int32(1 << 15)
	if x >= 0 && y >= 0 && x+6 <= w && y+6 <= h {
		at := y*img.Stride + x
		for _, weight := range down {
			p := (*[6]uint8)(img.Pix[at : at+6])
			sum += weight * (across[0]*int32(p[0]) + across[1]*int32(p[1]) + across[2]*int32(p[2]) +
				across[3]*int32(p[3]) + across[4]*int32(p[4]) + across[5]*int32(p[5]))
			at += img.Stride
		}
	} else {
		for j, weight := range down {
			row := img.Pix[min(max(y+j, 0), h-1)*img.Stride:]
			for i, t := range across {
				sum += weight * t * int32(row[min(max(x+i, 0), w-1)])
			}
		}
	}
	return uint8(min(max(sum>>16, 0), 255))
}

// LocateBits is the number of fractional bits in the result of Locate.
const LocateBits = 6

// Locate returns where in the source a point of the target lies. The point is in
// quarter pixels, at most 2¹⁴ pixels from the target's centre.
func (w Warp) Locate(size, p image.Point) image.Point {
	const limit = 1 << (16 + LocateBits)
	k := reach(size)
	one := int64(1) << (k + precisionGap)
	u, v := int64(p.X-size.X/2*4), int64(p.Y-size.Y/2*4)
	den := max(int64(w[6])*u+int64(w[7])*v+one<<(k+2), 1)
	position := func(a, b int64, shift int32, centre int) int {
		twice := (a*u + b*v + int64(shift)<<(k+2)) << (k + LocateBits + 1) / den
		return int(min(max((twice+1)>>1, -limit), limit)) + centre<<LocateBits
	}
	x := position(int64(w[0])+one, int64(w[1]), w[2], size.X/2)
	y := position(int64(w[3]), int64(w[4])+one, w[5], size.Y/2)
	return image.Pt(x, y)
}
