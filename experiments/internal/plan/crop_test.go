package plan

import (
	"image"
	"testing"
)

func TestBusiestCrop(t *testing.T) {
	img := image.NewGray(image.Rect(10, 10, 74, 42))
	img.Pix[img.PixOffset(70, 38)] = 255
	if got, want := busiestCrop(img, 16), image.Rect(58, 26, 74, 42); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := busiestCrop(img, 100); got != img.Rect {
		t.Errorf("got %v, want the whole image", got)
	}
}
