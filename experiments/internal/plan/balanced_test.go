package plan

import (
	"image"
	"math"
	"testing"

	"gvcsr/metrics"
)

func TestBalancedMSEGivesTheMeanPSNR(t *testing.T) {
	a, b := image.NewGray(image.Rect(0, 0, 4, 1)), image.NewGray(image.Rect(0, 0, 4, 1))
	copy(b.Pix, []uint8{1, 3, 20, 0})
	pixel := func(x int) image.Rectangle { return image.Rect(x, 0, x+1, 1) }
	got := metrics.PSNR(balancedMSE(a, b, [][]image.Rectangle{{pixel(0), pixel(1)}, {pixel(2)}, {pixel(3)}}))
	if want := (metrics.PSNR(5) + metrics.PSNR(400) + metrics.PSNR(leastMSE)) / 3; math.Abs(got-want) > 1e-9 {
		t.Errorf("got %v dB, want %v", got, want)
	}
}
