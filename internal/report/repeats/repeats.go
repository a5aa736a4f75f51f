// Package repeats sums up repeated timings.
package repeats

import (
	"maps"
	"math"
	"slices"

	"gvcsr/results"
)

// Totals returns a method's seconds in each repeat, in order, summed over the
// given stages, or over all if none is given.
func Totals(timings []results.Timing, panel, method string, stages []string) []float64 {
	sums := map[int]float64{}
	for _, t := range timings {
		if t.Panel == panel && t.Method == method && (len(stages) == 0 || slices.Contains(stages, t.Stage)) {
			sums[t.Repeat] += t.Seconds
		}
	}
	var totals []float64
	for _, repeat := range slices.Sorted(maps.Keys(sums)) {
		totals = append(totals, sums[repeat])
	}
	return totals
}

// Median returns NaN for no values.
func Median(values []float64) float64 {
	n := len(values)
	if n == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(n-1)/2] + sorted[n/2]) / 2
}
