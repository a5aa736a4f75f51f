package sparse

import (
	"image"
	"image/draw"
)

// A Picture is an 8-bit image. It is in colour if RGB is set, and otherwise grey.
type Picture struct {
	Name string      // as of a file, with its extension; it may be empty
	Gray *image.Gray // beside RGB it is the luma, or nil
	RGB  *image.RGBA // opaque
}

// Image returns RGB if that is set, and otherwise Gray.
func (p Picture) Image() image.Image {
	if p.RGB != nil {
		return p.RGB
	}
	return p.Gray
}

// Size returns the width and height, which are zero if the picture has no pixels.
func (p Picture) Size() image.Point {
	if p.Gray == nil && p.RGB == nil {
		return image.Point{}
	}
	return p.Image().Bounds().Size()
}

// Crop copies an area, which is measured from the picture's corner.
// The copy starts at (0, 0), and its rows follow each other without gaps.
func (p Picture) Crop(area image.Rectangle) Picture {
	crop, bounds := Picture{Name: p.Name}, image.Rectangle{Max: area.Size()}
	if p.Gray != nil {
		crop.Gray = image.NewGray(bounds)
		for y := range bounds.Dy() { // image/draw has no fast path for grey
			row := p.Gray.Pix[(area.Min.Y+y)*p.Gray.Stride+area.Min.X:]
			copy(crop.Gray.Pix[y*crop.Gray.Stride:], row[:bounds.Dx()])
		}
	}
	if p.RGB != nil {
		crop.RGB = image.NewRGBA(bounds)
		draw.Draw(crop.RGB, bounds, p.RGB, p.RGB.Rect.Min.Add(area.Min), draw.Src)
	}
	return crop
}
