package plan

import "image"

// busiestCrop returns the square of the given side, on a grid of half that
// side, with the strongest edges: where codecs differ most visibly. It is
// smaller if the image is.
func busiestCrop(img *image.Gray, side int) image.Rectangle {
	size := image.Pt(min(side, img.Rect.Dx()), min(side, img.Rect.Dy()))
	best, most, stride := image.Rectangle{}, -1, max(1, side/2)
	for y := img.Rect.Min.Y; y+size.Y <= img.Rect.Max.Y; y += stride {
		for x := img.Rect.Min.X; x+size.X <= img.Rect.Max.X; x += stride {
			crop := image.Rect(x, y, x+size.X, y+size.Y)
			energy := edgeEnergy(img, crop)
			if energy > most {
				best, most = crop, energy
			}
		}
	}
	return best
}

func edgeEnergy(img *image.Gray, crop image.Rectangle) int {
	energy := 0
	for y := crop.Min.Y + 1; y < crop.Max.Y; y++ {
		for x := crop.Min.X + 1; x < crop.Max.X; x++ {
			at := img.PixOffset(x, y)
			across, down := int(img.Pix[at])-int(img.Pix[at-1]), int(img.Pix[at])-int(img.Pix[at-img.Stride])
			energy += across*across + down*down
		}
	}
	return energy
}
