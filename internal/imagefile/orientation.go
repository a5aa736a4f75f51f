package imagefile

import "image"

// turns reports whether an EXIF orientation moves pixels.
func turns(orientation int) bool { return orientation >= 2 && orientation <= 8 }

// transposes reports whether an EXIF orientation swaps width and height.
func transposes(orientation int) bool { return orientation >= 5 && orientation <= 8 }

// upright applies an EXIF orientation to the pixels of a picture, each of which has n values.
func upright[T uint8 | uint16](stored []T, size image.Point, n, orientation int) ([]T, image.Point) {
	if !turns(orientation) || stored == nil {
		return stored, size
	}
	first, right, down := 0, n, n*size.X // where the upright pixels lie among the stored ones
	if orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8 {
		first, right = (size.X-1)*right, -right
	}
	if orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7 {
		first, down = first+(size.Y-1)*down, -down
	}
	if transposes(orientation) {
		size, right, down = image.Pt(size.Y, size.X), down, right
	}
	turned := make([]T, len(stored))
	for y := range size.Y {
		for x := range size.X {
			copy(turned[n*(y*size.X+x):][:n], stored[first+y*down+x*right:])
		}
	}
	return turned, size
}

func uprightGray(m *image.Gray, orientation int) *image.Gray {
	pix, size := upright(m.Pix, m.Rect.Size(), 1, orientation)
	return &image.Gray{Pix: pix, Stride: size.X, Rect: image.Rectangle{Max: size}}
}

func uprightRGB(m *image.RGBA, orientation int) *image.RGBA {
	pix, size := upright(m.Pix, m.Rect.Size(), 4, orientation)
	return &image.RGBA{Pix: pix, Stride: 4 * size.X, Rect: image.Rectangle{Max: size}}
}
