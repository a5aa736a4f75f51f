package quality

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

func TestBalancedMSEGivesTheMeanPSNR(t *testing.T) {
	a, b := image.NewGray(image.Rect(0, 0, 4, 1)), image.NewGray(image.Rect(0, 0, 4, 1))
	copy(b.Pix, []uint8{1, 3, 20, 0})
	pixel := func(x int) image.Rectangle { return image.Rect(x, 0, x+1, 1) }
	got := PSNR(BalancedMSE(a, b, [][]image.Rectangle{{pixel(0), pixel(1)}, {pixel(2)}, {pixel(3)}}))
	if want := (PSNR(5) + PSNR(400) + PSNR(leastMSE)) / 3; math.Abs(got-want) > 1e-9 {
		t.Errorf("got %v dB, want %v", got, want)
	}
}
