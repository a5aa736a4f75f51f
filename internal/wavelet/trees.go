package wavelet

import (
	"image"
	"math"
	"slices"
)

// ToTrees rearranges a frame so that each block of side×side samples holds one tree of its wavelet's
// coefficients, as in Skretting and Engan (ICASSP 2011). The side is a power of two that divides the
// frame's width and height.
//
// It takes log₂(side) levels of the 9/7 wavelet, and undoes as many of the orthonormal Haar transform.
// That only rotates each tree, so that it looks like a patch and has the lowest band as its mean.
func ToTrees(frame []float64, width, side int) { exchange(frame, width, side, analyse, synthesiseHaar) }

// FromTrees undoes ToTrees.
func FromTrees(frame []float64, width, side int) {
	exchange(frame, width, side, analyseHaar, synthesise)
}

// exchange takes a frame apart by one wavelet, and puts it together by another.
func exchange(frame []float64, width, side int, apart, together filter) {
	var areas []image.Point
	for scale := 1; scale < side; scale *= 2 {
		areas = append(areas, image.Pt(width, len(frame)/width).Div(scale))
	}
	for _, area := range areas {
		filterArea(frame, width, area, apart)
	}
	for _, area := range slices.Backward(areas) {
		filterArea(frame, width, area, together)
	}
}

const haarScale = 1 / math.Sqrt2

func analyseHaar(data []float64, stride int, line []float64) {
	for i := range line {
		line[i] = data[i*stride]
	}
	half := len(line) / 2
	for i := range half {
		even, odd := line[2*i], line[2*i+1]
		data[i*stride], data[(half+i)*stride] = (even+odd)*haarScale, (odd-even)*haarScale
	}
}

func synthesiseHaar(data []float64, stride int, line []float64) {
	half := len(line) / 2
	for i := range half {
		low, high := data[i*stride], data[(half+i)*stride]
		line[2*i], line[2*i+1] = (low-high)*haarScale, (low+high)*haarScale
	}
	for i, v := range line {
		data[i*stride] = v
	}
}
