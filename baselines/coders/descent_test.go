package coders

import (
	"math"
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
	for _, g := range []GISA{
		NewGISA(20),
		{Lambda: 5, P: 0.7, Start: 1e3, Iterations: 60, Refit: true},
		{Lambda: 20, P: 0.7, Start: 0.5, Iterations: 60, Leap: true},
	} {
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

func TestGISALeapsToAFixedPointAsGoodAsThePlainOne(t *testing.T) {
	d, s := testkit.Dictionary(t, 32, 600, 1), testkit.Noise(32, 60, 10, 2)
	objective := func(leap bool) (total float64) {
		g := GISA{Lambda: 30, P: 0.5, Start: 0.5, Iterations: 5000, Leap: leap}
		codes, err := g.Code(t.Context(), d, s)
		if err != nil || codes.Nonzeros() < s.K {
			t.Fatalf("%+v: too few nonzeros, or %v", g, err)
		}
		for k := range s.K {
			index, value := codes.At(k)
			energy, c := textbook{t, d, s.At(k)}.residual(index, value)
			total += energy / 2
			for i, v := range value {
				total += g.Lambda * math.Pow(math.Abs(v), g.P)
				slope := math.Copysign(g.Lambda*g.P*math.Pow(math.Abs(v), g.P-1), v)
				if math.Abs(c[index[i]]-slope) > 0.05*math.Abs(slope) {
					t.Errorf("%+v, signal %d: correlation %v against the penalty's slope %v", g, k, c[index[i]], slope)
				}
			}
		}
		return total
	}
	if plain, leaping := objective(false), objective(true); leaping == plain || leaping > 1.002*plain {
		t.Errorf("the objective is %v with leaps and %v without", leaping, plain)
	}
}
