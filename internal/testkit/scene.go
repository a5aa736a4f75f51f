package testkit

import (
	"image"
	"math/rand/v2"
)

// Scene returns an image of overlapping shaded discs and boxes.
func Scene(seed uint64, width, height int) *image.Gray {
	random := rand.New(rand.NewPCG(seed, 5))
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		img.Pix[i] = 120
	}
	shapes := width*height/60 + 1
	for n := range shapes {
		cx, cy := random.IntN(width), random.IntN(height)
		r := 2 + random.IntN(4+40*(shapes-n)/shapes*(shapes-n)/shapes)/2
		grey, slope, disc := 30+random.IntN(190), random.IntN(5)-2, random.IntN(3) > 0
		for y := max(cy-r, 0); y < min(cy+r+1, height); y++ {
			for x := max(cx-r, 0); x < min(cx+r+1, width); x++ {
				if dx, dy := x-cx, y-cy; !disc || dx*dx+dy*dy <= r*r {
					img.Pix[y*width+x] = uint8(min(max(grey+slope*(dx+dy)/2, 0), 255))
				}
			}
		}
	}
	return img
}
