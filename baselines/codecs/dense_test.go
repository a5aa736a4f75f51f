package codecs

import (
	"image"
	"math"
	"testing"

	"gvcsr/datasets"
	"gvcsr/internal/features"
)

// The two units move apart and change brightness, and the only plane offered is wrong for both.
func TestDenseReferenceFindsPlantedMotion(t *testing.T) {
	parent := load(t, datasets.SampleTest, 2*unitSide, unitSide)[0]
	target := image.NewGray(parent.Rect)
	for i := range target.Pix {
		x, y := i%target.Stride, i/target.Stride
		from := image.Pt(x+9, min(y+2, unitSide-1))
		if x >= unitSide {
			from = image.Pt(x-6, max(y-3, 0))
		}
		target.Pix[i] = uint8(math.Round(0.75*float64(parent.GrayAt(from.X, from.Y).Y) + 20))
	}
	references, err := denseReference(t.Context(), target, parent, []features.Homography{features.Identity()}, 30)
	if err != nil {
		t.Fatal(err)
	}
	sent := record{size: target.Rect.Size(), references: references}
	received := unmarshalRecord(sent.marshal())
	if got := psnr(target, received.pictures(parent)[0]); got < 38 {
		t.Errorf("the reference has %.1f dB; the parent itself has %.1f", got, psnr(target, parent))
	}
}
