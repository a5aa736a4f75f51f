package spiht

import "math"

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
