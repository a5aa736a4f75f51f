// Package metrics measures how far a decoded image is from its original:
// by [PSNR] of the [MSE] or [RGBMSE], or by [SSIM] and [MSSSIM]. Every CPU gives the same bits.
//
// Specs, plots, deltas, claims and checks know a metric only by its row in the table of metric.go.
package metrics

import (
	"image"
	"math"

	"gvcsr/internal/num"
)

// Primary returns the metric that every run measures. It has no Measure, since
// a run keeps each image's [MSE], which can be pooled, and takes the [PSNR] of that.
func Primary() Metric {
	return Metric{Name: "psnr", Column: "psnr", Label: "PSNR", Unit: "dB", Decimals: 2, Tolerance: 0.01}
}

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

// RGBMSE returns the one mean squared error over red, green and blue between two images of one size.
// It ignores alpha.
func RGBMSE(a, b *image.RGBA) float64 {
	var sum int64
	for y := range a.Rect.Dy() {
		other := b.Pix[y*b.Stride:]
		for i, v := range a.Pix[y*a.Stride:][:4*a.Rect.Dx()] {
			if e := int64(v) - int64(other[i]); i%4 != 3 {
				sum += e * e
			}
		}
	}
	return float64(sum) / float64(3*a.Rect.Dx()*a.Rect.Dy())
}

// PSNR returns the peak signal-to-noise ratio of 8-bit pixels in dB, which is +Inf for no error.
func PSNR(mse float64) float64 {
	if mse == 0 {
		return math.Inf(1)
	}
	return 10 * num.Log10(255*255/mse)
}
