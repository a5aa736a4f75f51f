package format

import (
	"image"

	"gvcsr/codec/imageset/internal/dsp"
)

// A ColourBasis takes RGB to three planes and back (section 5). It is the rotation, by the quaternion
// (128, b[0], b[1], b[2]), of the opponent axes R + G + B, R − B and 2G − R − B.
//
// The axes are scaled so that the planes' mean squared errors add up to that over R, G and B. One step for all
// three planes is therefore the best for RGB PSNR.
type ColourBasis [3]int

const (
	colourTermBits = 6
	// MaxColourTerm bounds the magnitude of a ColourBasis's terms.
	MaxColourTerm = 1<<colourTermBits - 1
	// AxisBits is the number of fractional bits in an axis.
	AxisBits = 15

	midGrey = dsp.White / 2 // the centre of the RGB cube, about which it turns
)

// opponentAxes each have the length 2^AxisBits/√3.
var opponentAxes = [3][3]int64{{10923, 10923, 10923}, {13378, 0, -13378}, {-7723, 15446, -7723}}

// codeColourBasis codes b as its change from the parent's.
func codeColourBasis(c *Coder, b, parent ColourBasis) (coded ColourBasis) {
	for i := range b {
		change := dsp.Clamp(b[i]-parent[i], -MaxColourTerm, MaxColourTerm)
		change = c.Signed(change, colourTermBits, colourBasisChange.At(0, 0, 0))
		coded[i] = dsp.Clamp(parent[i]+change, -MaxColourTerm, MaxColourTerm)
	}
	return coded
}

// Axes returns the weights of R, G and B in each plane.
func (b ColourBasis) Axes() (axes [3][3]int64) {
	const w = 128
	x, y, z := int64(b[0]), int64(b[1]), int64(b[2])
	rotation := [3][3]int64{
		{w*w + x*x - y*y - z*z, 2 * (x*y - w*z), 2 * (x*z + w*y)},
		{2 * (x*y + w*z), w*w - x*x + y*y - z*z, 2 * (y*z - w*x)},
		{2 * (x*z - w*y), 2 * (y*z + w*x), w*w - x*x - y*y + z*z},
	}
	norm := w*w + x*x + y*y + z*z
	for i, row := range rotation {
		for c := range 3 {
			sum := row[0]*opponentAxes[0][c] + row[1]*opponentAxes[1][c] + row[2]*opponentAxes[2][c]
			axes[i][c] = (2*sum/norm + 1) >> 1
		}
	}
	return axes
}

// Separate sets the planes to img's components, extended to fill them.
func (b ColourBasis) Separate(planes []*dsp.Plane, img *image.RGBA) {
	size := img.Rect.Size()
	for i, axis := range b.Axes() {
		for y := range size.Y {
			from, row := img.Pix[y*img.Stride:], planes[i].Row(y)[:size.X]
			for x := range row {
				sum := int64(1 << (AxisBits - 1))
				for c, v := range (*[3]uint8)(from[4*x:]) {
					sum += axis[c] * (int64(v)<<dsp.Fraction - midGrey)
				}
				row[x] = int16(dsp.Clamp(midGrey+sum>>AxisBits, 0, dsp.White))
			}
		}
		planes[i].Extend(size.X, size.Y)
	}
}

// join undoes Separate. The image is opaque.
func (b ColourBasis) join(planes []*dsp.Plane, size image.Point) *image.RGBA {
	const shift = AxisBits + dsp.Fraction
	img, axes := image.NewRGBA(image.Rectangle{Max: size}), b.Axes()
	for y := range size.Y {
		first, second, third := planes[0].Row(y), planes[1].Row(y), planes[2].Row(y)
		for x := range size.X {
			p, q, r := int64(first[x]-midGrey), int64(second[x]-midGrey), int64(third[x]-midGrey)
			to := (*[4]uint8)(img.Pix[y*img.Stride+4*x:])
			for c := range 3 {
				sum := 3*(axes[0][c]*p+axes[1][c]*q+axes[2][c]*r) + midGrey<<AxisBits
				to[c] = uint8(dsp.Clamp((sum+1<<(shift-1))>>shift, 0, 255))
			}
			to[3] = 255
		}
	}
	return img
}
