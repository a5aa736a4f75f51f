package gram

import (
	"fmt"

	"gvcsr/internal/kernel"
	"gvcsr/internal/num"
	"gvcsr/sparse"
)

// CheckSpectrum refuses atoms so long that DDᵀ would outgrow the largest DᵀD.
func CheckSpectrum(d *sparse.Dictionary) error {
	if d != nil && d.N() > sparse.MaxAtoms {
		return fmt.Errorf("this coder keeps an N×N matrix, so it takes signals of at most %d rows, not %d",
			sparse.MaxAtoms, d.N())
	}
	return nil
}

// Spectrum returns the N eigenvalues of DDᵀ and its eigenvectors, one after another.
func Spectrum(d *sparse.Dictionary) (values, vectors []float64) {
	n, m := d.N(), d.M()
	rows := make([]float64, n*m)
	for j := range m {
		for i, v := range d.Atom(j) {
			rows[i*m+j] = v
		}
	}
	square := make([]float64, n*n)
	for i := range n {
		for k := range i + 1 {
			square[i*n+k] = kernel.Dot(rows[i*m:(i+1)*m], rows[k*m:])
			square[k*n+i] = square[i*n+k]
		}
	}
	return num.SymmetricEigen(square, n)
}
