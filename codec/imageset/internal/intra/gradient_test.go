package intra

import (
	"math"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
)

// What a mode predicts from wavy neighbours must be seen to run in that mode's direction.
func TestGradientsFindAModesDirection(t *testing.T) {
	size, plane := dsp.Size{W: 16, H: 16}, dsp.NewPlane(dsp.Size{W: 32, H: 32}, 1)
	for i := -1; i < 32; i++ {
		plane.At(i, -1).Pix[0], plane.At(-1, i).Pix[0] = int16(500+300*math.Sin(float64(i+1)/3)), int16(500-300*math.Sin(float64(i+1)/3))
	}
	var p Predictor
	var buffer dsp.Buffer
	p.Load(plane, 0, 0, size, 32, 32)
	for m := LowerLeft + 2; m < UpperRight-1; m++ {
		p.Predict(buffer.Block(16), m)
		inner, votes, voted := buffer.Block(16).At(8, 8), Votes{}, Planar
		votes.Count(inner, 6, 17)
		for other, v := range votes {
			if v > votes[voted] {
				voted = Mode(other)
			}
		}
		if grain := Grain(inner, dsp.Size{W: 8, H: 8}); dsp.Abs(int(grain)-int(m)) > 2 || dsp.Abs(int(voted)-int(m)) > 2 {
			t.Errorf("mode %d has the grain %d and the vote %d", m, grain, voted)
		}
	}
	if got := Grain(new(dsp.Buffer).Block(16), size); got != Planar {
		t.Errorf("a flat block has the grain %d", got)
	}
}
