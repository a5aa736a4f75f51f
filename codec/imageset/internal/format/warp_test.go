package format

import (
	"image"
	"math"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/features"
)

// worstMiss warps a plane that a function gives, and compares it with another function of the source's points.
func worstMiss(t *testing.T, h features.Homography, source, want func(x, y float64) float64) (worst float64) {
	size, from := image.Pt(40, 32), dsp.NewPlane(dsp.Size{W: 160, H: 160}, PlaneMargin)
	for y := range from.H {
		for x := range from.W {
			from.Row(y)[x] = int16(math.Round(source(float64(x), float64(y))))
		}
	}
	from.Extend(from.W, from.H)
	w, ok := h.Fix(size)
	if !ok {
		t.Fatal("the homography is too extreme")
	}
	var got dsp.Buffer
	m := warpMap{w, size, image.Pt(from.W, from.H)}
	m.apply(got.Block(size.X), from, image.Point{}, dsp.Size{W: size.X, H: size.Y})
	for i, v := range got[:size.X*size.Y] {
		p := h.Apply(features.Point{X: float64(i % size.X), Y: float64(i / size.X)})
		worst = max(worst, math.Abs(float64(v)-want(p.X, p.Y)))
	}
	return worst
}

func TestWarpsFollowTheirHomography(t *testing.T) {
	wave := func(x, y float64) float64 { return 500 + 200*math.Sin(x/5+y/7) }
	if miss := worstMiss(t, features.Identity(), wave, wave); miss > 0.5 {
		t.Errorf("the identity is off by %.1f", miss)
	}
	perspective := features.Homography{1.1, 0.2, 9.3, -0.1, 0.9, 20.6, 1e-3, 0, 1}
	if miss := worstMiss(t, perspective, wave, wave); miss > 8 {
		t.Errorf("a perspective is off by %.1f", miss)
	}
}

func TestShrinkingDoesNotAlias(t *testing.T) {
	stripes := func(x, _ float64) float64 { return 500 + 200*math.Sin(2.8*x) }
	grey := func(_, _ float64) float64 { return 500 }
	if miss := worstMiss(t, features.Homography{2.5, 0, 10, 0, 1, 10, 0, 0, 1}, stripes, grey); miss > 10 {
		t.Errorf("stripes too fine for the target leave %.1f", miss)
	}
}
