package entropy

import (
	"math"

	"gvcsr/sparse"
)

// Estimate is a model fitted to one set of codes, for pricing the next.
// Goroutines may share it.
type Estimate struct {
	model           *RunModel
	lengths         lengths
	activity, count []uint8 // of each patch; a count stops at the end of the tables
	columns         int

	atomBits [classes][]float64 // for each class of the count
	pooled   []float64          // for any count
}

// FitRate learns from codes whose values are multiples of step. With no codes, every decision costs one bit.
func FitRate(codes *sparse.Codes, step float64, columns int) *Estimate {
	return FitRateOn(codes, step, columns, func(int) bool { return true })
}

// FitRateOn is FitRate from the chosen patches alone. The others still give their neighbours a context.
func FitRateOn(codes *sparse.Codes, step float64, columns int, chosen func(k int) bool) *Estimate {
	e := &Estimate{model: NewRunModel(codes.M), columns: columns}
	e.activity, e.count = make([]uint8, codes.K()), make([]uint8, codes.K())
	var levels []int32
	patch := func(k int) (index, level []int32) {
		index, value := codes.At(k)
		levels = levels[:0]
		for _, v := range value {
			levels = append(levels, int32(math.RoundToEven(v/step)))
		}
		return index, levels
	}
	count, meter := func(k int) int { return codes.Start[k+1] - codes.Start[k] }, &Meter{Learn: true}
	var used []int
	for k := range e.activity {
		e.activity[k], e.count[k] = uint8(Activity(count, k, columns)), uint8(min(count(k), tabledCounts-1))
		if !chosen(k) {
			continue
		}
		index, level := patch(k)
		e.model.Patch(meter, int(e.activity[k]), index, level)
		if len(index) > 0 {
			used = append(used, k)
		}
	}
	e.lengths.fill(e.model)
	e.priceAtoms(used, patch)
	return e
}

// onward is Rate.Onward for patch k.
func (e *Estimate) onward(k, count int) (bits float64) {
	counts := func(i int) int {
		if i == k {
			return count
		}
		return int(e.count[i])
	}
	add := func(next int) {
		if next < len(e.count) {
			bits += e.lengths.count[Activity(counts, next, e.columns)][e.count[next]]
		}
	}
	add(k + 1)
	if e.columns > 1 {
		add(k + e.columns)
	}
	return bits
}
