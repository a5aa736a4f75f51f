package main

import (
	"math"

	"gvcsr/internal/kernel"
)

// The assembly is described in internal/kernel/_generate/network.go.
var vector = kernel.Name() != "go"

// A strided is a matrix whose entry (i, k) lies at i·down + k·across.
type strided struct {
	values       []float32
	down, across int
}

// accumulate adds ab to c. The rows of b and c are whole and have a multiple of 16 columns, and c has a multiple
// of 4 rows. Training is bound by this product, and gonum's in float32 is built from plain vector sums.
func accumulate(c []float32, a strided, b []float32, rows, inner, columns int) {
	const part = 96 // of the inner dimension, so that b's part stays in the first-level cache
	_, _, _ = c[rows*columns-1], a.values[(rows-1)*a.down+(inner-1)*a.across], b[inner*columns-1]
	if !vector {
		accumulateGo(c, a, b, rows, inner, columns)
		return
	}
	for k := 0; k < inner; k += part {
		for j := 0; j < columns; j += 16 {
			length := min(part, inner-k)
			accumulateSIMD(&c[j], &a.values[k*a.across], &b[k*columns+j], rows, length, columns, a.down, a.across)
		}
	}
}

// accumulateGo rounds twice where the assembly rounds once, so now and then a last bit differs.
func accumulateGo(c []float32, a strided, b []float32, rows, inner, columns int) {
	for i := range rows {
		for k := range inner {
			x, sums := float64(a.values[i*a.down+k*a.across]), c[i*columns:][:columns]
			for j, v := range b[k*columns:][:columns] {
				sums[j] = float32(math.FMA(x, float64(v), float64(sums[j])))
			}
		}
	}
}
