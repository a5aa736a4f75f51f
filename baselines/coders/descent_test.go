package coders

import (
	"slices"
	"testing"

	"gvcsr/internal/testkit"
)

// The signals end at different steps, and with the heavy start their atoms enter on the way.
func TestGISACodesASignalAmongOthersAsAlone(t *testing.T) {
	d, s := testkit.Dictionary(t, 64, 100, 1), testkit.Noise(64, 53, 10, 2)
	clear(s.At(7))
	for i := range s.At(9) {
		s.At(9)[i] *= 1e9 // beyond the table of powers
	}
	for _, g := range []GISA{NewGISA(20), {Lambda: 5, P: 0.7, Start: 1e3, Iterations: 60, Refit: true}} {
		together, err := g.Code(t.Context(), d, s)
		if err != nil || together.Nonzeros() < s.K {
			t.Fatalf("%+v: too few nonzeros, or %v", g, err)
		}
		for k := range s.K {
			alone, err := g.Code(t.Context(), d, s.Slice(k, k+1))
			if err != nil {
				t.Fatal(err)
			}
			if index, value := together.At(k); !slices.Equal(index, alone.Index) || !slices.Equal(value, alone.Value) {
				t.Fatalf("%+v, signal %d: got %v %v, and alone %v %v", g, k, index, value, alone.Index, alone.Value)
			}
		}
	}
}
