package format

import (
	"encoding/binary"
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
		red, green, blue := int32(axis[0]), int32(axis[1]), int32(axis[2])
		offset := midGrey<<AxisBits + 1<<(AxisBits-1) - (red+green+blue)*midGrey
		for y := range size.Y {
			from, row := img.Pix[y*img.Stride:], planes[i].Row(y)[:size.X]
			for x := range row {
				pixel := from[4*x : 4*x+3]
				sum := red*int32(pixel[0]) + green*int32(pixel[1]) + blue*int32(pixel[2])
				row[x] = int16(dsp.Clamp((sum<<dsp.Fraction+offset)>>AxisBits, 0, dsp.White))
			}
		}
		planes[i].Extend(size.X, size.Y)
	}
}

// join undoes Separate. The image is opaque.
func (b ColourBasis) join(planes []*dsp.Plane, size image.Point) *image.RGBA {
	const shift = AxisBits + dsp.Fraction
	var weights [3][3]int32 // of the planes, in R, G and B
	for i, axis := range b.Axes() {
		for c, v := range axis {
			weights[c][i] = 3 * int32(v)
		}
	}
	img := image.NewRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		first, second, third := planes[0].Row(y)[:size.X], planes[1].Row(y)[:size.X], planes[2].Row(y)[:size.X]
		row := img.Pix[y*img.Stride:]
		for x := range first {
			p, q, r := int32(first[x])-midGrey, int32(second[x])-midGrey, int32(third[x])-midGrey
			channel := func(w *[3]int32) uint32 {
				sum := w[0]*p + w[1]*q + w[2]*r + (midGrey<<AxisBits + 1<<(shift-1))
				return uint32(min(max(sum>>shift, 0), 255))
			}
			pixel := channel(&weights[0]) | channel(&weights[1])<<8 | channel(&weights[2])<<16 | 255<<24
			binary.LittleEndian.PutUint32(row[4*x:], pixel)
		}
	}
	return img
}
