// Package colour takes RGB to three planes and back (docs/formats/image-set.md, section 5).
//
// The transform is a rotation, scaled so that the planes' mean squared errors add up to that
// over R, G and B. One step for all three planes is therefore the best for RGB PSNR.
package colour

import (
	"image"

	"gvcsr/codec/imageset/internal/dsp"
)

// TurnBits bounds the magnitude of a Basis's terms.
const TurnBits = 6

// A Basis is the rotation by the quaternion (128, b[0], b[1], b[2]) of the opponent axes
// R + G + B, R − B and 2G − R − B.
type Basis [3]int

const precision = 15

// opponent holds those axes, each of length 2^precision/√3.
var opponent = [3][3]int64{{10923, 10923, 10923}, {13378, 0, -13378}, {-7723, 15446, -7723}}

func (b Basis) axes() (axes [3][3]int64) {
	const w = 128
	x, y, z := int64(b[0]), int64(b[1]), int64(b[2])
	turn := [3][3]int64{
		{w*w + x*x - y*y - z*z, 2 * (x*y - w*z), 2 * (x*z + w*y)},
		{2 * (x*y + w*z), w*w - x*x + y*y - z*z, 2 * (y*z - w*x)},
		{2 * (x*z - w*y), 2 * (y*z + w*x), w*w - x*x - y*y + z*z},
	}
	for i, row := range turn {
		for c := range 3 {
			axes[i][c] = (2*(row[0]*opponent[0][c]+row[1]*opponent[1][c]+row[2]*opponent[2][c])/(w*w+x*x+y*y+z*z) + 1) >> 1
		}
	}
	return axes
}

// middle is the sample at the centre of the RGB cube, about which it turns.
const middle = dsp.White / 2

// Split sets the planes to img's components, extended to fill them.
func (b Basis) Split(planes []*dsp.Plane, img *image.RGBA) {
	size := img.Rect.Size()
	for i, axis := range b.axes() {
		for y := range size.Y {
			from, row := img.Pix[y*img.Stride:], planes[i].Row(y)[:size.X]
			for x := range row {
				sum := int64(1 << (precision - 1))
				for c, v := range (*[3]uint8)(from[4*x:]) {
					sum += axis[c] * (int64(v)<<dsp.Fraction - middle)
				}
				row[x] = int16(dsp.Clamp(middle+sum>>precision, 0, dsp.White))
			}
		}
		planes[i].Extend(size.X, size.Y)
	}
}

// Join undoes Split. The image is opaque.
func (b Basis) Join(planes []*dsp.Plane, size image.Point) *image.RGBA {
	const shift = precision + dsp.Fraction
	img, axes := image.NewRGBA(image.Rectangle{Max: size}), b.axes()
	for y := range size.Y {
		first, second, third := planes[0].Row(y), planes[1].Row(y), planes[2].Row(y)
		for x := range size.X {
			p, q, r := int64(first[x]-middle), int64(second[x]-middle), int64(third[x]-middle)
			to := (*[4]uint8)(img.Pix[y*img.Stride+4*x:])
			for c := range 3 {
				sum := 3*(axes[0][c]*p+axes[1][c]*q+axes[2][c]*r) + middle<<precision
				to[c] = uint8(dsp.Clamp((sum+1<<(shift-1))>>shift, 0, 255))
			}
			to[3] = 255
		}
	}
	return img
}
