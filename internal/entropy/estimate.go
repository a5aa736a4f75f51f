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
	activity, class []uint8 // of each patch

	atomBits [classes][]float64 // for each class of the count
	pooled   []float64          // for any count
}

// FitRate learns from codes whose values are multiples of step. With no codes, every decision costs one bit.
func FitRate(codes *sparse.Codes, step float64, columns int) *Estimate {
	e := &Estimate{model: NewRunModel(codes.M), activity: make([]uint8, codes.K()), class: make([]uint8, codes.K())}
	levels := make([]int32, codes.Nonzeros())
	for i, v := range codes.Value {
		levels[i] = int32(math.Round(v / step))
	}
	patch := func(k int) (index, level []int32) {
		return codes.Index[codes.Start[k]:codes.Start[k+1]], levels[codes.Start[k]:codes.Start[k+1]]
	}
	count, meter := func(k int) int { return codes.Start[k+1] - codes.Start[k] }, &Meter{Learn: true}
	for k := range e.activity {
		e.activity[k], e.class[k] = uint8(Activity(count, k, columns)), uint8(class(count(k)))
		index, level := patch(k)
		e.model.Patch(meter, int(e.activity[k]), index, level)
	}
	e.lengths.fill(e.model)
	e.priceAtoms(patch)
	return e
}
