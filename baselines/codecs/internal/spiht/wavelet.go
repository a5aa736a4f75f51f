package spiht

import (
	"image"
	"math"
)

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

// analyse transforms len(line) samples of data, a stride apart; line is scratch.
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
func filterArea(frame []float64, width int, area image.Point, filter func(data []float64, stride int, line []float64)) {
	line := make([]float64, max(area.X, area.Y))
	for y := range area.Y {
		filter(frame[y*width:], 1, line[:area.X])
	}
	for x := range area.X {
		filter(frame[x:], width, line[:area.Y])
	}
}

// haar applies one level of the temporal transform in place: frame t+s becomes the
// difference of frames t and t+s, for s = 2^level. The weights let any number of frames
// merge into their true mean. Each step is a reflection, and so its own inverse.
func haar(volume []float64, frames, level int) {
	area, s := len(volume)/frames, 1<<level
	for t := 0; t+s < frames; t += 2 * s {
		merged := float64(min(2*s, frames-t))
		a, b := math.Sqrt(float64(s)/merged), math.Sqrt((merged-float64(s))/merged)
		low, high := volume[t*area:][:area], volume[(t+s)*area:][:area]
		for i, x := range low {
			y := high[i]
			low[i], high[i] = float64(a*x)+float64(b*y), float64(b*x)-float64(a*y)
		}
	}
}
