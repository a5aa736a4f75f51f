package kernel

import (
	"math"
	"math/bits"
)

// The steps of the greedy pursuits, in both precisions. Each takes one pass over
// m atoms, where m is the Stride of a Packed or a Packed32, and returns the first
// atom with the best score.

// Float is either precision.
type Float interface{ float32 | float64 }

// fusedPass reports whether a float64 step runs as one pass. With AVX-512 it is made
// of the wider kernels, which give the same bits and define it in plain Go too.
func fusedPass() bool { return active != plain && active != avx512 }

func checkStride[T Float](m int) {
	block := panel64
	if _, single := any(T(0)).(float32); single {
		block = panel32
	}
	if m < 1 || m%block != 0 {
		panic("kernel: length is not padded")
	}
}

func firstHit[T Float](peak T, block int, hits uint64) (int32, T) {
	return int32(block + bits.TrailingZeros64(hits)%64), peak
}

// Correlations is the memory of orthogonal matching pursuit.
type Correlations[T Float] struct {
	C      []T // of the last call
	maxima []T
}

// NewCorrelations returns the memory for m atoms.
func NewCorrelations[T Float](m int) *Correlations[T] {
	checkStride[T](m)
	return &Correlations[T]{C: Aligned[T](m), maxima: Aligned[T](m / 8)}
}

// Strongest is Combine into C, of rows of length m, and returns the largest magnitude with its place.
func (c *Correlations[T]) Strongest(start, rows []T, index []int32, weight []T) (j int32, peak T) {
	m := len(c.C)
	start, weight = start[:m], weight[:len(index)]
	checkRows(rows, m, index, m)
	switch c := any(c).(type) {
	case *Correlations[float32]:
		start, rows, weight := any(start).([]float32), any(rows).([]float32), any(weight).([]float32)
		if active == plain {
			j, peak := strongest32Plain(c.C, start, rows, index, weight)
			return j, T(peak)
		}
		j, peak := firstHit(strongest32SIMD(c.C, c.maxima, start, rows, index, weight))
		return j, T(peak)
	case *Correlations[float64]:
		start, rows, weight := any(start).([]float64), any(rows).([]float64), any(weight).([]float64)
		if !fusedPass() {
			peak := Combine(c.C, start, rows, m, index, weight)
			return Find(c.C, peak), T(peak)
		}
		j, peak := firstHit(strongest64SIMD(c.C, c.maxima, start, rows, index, weight))
		return j, T(peak)
	}
	panic("unreachable")
}

// Deflation is the memory of orthogonal least squares: c and n as for Deflate, whose
// scores it has without a bonus, and the direction u of each step so far.
type Deflation[T Float] struct {
	m     int
	pitch int // from one direction to the next: more than m, or all would share a set of the cache
	floor T
	work  []T // c and n, of m values each, and then the directions
	spare []T // m scores or the assembly's maxima, then m zeros
	order []int32
}

// NewDeflation returns the memory for m atoms. floor is positive.
func NewDeflation[T Float](m int, floor T) *Deflation[T] {
	checkStride[T](m)
	return &Deflation[T]{m: m, pitch: m + 48, floor: floor, work: Aligned[T](2 * m), spare: Aligned[T](2 * m)}
}

// State returns all c and then all n. It lasts until the next step.
func (d *Deflation[T]) State() []T { return d.work[:2*d.m] }

// Direction returns element j of the direction of step t, counted from 0.
func (d *Deflation[T]) Direction(t int, j int32) T { return d.work[2*d.m+t*d.pitch+int(j)] }

// Start sets c and n.
func (d *Deflation[T]) Start(c, n []T) (j int32, peak T) {
	c, n = c[:d.m], n[:d.m]
	switch d := any(d).(type) {
	case *Deflation[float32]:
		c, n := any(c).([]float32), any(n).([]float32)
		if active == plain {
			copy(d.work[copy(d.work, c):], n)
			j, peak := scores32Plain(d.State(), d.floor)
			return j, T(peak)
		}
		j, peak := firstHit(firstScores32SIMD(d.work, d.spare, c, n, d.floor))
		return j, T(peak)
	case *Deflation[float64]:
		c, n := any(c).([]float64), any(n).([]float64)
		if !fusedPass() {
			copy(d.work[copy(d.work, c):], n)
			j, peak := deflateApart(d, d.spare[d.m:], 0, 0)
			return j, T(peak)
		}
		j, peak := firstHit(firstScores64SIMD(d.work, d.spare, c, n, d.floor))
		return j, T(peak)
	}
	panic("unreachable")
}

// Step is step t = len(weight). It keeps u = row − Σ weight[k]·direction k as direction t, and deflates by it.
func (d *Deflation[T]) Step(row, weight []T, step, inverse T) (j int32, peak T) {
	m, t := d.m, len(weight)
	row = row[:m]
	if len(d.work) < 2*m+(t+1)*d.pitch {
		longer := Aligned[T](2*m + 2*(t+4)*d.pitch)
		copy(longer, d.work)
		d.work = longer
	}
	switch d := any(d).(type) {
	case *Deflation[float32]:
		row, weight := any(row).([]float32), any(weight).([]float32)
		step, inverse := float32(step), float32(inverse)
		if active == plain {
			deflateFused32Plain(d.work, row, weight, d.pitch, step, inverse)
			j, peak := scores32Plain(d.State(), d.floor)
			return j, T(peak)
		}
		j, peak := firstHit(nextScores32SIMD(d.work, d.spare, row, weight, d.pitch, step, inverse, d.floor))
		return j, T(peak)
	case *Deflation[float64]:
		row, weight := any(row).([]float64), any(weight).([]float64)
		step, inverse := float64(step), float64(inverse)
		if !fusedPass() {
			for len(d.order) < t {
				d.order = append(d.order, int32(len(d.order)))
			}
			u := d.work[2*m+t*d.pitch:][:m]
			Combine(u, row, d.work[2*m:], d.pitch, d.order[:t], weight)
			j, peak := deflateApart(d, u, step, inverse)
			return j, T(peak)
		}
		j, peak := firstHit(nextScores64SIMD(d.work, d.spare, row, weight, d.pitch, step, inverse, d.floor))
		return j, T(peak)
	}
	panic("unreachable")
}

func deflateApart(d *Deflation[float64], u []float64, step, inverse float64) (int32, float64) {
	score, zeros := d.spare[:d.m], d.spare[d.m:]
	peak := Deflate(score, d.work, d.work, u, zeros, step, inverse, d.floor)
	return Find(score, peak), peak
}

// fma32 is a·b + c with one rounding, which Go has only for float64. The product is exact
// in float64, and rounding the sum to odd keeps a second rounding from doing harm
// (Boldo and Melquiond 2008).
func fma32(a, b, c float32) float32 {
	product, addend := float64(float64(a)*float64(b)), float64(c)
	sum := product + addend
	part := sum - product
	lost := (product - (sum - part)) + (addend - part)
	if (lost > 0 || lost < 0) && math.Float64bits(sum)&1 == 0 {
		sum = math.Nextafter(sum, math.Copysign(math.Inf(1), lost))
	}
	return float32(sum)
}

func axpy32Plain(a float32, x, y []float32) {
	for i, v := range x {
		y[i] = fma32(a, v, y[i])
	}
}

func strongest32Plain(dst, start, rows []float32, index []int32, weight []float32) (best int32, peak float32) {
	copy(dst, start)
	for k, j := range index {
		axpy32Plain(-weight[k], rows[int(j)*len(dst):][:len(dst)], dst)
	}
	for j, v := range dst {
		v = max(v, -v)
		if v > peak {
			best, peak = int32(j), v
		}
	}
	return best, peak
}

func deflateFused32Plain(work, row, weight []float32, pitch int, step, inverse float32) {
	m := len(row)
	u := work[2*m+len(weight)*pitch:][:m]
	copy(u, row)
	for k, w := range weight {
		axpy32Plain(-w, work[2*m+k*pitch:][:m], u)
	}
	for i, v := range u {
		work[i], work[m+i] = fma32(-step, v, work[i]), fma32(-float32(inverse*v), v, work[m+i])
	}
}

func scores32Plain(state []float32, floor float32) (best int32, peak float32) {
	m := len(state) / 2
	for j, c := range state[:m] {
		if n := state[m+j]; n > floor && c*c/n > peak {
			best, peak = int32(j), c*c/n
		}
	}
	return best, peak
}
