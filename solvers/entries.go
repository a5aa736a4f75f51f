package solvers

import (
	"math"
	"slices"
)

// entries are, in compressed columns, the places where the ADMM's A or P is not zero.
// Within a column they stay in the order in which they entered. DA is summed in that
// order, so changing it changes the results' last bits.
type entries struct {
	start          []int32   // column k is entries start[k] to start[k+1]−1
	index          []int32   // the atom
	value, last, p []float64 // of A′, A and P
}

// newcomer is an atom that passed the threshold and has no entry yet.
type newcomer struct {
	column, atom int32
	value        float64
}

func (e *entries) count() int { return len(e.start) - 1 }

func (e *entries) resize(n int) {
	e.index, e.value, e.last, e.p = resize(e.index, n), resize(e.value, n), resize(e.last, n), resize(e.p, n)
}

func resize[T int32 | float64](x []T, n int) []T { return slices.Grow(x, max(0, n-len(x)))[:n] }

// admit appends newcomers, which are in the order of their columns, to those columns.
func (e *entries) admit(newcomers []newcomer) {
	end, column := int32(len(e.index)), int32(e.count())
	e.resize(len(e.index) + len(newcomers))
	// From the back, so that every entry moves once, by the number of newcomers before it.
	for i, a := range slices.Backward(newcomers) {
		shift := int32(i + 1)
		if column > a.column {
			from := e.start[a.column+1]
			copy(e.index[from+shift:], e.index[from:end])
			for _, x := range [...][]float64{e.value, e.last, e.p} {
				copy(x[from+shift:], x[from:end])
			}
			for end = from; column > a.column; column-- {
				e.start[column] += shift
			}
		}
		at := end + shift - 1
		e.index[at], e.value[at], e.last[at], e.p[at] = a.atom, a.value, 0, 0
	}
}

// compact drops the entries that hold nothing but a negligible P.
func (e *entries) compact(negligible float64) {
	// Columns before the first zero of A′ stay as they are; late in a run that is all of them.
	first := slices.Index(e.value, 0)
	if first < 0 {
		return
	}
	from, _ := slices.BinarySearch(e.start, int32(first)+1)
	kept, i := e.start[from-1], e.start[from-1]
	for k := from - 1; k < e.count(); k++ {
		for ; i < e.start[k+1]; i++ {
			if e.value[i] != 0 || e.last[i] != 0 || math.Abs(e.p[i]) > negligible {
				e.index[kept], e.value[kept], e.last[kept], e.p[kept] = e.index[i], e.value[i], e.last[i], e.p[i]
				kept++
			}
		}
		e.start[k+1] = kept
	}
	e.resize(int(kept))
}
