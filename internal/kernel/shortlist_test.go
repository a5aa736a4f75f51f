package kernel

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Half of the elements repeat others but for a nudge that float32 cannot see, so only the float64 sums can rank them.
func TestShortlistEqualsTheFullSum(t *testing.T) {
	const m, count = 1056, 9 // m is no multiple of 64
	random := rand.New(rand.NewPCG(1, 1))
	for _, scale := range []float64{1, 1e-120, 1e120, 1e-310, 0} {
		for _, nudge := range []float64{0, 1e-15, 1e-9, 1e-7, 1} {
			for _, weightScale := range []float64{1e-3, 1, 1e6, 1e30} {
				for range 10 {
					s := &source{Rand: random}
					start, rows, rows32 := s.floats(m), s.floats(count*m), make([]float32, count*Pad32(m))
					for i := range start {
						start[i] *= scale
					}
					for k := range count + 1 {
						vector := start
						if k < count {
							vector = rows[k*m:][:m]
						}
						for i, v := range vector[:m/2] {
							vector[m-1-i] = -v * (1 + nudge*s.NormFloat64())
						}
						if k < count {
							Narrow(rows32[k*Pad32(m):], vector, 1)
						}
					}
					shortlist := NewShortlist(m, rows, func() []float32 { return rows32 }, MaxAbs(rows))
					shortlist.wait = 0
					j, value := shortlist.Start(start)
					var index []int32
					var weight []float64
					for k := range int32(count) {
						full := make([]float64, m)
						best := Find(full, Combine(full, start, rows, m, index, weight))
						if j != best || math.Float64bits(value) != math.Float64bits(full[best]) {
							t.Fatalf("%s, %d rows: got %v at %d, want %v at %d", Name(), k, value, j, full[best], best)
						}
						index, weight = append(index, k), append(weight, scale*weightScale*s.NormFloat64())
						j, value = shortlist.Strongest(index, weight)
					}
				}
			}
		}
	}
}
