// Package laplace measures what Huffman coding makes of Laplacian noise (Figure 1 of the paper).
package laplace

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gvcsr/internal/entropy"
	"gvcsr/internal/num"
)

// A Sample describes Laplacian noise that was rounded to whole numbers.
type Sample struct {
	Variance float64
	Bits     float64 // per value, under the sample's own Huffman code
}

// Draw makes n values with the given variance before rounding, and codes them.
func Draw(ctx context.Context, variance float64, n int, seed uint64) (Sample, error) {
	random := rand.New(rand.NewPCG(seed, math.Float64bits(variance)))
	scale := math.Sqrt(variance / 2)
	counts := map[float64]int{}
	var sum, squares float64
	for i := range n {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return Sample{}, ctx.Err()
		}
		x := math.Round(-scale * num.Log(1-random.Float64()))
		if random.IntN(2) == 0 {
			x = -x
		}
		counts[x]++
		sum, squares = sum+x, squares+float64(x*x) // the conversions forbid fusing
	}
	mean := sum / float64(n)
	bits := huffmanBits(slices.Collect(maps.Values(counts)))
	return Sample{squares/float64(n) - float64(mean*mean), float64(bits) / float64(n)}, nil
}

// huffmanBits returns the length of a message with these symbol counts, whatever their order.
func huffmanBits(counts []int) (bits int) {
	for symbol, length := range entropy.HuffmanLengths(counts) {
		bits += counts[symbol] * length
	}
	return bits
}

// GaussianBound returns the bound (4) on the entropy of data with this variance, in bits.
func GaussianBound(variance float64) float64 {
	return num.Log2(2*math.Pi*math.E*variance) / 2
}

// Entropy returns the entropy (5) of a Laplacian distribution with this variance, in bits.
func Entropy(variance float64) float64 {
	return GaussianBound(variance) - num.Log2(math.Pi/math.E)/2
}
