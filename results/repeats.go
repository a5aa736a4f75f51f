package results

import (
	"cmp"
	"maps"
	"slices"
)

// RepeatTotals returns a method's seconds in each repeat, in order, summed over the
// given stages, or over all if none is given. Each seed has repeats of its own.
func RepeatTotals(timings []Timing, panel, method string, stages []string) []float64 {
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
