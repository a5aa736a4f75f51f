package metrics

import (
	"image"
	"math"
	"testing"
)

func TestKnownValues(t *testing.T) {
	a := &image.Gray{Pix: []uint8{0, 10, 255, 30}, Stride: 2, Rect: image.Rect(0, 0, 2, 2)}
	b := &image.Gray{Pix: []uint8{3, 10, 99, 251, 31}, Stride: 3, Rect: a.Rect}
	if got := MSE(a, b); got != (9+16+1)/4.0 {
		t.Errorf("MSE = %v; want 6.5", got)
	}
	if got := PSNR(6.5025); math.Abs(got-40) > 1e-12 {
		t.Errorf("PSNR = %v; want 40", got)
	}
	if got := PSNR(MSE(a, a)); !math.IsInf(got, 1) {
		t.Errorf("an exact copy has a PSNR of %v", got)
	}
}

func TestRGBMSEPoolsThreeChannelsAndIgnoresAlpha(t *testing.T) {
	a := &image.RGBA{Pix: []uint8{1, 2, 3, 0, 9, 9, 9, 9, 0, 0, 2, 0}, Stride: 8, Rect: image.Rect(0, 0, 1, 2)}
	b := &image.RGBA{Pix: []uint8{0, 0, 0, 255, 0, 0, 0, 255}, Stride: 4, Rect: image.Rect(5, 5, 6, 7)}
	if got := RGBMSE(a, b); got != 3 {
		t.Errorf("got %v; want (1 + 4 + 9 + 4) / 6", got)
	}
}
