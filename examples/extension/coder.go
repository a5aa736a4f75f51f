package main

import (
	"context"
	"math"

	"gvcsr/sparse"
)

// matchingPursuit (Mallat and Zhang 1993) takes the atom most like the residual, and never refits.
type matchingPursuit struct {
	steps int
	limit float64 // of ‖r‖²
}

func (m matchingPursuit) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	codes, residual := sparse.NewCodes(d.M()), make([]float64, d.N())
	atoms, a := make([]int32, d.M()), make([]float64, d.M())
	for j := range atoms {
		atoms[j] = int32(j)
	}
	for k := range s.K {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		copy(residual, s.At(k))
		clear(a)
		for step := 0; step < m.steps && dot(residual, residual) > m.limit; step++ {
			best, weight := 0, 0.0
			for j := range d.M() {
				if c := dot(d.Atom(j), residual); math.Abs(c) > math.Abs(weight) {
					best, weight = j, c
				}
			}
			a[best] += weight
			addScaled(residual, -weight, d.Atom(best))
		}
		codes.Append(atoms, a) // which leaves out the zeros
	}
	return codes, nil
}

// The conversions below keep the compiler from fusing a product with its sum,
// which it does only on some CPUs.

func dot(x, y []float64) (sum float64) {
	for i, v := range x {
		sum += float64(v * y[i])
	}
	return sum
}

func addScaled(y []float64, a float64, x []float64) {
	for i, v := range x {
		y[i] += float64(a * v)
	}
}
