package coders

import (
	"math"
	"slices"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
)

const (
	// gisaTolerance is the relative change in a code at which its iteration stops.
	gisaTolerance = 1e-4
	// descentsAtOnce is how many signals take each step together. One alone would leave
	// the CPU waiting for each result, and the atoms of many would not fit its cache.
	descentsAtOnce = 6
	// leapShare is the part of the stable step that a leap takes. With more, codes settle in other minima more often.
	leapShare = 0.5
)

// descent is GISA's iteration a ← GST(a + t·Dᵀr), on the nonzero parts of a few signals' codes.
type descent struct {
	dict     *gram.Dictionary
	step     float64 // t = 1/‖D‖₂²
	shrink   shrinkage
	maxSteps int
	leap     bool

	signals []descending
	vectors []float64      // the signals, one after another
	codes   kernel.Columns // and their a
	// These and the codes have room for every atom of each signal.
	gradient, shrunk []float64 // Dᵀr and the next a
	energy           [descentsAtOnce]float64

	entering    []int32
	correlation []float64
}

// descending is a signal whose code is still changing.
type descending struct {
	c0     []float64 // Dᵀs
	steps  int
	result *iterate

	stride, strideFor int // the iterations in a leap, and the number of atoms for which that was found
}

func newDescent(d *gram.Dictionary, step float64, shrink shrinkage, g GISA) *descent {
	vector := func() []float64 { return kernel.Aligned[float64](descentsAtOnce * d.Stride) }
	return &descent{
		dict: d, step: step, shrink: shrink, maxSteps: g.Iterations, leap: g.Leap,
		vectors:  kernel.Aligned[float64](descentsAtOnce * d.N),
		codes:    kernel.Columns{N: d.N, Atoms: d.Dict.Atoms(), Start: []int32{0}, Value: vector()[:0]},
		gradient: vector(), shrunk: vector(), correlation: d.Vector(),
	}
}

func (w *descent) vector(k int) []float64 { return w.vectors[k*w.dict.N:][:w.dict.N] }

// add starts a signal from the given code. Its last code will go to result.
func (w *descent) add(p *gram.Patch, index []int32, value []float64, result *iterate) {
	c := &w.codes
	copy(w.vector(len(w.signals)), p.Signal)
	w.signals = append(w.signals, descending{c0: p.Correlation, result: result})
	c.Index, c.Value = append(c.Index, index...), append(c.Value, value...)
	c.Start = append(c.Start, int32(len(c.Index)))
}

// iterate takes one step for each signal, and drops those that have ended.
func (w *descent) iterate() {
	w.codes.Gradients(w.gradient, w.energy[:], w.vectors)
	// No atom's correlation exceeds ‖r‖, so a small residual lets none enter.
	// The factor allows for atoms that are a little over unit norm.
	limit, entries := w.shrink.cutoff/w.step, len(w.codes.Index)
	for k := range w.signals {
		if w.energy[k] >= limit*limit/1.001 {
			w.enter(k, limit)
		}
	}
	if len(w.codes.Index) > entries {
		w.codes.Gradients(w.gradient, w.energy[:], w.vectors)
	}
	w.shrink.apply(w.shrunk[:len(w.codes.Index)], w.codes.Value, w.gradient, w.step)
	w.advance()
}

// enter gives signal k an entry for each atom whose correlation reaches limit.
func (w *descent) enter(k int, limit float64) {
	c := &w.codes
	w.dict.Correlate(w.correlation, w.signals[k].c0, c.Index[c.Start[k]:c.Start[k+1]], c.Value[c.Start[k]:])
	w.entering = kernel.Above(w.entering[:0], w.correlation[:w.dict.M], limit)
	for _, j := range w.entering {
		if hi := int(c.Start[k+1]); !slices.Contains(c.Index[c.Start[k]:hi], j) {
			c.Index, c.Value = slices.Insert(c.Index, hi, j), slices.Insert(c.Value, hi, 0)
			for later := k + 1; later < len(c.Start); later++ {
				c.Start[later]++
			}
		}
	}
}

// advance makes the nonzeros of shrunk the next a.
func (w *descent) advance() {
	c := &w.codes
	var from, to int32 // where the next signal's entries are, and where they go
	left := 0
	for k, s := range w.signals {
		end := c.Start[k+1]
		index, before, next := c.Index[from:end], c.Value[from:end], w.shrunk[from:end]
		changing, stride := isChanging(before, next), 1
		if w.leap && changing {
			stride = min(w.stride(&s, index), w.maxSteps-s.steps)
			extrapolate(next, before, float64(stride))
		}
		count := copyNonzeros(c.Index[to:], c.Value[to:], index, next)
		from = end
		s.steps += stride
		if !changing || s.steps == w.maxSteps {
			s.result.set(&iterate{index: c.Index[to:][:count], value: c.Value[to:][:count]})
			continue
		}
		if left < k {
			copy(w.vector(left), w.vector(k))
		}
		to += int32(count)
		w.signals[left], c.Start[left+1] = s, to
		left++
	}
	w.signals, c.Start, c.Index, c.Value = w.signals[:left], c.Start[:left+1], c.Index[:to], c.Value[:to]
}

// stride returns how many iterations one leap may stand for. The step 1/‖D‖₂² allows for all atoms,
// where those in use would allow 1/‖D_I‖₂², and a row sum of their Gram matrix bounds that norm.
func (w *descent) stride(s *descending, index []int32) int {
	if len(index) > s.strideFor || 2*len(index) <= s.strideFor {
		var bound float64
		for _, j := range index {
			row, sum := w.dict.Row(j), 0.0
			for _, i := range index {
				sum += math.Abs(row[i])
			}
			bound = max(bound, sum)
		}
		s.stride, s.strideFor = max(1, int(leapShare/(w.step*bound))), len(index)
	}
	return s.stride
}

// extrapolate repeats the move from before to next, in all so many times. A coefficient stops at zero.
func extrapolate(next, before []float64, times float64) {
	for i, v := range next {
		next[i] = v + float64((times-1)*(v-before[i]))
		if !(next[i]*v > 0) {
			next[i] = 0
		}
	}
}

// isChanging compares one signal's next code with the code before.
func isChanging(before, next []float64) bool {
	var change, size float64
	for i, v := range next {
		change += float64((v - before[i]) * (v - before[i]))
		size += float64(v * v)
	}
	return change > gisaTolerance*gisaTolerance*size
}

func copyNonzeros(toIndex []int32, toValue []float64, index []int32, value []float64) (count int) {
	for i, v := range value {
		if v != 0 {
			toIndex[count], toValue[count] = index[i], v
			count++
		}
	}
	return count
}
