package entropy

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestLengthsOfKnownCodes(t *testing.T) {
	for _, c := range []struct{ counts, want []int }{
		{[]int{45, 13, 12, 16, 9, 5}, []int{1, 3, 3, 3, 4, 4}}, // Cormen et al., Introduction to Algorithms
		{[]int{0, 7, 0}, []int{0, 1, 0}},
		{[]int{0, 0}, []int{0, 0}},
	} {
		if got := HuffmanLengths(c.counts); !slices.Equal(got, c.want) {
			t.Errorf("HuffmanLengths(%v) = %v; want %v", c.counts, got, c.want)
		}
	}
}

func TestMessagesReturnWithinABitOfTheirEntropy(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		message, counts := rapid.SliceOfN(rapid.IntRange(0, 40), 1, 300).Draw(t, "message"), make([]int, 41)
		for _, symbol := range message {
			counts[symbol]++
		}
		lengths, w := HuffmanLengths(counts), new(HuffmanWriter)
		code, excess := NewHuffman(lengths), 0.0
		w.Table(code)
		for _, symbol := range message {
			w.Symbol(code, symbol)
			excess += (float64(lengths[symbol]) + math.Log2(float64(counts[symbol])/float64(len(message)))) / float64(len(message))
		}
		if excess < -1e-9 || excess > 1+1e-9 {
			t.Fatalf("%v bits a symbol over the entropy", excess)
		}
		r := &HuffmanReader{Data: w.Data}
		read := r.Table(len(counts))
		for i, want := range message {
			if got := r.Symbol(read); got != want {
				t.Fatalf("symbol %d is %d; want %d", i, got, want)
			}
		}
		if r.Failed || r.Unread() != 0 {
			t.Fatalf("failed: %v; unread: %d", r.Failed, r.Unread())
		}
	})
}
