package learners

import (
	"math"

	"gvcsr/sparse"
)

// overcompleteDCT returns the default base of SparseSGK for signals of length n.
func overcompleteDCT(n int) (*sparse.Dictionary, error) {
	side := int(math.Sqrt(float64(n)))
	across, down := cosines(n), cosines(1)
	if side*side == n {
		across, down = cosines(side), cosines(side)
	}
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

// cosines returns cos(πik/m) for i below n and each k below m = ⌊5n/4⌋, with
// the mean removed from all but the first.
func cosines(n int) [][]float64 {
	m := 5 * n / 4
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
