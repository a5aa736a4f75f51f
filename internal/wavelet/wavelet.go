// Package wavelet has the CDF 9/7 wavelet of JPEG 2000, for 3D-SPIHT and for the wavelet domain.
// The order of its sums is part of the coefficient bitstream's format.
//
// [Analyse] is one level of the transform, and [ToTrees] makes patches of several.
package wavelet

import "image"

// Analyse replaces the area at the top left of a frame, whose rows are width long, by its four bands.
// The low band comes first along each side. Each side of the area is at least 2.
func Analyse(frame []float64, width int, area image.Point) { filterArea(frame, width, area, analyse) }

// Synthesise undoes Analyse.
func Synthesise(frame []float64, width int, area image.Point) {
	filterArea(frame, width, area, synthesise)
}

// The lifting steps of the CDF 9/7 wavelet, and the scale that makes it nearly
// orthonormal (Daubechies and Sweldens, 1998).
var lifts = [4]float64{-1.586134342059924, -0.052980118572961, 0.882911075530934, 0.443506852043971}

const lowScale = 1.149604398860241

// lift adds to every other sample its two neighbours times a weight, mirroring at the ends.
// Here and below, converting a product forbids fusing, which differs between CPUs.
func lift(line []float64, first int, weight float64) {
	last := len(line) - 1
	for i := first; i <= last; i += 2 {
		before, after := i-1, i+1
		if before < 0 {
			before = after
		}
		if after > last {
			after = before
		}
		line[i] += float64(weight * (line[before] + line[after]))
	}
}

// place returns where sample i of n lies once the low half precedes the high, and its scale.
func place(i, n int) (int, float64) {
	if i%2 == 0 {
		return i / 2, lowScale
	}
	return (n+1)/2 + i/2, 1 / lowScale
}

// A filter transforms len(line) samples of data, a stride apart; line is scratch.
type filter func(data []float64, stride int, line []float64)

func analyse(data []float64, stride int, line []float64) {
	for i := range line {
		line[i] = data[i*stride]
	}
	for step, weight := range lifts {
		lift(line, 1-step%2, weight)
	}
	for i, v := range line {
		at, scale := place(i, len(line))
		data[at*stride] = v * scale
	}
}

func synthesise(data []float64, stride int, line []float64) {
	for i := range line {
		at, scale := place(i, len(line))
		line[i] = data[at*stride] / scale
	}
	for step := len(lifts) - 1; step >= 0; step-- {
		lift(line, 1-step%2, -lifts[step])
	}
	for i, v := range line {
		data[i*stride] = v
	}
}

// filterArea applies a one-dimensional transform along the rows and columns of a frame's corner.
func filterArea(frame []float64, width int, area image.Point, apply filter) {
	line := make([]float64, max(area.X, area.Y))
	for y := range area.Y {
		apply(frame[y*width:], 1, line[:area.X])
	}
	for x := range area.X {
		apply(frame[x:], width, line[:area.Y])
	}
}
