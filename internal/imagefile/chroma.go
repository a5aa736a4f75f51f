package imagefile

import "image"

// interpolate enlarges a plane, whose samples each cover across×down pixels, to the given size.
// Both factors are 1 or 2. Like libjpeg and libwebp, it takes a sample to lie amid its pixels,
// and so weighs the nearer of two by 3/4.
func interpolate(pix []uint8, stride, across, down int, size image.Point) *image.Gray {
	neighbours := func(i, factor, length int) (near, far int) {
		if factor == 1 {
			return i, i
		}
		return i / 2, min(max(i/2+i%2*2-1, 0), (length-1)/2)
	}
	plane := image.NewGray(image.Rectangle{Max: size})
	for y := range size.Y {
		near, far := neighbours(y, down, size.Y)
		a, b, row := pix[near*stride:], pix[far*stride:], plane.Pix[y*size.X:][:size.X]
		for x := range row {
			i, j := neighbours(x, across, size.X)
			sum := 9*int(a[i]) + 3*(int(a[j])+int(b[i])) + int(b[j])
			row[x] = uint8((sum + 8 - x%2) / 16) // halves go up and down in turn
		}
	}
	return plane
}
