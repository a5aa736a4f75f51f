package gram

import (
	"slices"

	"gvcsr/internal/num"
)

// Fit is a support I with the factors of its Gram matrix, for least-squares fits.
type Fit struct {
	Index []int32
	num.Cholesky

	dependent float64
	scratch   []float64
	// border returns atom j's products with the support, which last until its next call, and with itself.
	border func(j int32, index []int32) (column []float64, diagonal float64)
}

// NewFit returns an empty support.
func (f *Matrix[T]) NewFit() *Fit {
	var column []float64
	return &Fit{dependent: f.dependent, border: func(j int32, index []int32) ([]float64, float64) {
		// The matrix is symmetric in every bit, and the support's rows are the ones in the cache.
		column = column[:0]
		for _, i := range index {
			column = append(column, float64(f.Gram[int(i)*f.Stride+int(j)]))
		}
		return column, float64(f.Diagonal[j])
	}}
}

// Keep shortens the support to its first n atoms.
func (f *Fit) Keep(n int) {
	f.Index = f.Index[:n]
	f.Truncate(n)
}

// Add appends atom j, unless the support already spans it. It returns the
// squared norm of the atom's part outside that span.
func (f *Fit) Add(j int32) (pivot float64, ok bool) {
	column, diagonal := f.border(j, f.Index)
	pivot, ok = f.Append(column, diagonal, f.dependent)
	if ok {
		f.Index = append(f.Index, j)
	}
	return pivot, ok
}

// Remove takes the atom at place i out of the support.
func (f *Fit) Remove(i int) {
	f.scratch = slices.Grow(f.scratch[:0], 2*f.Len())
	f.Delete(i, f.scratch)
	f.Index = slices.Delete(f.Index, i, i+1)
}

// Set makes the support those of the given atoms that the ones before them do
// not span. The factors of a shared prefix are kept.
func (f *Fit) Set(index []int32) {
	same := 0
	for same < min(len(index), len(f.Index)) && index[same] == f.Index[same] {
		same++
	}
	f.Keep(same)
	for _, j := range index[same:] {
		f.Add(j)
	}
}

// Coefficients returns the least-squares fit of the signal with Dᵀs = c0, in dst's storage.
func (f *Fit) Coefficients(dst, c0 []float64) []float64 {
	dst = Gather(dst, c0, f.Index)
	f.Solve(dst)
	return dst
}

// Gather returns x[j] for each j in index, in dst's storage.
func Gather(dst, x []float64, index []int32) []float64 {
	dst = dst[:0]
	for _, j := range index {
		dst = append(dst, x[j])
	}
	return dst
}
