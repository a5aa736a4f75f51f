// Package quality measures how far a decoded image is from its original.
package quality

import (
	"image"
	"math"

	"gvcsr/internal/portable"
)

// MSE returns the mean squared error between two images of one size.
func MSE(a, b *image.Gray) float64 {
	var sum int64
	for y := range a.Rect.Dy() {
		other := b.Pix[y*b.Stride:]
		for x, v := range a.Pix[y*a.Stride:][:a.Rect.Dx()] {
			e := int64(v) - int64(other[x])
			sum += e * e
		}
	}
	return float64(sum) / float64(a.Rect.Dx()*a.Rect.Dy())
}

// leastMSE keeps a part that is rebuilt exactly from outweighing all others.
const leastMSE = 0.01

// BalancedMSE returns the error whose PSNR is the mean of the parts' PSNRs,
// which is their geometric mean. Each part is a list of areas of one size.
func BalancedMSE(a, b *image.Gray, parts [][]image.Rectangle) float64 {
	var logs float64
	for _, areas := range parts {
		var sum float64
		for _, area := range areas {
			sum += MSE(a.SubImage(area).(*image.Gray), b.SubImage(area).(*image.Gray))
		}
		logs += portable.Log2(max(sum/float64(len(areas)), leastMSE))
	}
	return portable.Exp2(logs / float64(len(parts)))
}

// PSNR returns the peak signal-to-noise ratio of 8-bit pixels in dB, which is +Inf for no error.
func PSNR(mse float64) float64 {
	if mse == 0 {
		return math.Inf(1)
	}
	return 10 * portable.Log10(255*255/mse)
}
