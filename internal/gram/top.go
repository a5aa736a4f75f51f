package gram

import (
	"math"

	"gvcsr/internal/kernel"
)

// Top returns the positions of the k largest nonzero magnitudes in x, largest
// first and ties to the lowest position, in dst's storage. peak is the largest.
func Top(dst []int32, x []float64, peak float64, k int) []int32 {
	if k == 0 || !(peak > 0) {
		return dst[:0]
	}
	// Vector scans with a falling limit leave few enough candidates to sort by insertion.
	for _, share := range [...]float64{0.8, 0.6, 0.4, 0.2, 0} {
		dst = kernel.Above(dst[:0], x, max(share*peak, math.SmallestNonzeroFloat64))
		if len(dst) >= k {
			break
		}
	}
	kept := 0
	for _, j := range dst {
		size, at := math.Abs(x[j]), kept
		for ; at > 0 && math.Abs(x[dst[at-1]]) < size; at-- {
			if at < k {
				dst[at] = dst[at-1]
			}
		}
		if at < k {
			dst[at] = j
		}
		kept = min(kept+1, k)
	}
	return dst[:kept]
}
