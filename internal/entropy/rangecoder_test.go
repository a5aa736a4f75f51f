package entropy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOf(rapid.Int32Range(-MaxMagnitude, MaxMagnitude)).Draw(t, "values")
		code := func(c Coder, values []int32) (got []int32) {
			var nonzero Prob
			var magnitude Magnitude
			for _, v := range values {
				if c.Bit(&nonzero, v != 0) {
					v = magnitude.Signed(c, v)
				}
				got = append(got, v, int32(c.Uniform(uint32(v)%1000, 1000)))
			}
			return got
		}
		e := NewEncoder()
		want := code(e, values)
		d := NewDecoder(e.Finish())
		if got := code(d, make([]int32, len(values))); !slices.Equal(got, want) || d.Unread() != 0 {
			t.Fatalf("got %v, want %v, with %d bytes unread", got, want, d.Unread())
		}
	})
}

func TestLengthIsNearTheEntropyAndTheMeter(t *testing.T) {
	const n, chance = 200000, 0.1
	e, meter, random := NewEncoder(), &Meter{Learn: true}, rand.New(rand.NewPCG(1, 2))
	var coded, metered Prob
	for range n {
		meter.Bit(&metered, e.Bit(&coded, random.Float64() < chance))
	}
	entropy := -n * (chance*math.Log2(chance) + (1-chance)*math.Log2(1-chance))
	for name, bits := range map[string]float64{"encoder": float64(8 * len(e.Finish())), "meter": meter.Bits} {
		if math.Abs(bits/entropy-1) > 0.01 {
			t.Errorf("%s: %v bits for an entropy of %v", name, bits, entropy)
		}
	}
}
