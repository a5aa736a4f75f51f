package kinds

import (
	"math"
	"testing"
)

func TestHuffmanBitsMatchKnownCodes(t *testing.T) {
	for _, c := range []struct {
		counts []int
		want   int
	}{
		{[]int{45, 13, 12, 16, 9, 5}, 224}, // Cormen et al., Introduction to Algorithms, section 16.3
		{[]int{3, 3, 3, 3}, 24},
		{[]int{7}, 7},
	} {
		if got := huffmanBits(c.counts); got != c.want {
			t.Errorf("%v takes %d bits, want %d", c.counts, got, c.want)
		}
	}
}

func TestNoiseHasTheLaplacianEntropy(t *testing.T) {
	const variance = 200
	s, err := drawNoise(t.Context(), variance, 200_000, 1)
	if err != nil {
		t.Fatal(err)
	}
	entropy := math.Log2(2 * math.E * math.Sqrt(variance/2))
	if got := laplaceEntropy(variance); math.Abs(got-entropy) > 1e-12 {
		t.Errorf("laplaceEntropy = %g, want %g", got, entropy)
	}
	if math.Abs(s.Variance/variance-1) > 0.02 || s.Bits < entropy-0.02 || s.Bits > entropy+0.06 {
		t.Errorf("drew %+v, with an entropy of %g", s, entropy)
	}
}
