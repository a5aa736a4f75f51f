package runlength

import (
	"math"
	"math/bits"
	"slices"

	"gvcsr/internal/portable"
	"gvcsr/internal/rangecoder"
	"gvcsr/sparse"
)

// priorUses is how many uses of an atom the prior estimate of its bits is worth.
const priorUses = 4

// Estimate is a model fitted to one set of codes, for pricing the next.
// Goroutines may share it.
type Estimate struct {
	// AtomBits is what an atom adds to a patch's code length, on average.
	AtomBits []float64

	model    *Model
	activity []uint8 // of each patch
}

// Fit learns from codes whose values are multiples of step. With no codes, every decision costs one bit.
func Fit(codes *sparse.Codes, step float64, columns int) *Estimate {
	e := &Estimate{model: NewModel(codes.M), activity: make([]uint8, codes.K())}
	levels := make([]int32, codes.Nonzeros())
	for i, v := range codes.Value {
		levels[i] = int32(math.Round(v / step))
	}
	patch := func(k int) (index, level []int32) {
		return codes.Index[codes.Start[k]:codes.Start[k+1]], levels[codes.Start[k]:codes.Start[k+1]]
	}
	count, meter := func(k int) int { return codes.Start[k+1] - codes.Start[k] }, &rangecoder.Meter{Learn: true}
	for k := range e.activity {
		e.activity[k] = uint8(Activity(count, k, columns))
		index, level := patch(k)
		e.model.Patch(meter, int(e.activity[k]), index, level)
	}

	// Leave one atom out of each patch, and pool the savings by the octave of its index.
	var saved, uses [32]float64
	var fewerIndex, fewerLevel []int32
	rate := e.NewRate()
	for k := range e.activity {
		index, level := patch(k)
		if len(index) == 0 {
			continue
		}
		i := k % len(index)
		fewerIndex = slices.Delete(append(fewerIndex[:0], index...), i, i+1)
		fewerLevel = slices.Delete(append(fewerLevel[:0], level...), i, i+1)
		rate.Seek(k)
		saved[octave(index[i])] += rate.Bits(index, level) - rate.Bits(fewerIndex, fewerLevel)
		uses[octave(index[i])]++
	}
	prior := portable.Log2(float64(codes.M)) + 2 // a position, a sign and a level
	e.AtomBits = make([]float64, codes.M)
	for j := range int32(codes.M) {
		e.AtomBits[j] = max(1, (saved[octave(j)]+float64(priorUses*prior))/(uses[octave(j)]+priorUses))
	}
	return e
}

func octave(atom int32) int { return bits.Len32(uint32(atom)) }

// Rate prices the candidates for one patch at a time, in one goroutine.
type Rate struct {
	estimate *Estimate
	activity int
	meter    rangecoder.Meter
}

// NewRate returns a Rate that is ready for Seek.
func (e *Estimate) NewRate() *Rate { return &Rate{estimate: e} }

// Seek moves to patch k.
func (r *Rate) Seek(k int) {
	if k < len(r.estimate.activity) {
		r.activity = int(r.estimate.activity[k])
	}
}

// Bits returns the code length of ascending atoms with their nonzero levels.
func (r *Rate) Bits(index, level []int32) float64 {
	r.meter.Bits = 0
	r.estimate.model.Patch(&r.meter, r.activity, index, level)
	return r.meter.Bits
}
