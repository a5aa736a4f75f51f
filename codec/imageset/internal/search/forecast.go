package search

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/internal/num"
)

// A Forecast tells roughly what a step will do to each unit of each plane, from the image's spectrum alone.
type Forecast struct {
	planes  [][]histogram
	samples float64 // that were counted in each plane
}

// A histogram counts frequencies by the bit length of their energy.
type histogram [32]int32

// NewForecast analyses an image.
func NewForecast(img format.Pixels, basis format.ColourBasis) *Forecast {
	f := new(Forecast)
	units := format.Units(img.Size())
	var analyser patchAnalyser
	for _, plane := range separate(img, basis) {
		histograms := make([]histogram, units.X*units.Y)
		f.samples = 0
		for y := 0; y < plane.H; y += patchSide {
			for x := 0; x < plane.W; x += patchSide { // the last may reach into the margin
				h := &histograms[y/format.UnitSide*units.X+x/format.UnitSide]
				for _, v := range analyser.analyse(plane.At(x, y))[1:] {
					h[bits.Len32(uint32(int32(v)*int32(v)))]++
				}
				f.samples += patchArea
			}
		}
		f.planes = append(f.planes, histograms)
	}
	return f
}

// Errors returns each unit's part of the mean squared error, by reverse water-filling.
func (f *Forecast) Errors(step int) [][]float64 {
	const waterLevel = 0.115 // in squared steps
	return f.sum(step, func(energy, squaredStep float64) float64 {
		return min(energy, float64(waterLevel*squaredStep)) / f.samples
	})
}

// Costs returns what each unit takes without references, in a unit of its own.
func (f *Forecast) Costs(step int) [][]float64 {
	const chromaShare = 0.7 // that prediction from the luma leaves
	const least = 1e-3      // even a flat unit takes a little
	costs := f.sum(step, func(energy, squaredStep float64) float64 {
		return max(num.Log2(4*energy/squaredStep), least)
	})
	for _, plane := range costs[1:] {
		for u := range plane {
			plane[u] *= chromaShare
		}
	}
	return costs
}

// sum adds up a function of each frequency's energy, which is in squared grey levels.
func (f *Forecast) sum(step int, of func(energy, squaredStep float64) float64) (sums [][]float64) {
	grey := float64(step) / container.StepUnit
	var values [len(histogram{})]float64
	for length := range values {
		energy := num.Exp2(float64(length-2*dsp.CoefficientFraction(patchSize)) - 0.55)
		values[length] = of(energy, grey*grey)
	}
	for _, histograms := range f.planes {
		plane := make([]float64, len(histograms))
		for u := range histograms {
			for length, count := range &histograms[u] {
				plane[u] += float64(float64(count) * values[length])
			}
		}
		sums = append(sums, plane)
	}
	return sums
}
