// Package repeats sums up repeated timings.
package repeats

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gvcsr/results"
)

// Totals returns a method's seconds in each repeat, in order, summed over the
// given stages, or over all if none is given. Each seed has repeats of its own.
func Totals(timings []results.Timing, panel, method string, stages []string) []float64 {
	type repeat struct {
		seed   string
		number int
	}
	sums := map[repeat]float64{}
	for _, t := range timings {
		if t.Panel == panel && t.Method == method && (len(stages) == 0 || slices.Contains(stages, t.Stage)) {
			sums[repeat{t.Seed, t.Repeat}] += t.Seconds
		}
	}
	var totals []float64
	inOrder := func(a, b repeat) int { return cmp.Or(cmp.Compare(a.seed, b.seed), cmp.Compare(a.number, b.number)) }
	for _, r := range slices.SortedFunc(maps.Keys(sums), inOrder) {
		totals = append(totals, sums[r])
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
