package learners

import (
	"math"
	"testing"
)

// The formula is that of JPEG (ITU-T T.81, A.3.3).
func TestDCTIsJPEGs(t *testing.T) {
	wave := func(k, i int) float64 {
		if k == 0 {
			return 1 / math.Sqrt(8)
		}
		return math.Cos(float64((2*i+1)*k)*math.Pi/16) / 2
	}
	d := must(DCT(8))
	for j := range 64 {
		for i, got := range d.Atom(j) {
			if want := wave(j%8, i%8) * wave(j/8, i/8); math.Abs(got-want) > 1e-14 {
				t.Fatalf("entry %d of atom %d is %v; want %v", i, j, got, want)
			}
		}
	}
}
