package num

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithMath(t *testing.T) {
	near := func(name string, got, want float64) {
		t.Helper()
		if got != want && !(math.Abs(got-want) <= 1e-13*math.Abs(want)) {
			t.Fatalf("%s = %v, want %v", name, got, want)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 10000 {
		x, y := math.Exp(10*random.NormFloat64()), 4*random.Float64()-2
		near("Log", Log(x), math.Log(x))
		near("Log10", Log10(x), math.Log(x)/math.Ln10)
		near("Exp", Exp(20*y), math.Exp(20*y))
		near("Pow", Pow(x, y), math.Pow(x, y))
	}
	for _, c := range [][2]float64{{0, 0}, {0, 2}, {0, -1}, {1, math.Inf(1)}, {2, 10}, {2, 5000}, {2, -5000}} {
		near("Pow", Pow(c[0], c[1]), math.Pow(c[0], c[1]))
	}
}

func TestPowerAgreesWithMath(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, exponent := range []float64{-1, -0.3, 0, 0.7} {
		p := NewPower(exponent)
		for range 10000 {
			x := math.Exp(40 * random.NormFloat64())
			if got, want := p.Of(x), math.Pow(x, exponent); !(math.Abs(got-want) <= 2e-11*want) {
				t.Fatalf("%v^%v = %v, want %v", x, exponent, got, want)
			}
		}
	}
}
