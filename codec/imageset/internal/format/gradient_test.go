package format

import (
	"math"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
)

// What a mode predicts from wavy neighbours must be seen to run in that mode's direction.
func TestGradientsFindAModesDirection(t *testing.T) {
	size, plane := dsp.Size{W: 16, H: 16}, dsp.NewPlane(dsp.Size{W: 32, H: 32}, 1)
	for i := -1; i < 32; i++ {
		wave := 300 * math.Sin(float64(i+1)/3)
		plane.At(i, -1).Pix[0] = int16(500 + wave)
		plane.At(-1, i).Pix[0] = int16(500 - wave)
	}
	var p intraPredictor
	var buffer dsp.Buffer
	p.load(plane, Rect{Size: size}, 32, 32)
	for m := LowerLeft + 2; m < UpperRight-1; m++ {
		p.predict(buffer.Block(16), m)
		inner, counted, voted := buffer.Block(16).At(8, 8), votes{}, Planar
		counted.count(inner, 6, 17)
		for other, v := range counted {
			if v > counted[voted] {
				voted = IntraMode(other)
			}
		}
		found := dominantDirection(inner, dsp.Size{W: 8, H: 8})
		if dsp.Abs(int(found)-int(m)) > 2 || dsp.Abs(int(voted)-int(m)) > 2 {
			t.Errorf("mode %d has the direction %d and the vote %d", m, found, voted)
		}
	}
	if got := dominantDirection(new(dsp.Buffer).Block(16), size); got != Planar {
		t.Errorf("a flat block has the direction %d", got)
	}
}
