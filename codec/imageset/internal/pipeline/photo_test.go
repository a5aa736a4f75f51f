package pipeline

import (
	"image"
	"slices"
	"testing"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
)

func TestInpaintingLeavesNoEdge(t *testing.T) {
	const width, height = 61, 37
	img := image.NewGray(image.Rect(0, 0, width, height))
	alpha := make([]uint16, width*height)
	for i := range alpha {
		img.Pix[i] = 255
		if x := i % width; x < 20 || x > 40 {
			img.Pix[i] = uint8(3 * x)
			alpha[i] = 1
		}
	}
	p := Photo{Pixels: format.Pixels{Gray: img}, Alpha: alpha}
	p.forgetHidden()
	for i, v := range p.Gray.Pix {
		miss := int(v) - 3*(i%width)
		if alpha[i] > 0 && miss != 0 || max(miss, -miss) > 15 {
			t.Fatalf("pixel %d of a ramp is off by %d", i, miss)
		}
	}
	if !slices.Contains(img.Pix, 255) {
		t.Error("the caller's picture was changed")
	}
}

func TestTheErrorCountsOnlyWhatIsSeen(t *testing.T) {
	row := func(pix ...uint8) format.Pixels {
		return format.Pixels{Gray: &image.Gray{Pix: pix, Stride: 3, Rect: image.Rect(0, 0, 3, 1)}}
	}
	p := Photo{Pixels: row(10, 20, 30), Alpha: []uint16{9, 0, 65535}}
	if got := p.squaredError(row(13, 0, 29)); got != (9+1)/2 {
		t.Errorf("got %v", got)
	}
}

func TestASetsQualityIsThatOfItsLeaves(t *testing.T) {
	child := container.Entry{Step: 640, Links: []container.Link{{Source: 0}}}
	f := &container.File{Entries: []container.Entry{{Step: 200}, child}}
	if step, psnr := Quality(f); step != 640 || psnr != 0 {
		t.Errorf("got the step %d and the PSNR %v", step, psnr)
	}
	f.PSNR = 3620
	if step, psnr := Quality(f); step != 0 || psnr != 36.2 {
		t.Errorf("got the step %d and the PSNR %v", step, psnr)
	}
}
