package num

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestPowerTableHasTheBitsOfPower(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, exponent := range []float64{-1, -0.7, -0.3, 0} {
		p := NewPower(exponent)
		for _, from := range []float64{0, 1e-40, 0.3, 7, 1e36, 1e300, math.Inf(1)} {
			table := p.Table(from)
			for range 2000 {
				ratio := math.Exp2(40*random.Float64() - 8)
				got, ok := table.Of(from * ratio)
				if ok && got != p.Of(from*ratio) || !ok && from > 0.1 && from < 10 && ratio >= 1 && ratio < 1<<23 {
					t.Fatalf("(%v·%v)^%v: got %v, %v", from, ratio, exponent, got, ok)
				}
			}
		}
	}
}
