package learners

import (
	"math"

	"gvcsr/sparse"
)

// DCT returns the orthonormal basis of the two-dimensional DCT-II for patches of the given side.
// Atom v·side + u has the frequencies u across and v down, so the first is flat.
func DCT(side int) (*sparse.Dictionary, error) {
	waves := make([][]float64, max(side, 0))
	for k := range waves {
		for i := range side {
			waves[k] = append(waves[k], cosPi((2*i+1)*k, 2*side))
		}
	}
	return separable(side*side, waves, waves)
}

// OvercompleteDCT returns the dictionary of Elad and Aharon (2006), with the given number of
// frequencies along each side of a patch. The atoms are in the order of [DCT]'s.
func OvercompleteDCT(side, frequencies int) (*sparse.Dictionary, error) {
	waves := cosines(max(side, 0), max(frequencies, 0))
	return separable(side*side, waves, waves)
}

// overcompleteDCT returns the default base of SparseSGK for signals of length n.
func overcompleteDCT(n int) (*sparse.Dictionary, error) {
	if side := int(math.Sqrt(float64(n))); side*side == n {
		return OvercompleteDCT(side, 5*side/4)
	}
	return separable(n, cosines(n, 5*n/4), cosines(1, 1))
}

// separable returns the products of each wave across with each wave down, as atoms of length n.
func separable(n int, across, down [][]float64) (*sparse.Dictionary, error) {
	var atoms []float64
	for _, column := range down {
		for _, row := range across {
			for _, y := range column {
				for _, x := range row {
					atoms = append(atoms, x*y)
				}
			}
		}
	}
	return sparse.NormalisedDictionary(n, atoms)
}

// cosines returns cos(πik/m) for i below n and each k below m, with the mean removed from all but the first.
func cosines(n, m int) [][]float64 {
	waves := make([][]float64, m)
	for k := range waves {
		waves[k] = make([]float64, n)
		var sum float64
		for i := range n {
			waves[k][i] = cosPi(i*k, m)
			sum += waves[k][i]
		}
		for i := 0; i < n && k > 0; i++ {
			waves[k][i] -= sum / float64(n)
		}
	}
	return waves
}

// cosPi returns cos(πp/q) by its series, since math.Cos differs between CPUs.
func cosPi(p, q int) float64 {
	p %= 2 * q
	x, sum := math.Pi*float64(min(p, 2*q-p))/float64(q), 1.0
	for k := 32.0; k > 0; k -= 2 {
		sum = 1 - sum*x*x/(k*(k-1))
	}
	return sum
}
