package imagefile

import (
	"image"
	"image/color"
)

// toRGB ignores alpha: the stored colour counts.
func toRGB(src image.Image) *image.RGBA {
	bounds := src.Bounds()
	rgb := image.NewRGBA(image.Rectangle{Max: bounds.Size()})
	pixel := colourReader(src)
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			to := rgb.Pix[y*rgb.Stride+4*x:][:4]
			to[0], to[1], to[2] = pixel(bounds.Min.X+x, bounds.Min.Y+y)
			to[3] = 0xFF
		}
	}
	return rgb
}

// colourReader avoids At for the common types, since it allocates.
func colourReader(src image.Image) func(x, y int) (r, g, b uint8) {
	switch m := src.(type) {
	case *image.Gray:
		return func(x, y int) (r, g, b uint8) {
			v := m.GrayAt(x, y).Y
			return v, v, v
		}
	case *image.YCbCr:
		m = fullChroma(m)
		return func(x, y int) (r, g, b uint8) { return fromYCbCr(m.YCbCrAt(x, y)) }
	case *image.NRGBA:
		return func(x, y int) (r, g, b uint8) {
			c := m.NRGBAAt(x, y)
			return c.R, c.G, c.B
		}
	case *image.RGBA:
		return func(x, y int) (r, g, b uint8) {
			if c := m.RGBAAt(x, y); c.A == 0xFF {
				return c.R, c.G, c.B
			}
			return stored(m.At(x, y))
		}
	}
	return func(x, y int) (r, g, b uint8) { return stored(src.At(x, y)) }
}

// fromYCbCr follows JFIF, and rounds, which color.YCbCrToRGB does not.
func fromYCbCr(c color.YCbCr) (r, g, b uint8) {
	y, cb, cr := int(c.Y)<<16+1<<15, int(c.Cb)-128, int(c.Cr)-128
	level := func(v int) uint8 { return uint8(min(max(v>>16, 0), 255)) }
	return level(y + 91881*cr), level(y - 22554*cb - 46802*cr), level(y + 116130*cb)
}

// fullChroma interpolates chroma of half the resolution. Coarser chroma stays repeated, as in libjpeg.
func fullChroma(m *image.YCbCr) *image.YCbCr {
	factors, halved := map[image.YCbCrSubsampleRatio]image.Point{
		image.YCbCrSubsampleRatio422: {2, 1},
		image.YCbCrSubsampleRatio420: {2, 2},
		image.YCbCrSubsampleRatio440: {1, 2},
	}[m.SubsampleRatio]
	if !halved {
		return m
	}
	full := func(pix []uint8) []uint8 {
		return interpolate(pix, m.CStride, factors.X, factors.Y, m.Rect.Size()).Pix
	}
	return &image.YCbCr{Y: m.Y, Cb: full(m.Cb), Cr: full(m.Cr), YStride: m.YStride, CStride: m.Rect.Dx(), Rect: m.Rect}
}
