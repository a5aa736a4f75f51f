package imagefile

import (
	"image"
	"image/color"
)

// toGray returns rounded BT.601 luma. It ignores alpha and takes the high byte of
// a 16-bit sample, which undoes both ways of widening 8 bits (×256 and ×257).
func toGray(src image.Image) (gray *image.Gray, colour bool) {
	bounds := src.Bounds()
	gray = image.NewGray(image.Rectangle{Max: bounds.Size()})
	pixel := lumaReader(src)
	for y := range bounds.Dy() {
		row := gray.Pix[y*gray.Stride:][:bounds.Dx()]
		for x := range row {
			var coloured bool
			row[x], coloured = pixel(bounds.Min.X+x, bounds.Min.Y+y)
			colour = colour || coloured
		}
	}
	return gray, colour
}

// lumaReader avoids At for the common types, since it allocates.
func lumaReader(src image.Image) func(x, y int) (level uint8, coloured bool) {
	switch m := src.(type) {
	case *image.Gray:
		return func(x, y int) (uint8, bool) { return m.GrayAt(x, y).Y, false }
	case *image.YCbCr: // its Y is BT.601 luma already
		return func(x, y int) (uint8, bool) {
			c := m.YCbCrAt(x, y)
			return c.Y, c.Cb != 128 || c.Cr != 128
		}
	case *image.NRGBA:
		return func(x, y int) (uint8, bool) {
			c := m.NRGBAAt(x, y)
			return luma(c.R, c.G, c.B)
		}
	case *image.RGBA:
		return func(x, y int) (uint8, bool) {
			if c := m.RGBAAt(x, y); c.A == 0xFF {
				return luma(c.R, c.G, c.B)
			}
			return colourLuma(m.At(x, y))
		}
	}
	return func(x, y int) (uint8, bool) { return colourLuma(src.At(x, y)) }
}

func colourLuma(c color.Color) (level uint8, coloured bool) { return luma(stored(c)) }

// stored returns a colour as it is before alpha is applied.
func stored(c color.Color) (r, g, b uint8) {
	if n, ok := c.(color.NRGBA); ok { // converting would lose the colour under zero alpha
		return n.R, n.G, n.B
	}
	n, _ := color.NRGBA64Model.Convert(c).(color.NRGBA64)
	return uint8(n.R >> 8), uint8(n.G >> 8), uint8(n.B >> 8)
}

func luma(r, g, b uint8) (level uint8, coloured bool) {
	return uint8((299*int(r) + 587*int(g) + 114*int(b) + 500) / 1000), r != g || g != b
}
