package search

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// A Stage is what one wave of units has cost, or what a plane's loop filters have changed.
type Stage struct {
	Plane int
	Units []int // in raster order; nil for the filters
	Bytes int
	Error float64 // its part of the image's mean squared error, in grey levels
}

// A Steer follows the coding of an image. It returns the factor on λ for what is searched next, by which it can
// guide the image to a size or a PSNR. An error ends the coding.
type Steer func(Stage) (lambdaFactor float64, err error)

// A helm tells a Steer of each stage, and holds its answer.
type helm struct {
	steer        Steer // or nil
	lambdaFactor float64
	bytes        int   // up to the last stage
	planeError   int64 // of the units so far
}

// lambdaAt returns λ for a step.
func (h *helm) lambdaAt(step int) int64 {
	return max(int64(float64(lambdaFor(step))*h.lambdaFactor), 1)
}

// reportWave follows the writing of a wave.
func (e *planeEncoder) reportWave(wave []format.Node) error {
	if e.helm.steer == nil || len(wave) == 0 {
		return nil
	}
	var units []int
	var sum int64
	for _, unit := range wave {
		units = append(units, unitAt(e.Decoded, unit.X, unit.Y))
		sum += e.visibleError(e.Samples, unit.Rect)
	}
	e.helm.planeError += sum
	return e.report(units, sum)
}

// reportFilters follows the end of a plane.
func (e *planeEncoder) reportFilters() error {
	if e.helm.steer == nil {
		return nil
	}
	change := -e.helm.planeError
	e.helm.planeError = 0
	for _, wave := range e.Waves() {
		for _, unit := range wave {
			change += e.visibleError(e.Decoded.Planes[e.Plane], unit.Rect)
		}
	}
	return e.report(nil, change)
}

// visibleError returns the squared error of a plane within a unit, without the padding.
func (e *planeEncoder) visibleError(plane *dsp.Plane, r format.Rect) (sum int64) {
	width, height := min(r.W, e.Size.X-r.X), min(r.H, e.Size.Y-r.Y)
	if width == r.W && height == r.H {
		return dsp.SSE(plane.At(r.X, r.Y), e.source.At(r.X, r.Y), r.Size)
	}
	for y := r.Y; y < r.Y+height; y++ {
		source := e.source.Row(y)[r.X:]
		for x, v := range plane.Row(y)[r.X:][:width] {
			miss := int64(v - source[x])
			sum += miss * miss
		}
	}
	return sum
}

func (e *planeEncoder) report(units []int, squaredError int64) (err error) {
	written := e.Coder.Written()
	stage := Stage{
		Plane: e.Plane,
		Units: units,
		Bytes: written - e.helm.bytes,
		Error: float64(squaredError) / float64(int64(e.Size.X*e.Size.Y)<<(2*dsp.Fraction)),
	}
	e.helm.bytes = written
	e.helm.lambdaFactor, err = e.helm.steer(stage)
	return err
}
