package format

import (
	"math"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
)

// worstError predicts a block of a pattern from all its neighbours.
func worstError(size dsp.Size, m IntraMode, pattern func(x, y float64) float64) (worst float64) {
	const at = 4
	plane := dsp.NewPlane(dsp.Size{W: at + intraReach, H: at + intraReach}, 1)
	for y := range plane.H {
		for x := range plane.W {
			if x < at || y < at {
				plane.Row(y)[x] = int16(math.Round(pattern(float64(x), float64(y))))
			}
		}
	}
	var p intraPredictor
	var got dsp.Buffer
	p.load(plane, Rect{at, at, size}, size.W+size.H, size.W+size.H)
	p.predict(got.Block(size.W), m)
	for i, v := range got[:size.W*size.H] {
		worst = max(worst, math.Abs(float64(v)-pattern(float64(at+i%size.W), float64(at+i/size.W))))
	}
	return worst
}

func TestEachModeContinuesItsPattern(t *testing.T) {
	for _, size := range []dsp.Size{{W: 4, H: 4}, {W: 8, H: 32}, {W: 16, H: 4}, {W: 64, H: 64}} {
		for m := range IntraMode(IntraModes) {
			if e := worstError(size, m, func(_, _ float64) float64 { return 700 }); e != 0 {
				t.Errorf("mode %d at %v misses a flat block by %v", m, size, e)
			}
			steps := int(m) - int(Vertical)
			if m < UpperLeft {
				steps = int(Horizontal) - int(m)
			}
			if !m.Directional() {
				continue
			}
			slope := math.Copysign(float64(slopes[dsp.Abs(steps)])/32, float64(steps))
			stripes := func(x, y float64) float64 {
				if m < UpperLeft {
					x, y = y, x
				}
				return 500 + 200*math.Sin((x+slope*y)/8)
			}
			if e := worstError(size, m, stripes); e > 20 {
				t.Errorf("mode %d at %v misses its stripes by %.0f", m, size, e)
			}
		}
	}
}
