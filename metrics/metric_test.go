package metrics

import (
	"image"
	"math/rand/v2"
	"testing"
)

// Every row of the table must be whole, and must prefer less noise to more.
func TestEveryMetricRanksCopiesByTheirNoise(t *testing.T) {
	taken := map[string]bool{Primary().Column: true}
	for _, m := range All() {
		if m.Name == "" || m.Label == "" || m.Version == "" || !(m.Tolerance > 0) || m.Column == "" || taken[m.Column] {
			t.Errorf("the row %+v lacks something, or has another's column", m)
		}
		taken[m.Column] = true
		merit := func(noise int) float64 {
			side := max(m.MinSide, 16)
			value, err := m.Measure(t.Context(), noisyRamp(side, 0), noisyRamp(side, noise))
			if err != nil {
				t.Fatalf("%s: %v", m.Name, err)
			}
			return m.Sign() * m.Scaled(value)
		}
		if exact, light, heavy := merit(0), merit(4), merit(40); !(exact > light && light > heavy) {
			t.Errorf("%s ranks no, light and heavy noise as %v, %v and %v", m.Name, exact, light, heavy)
		}
	}
}

func noisyRamp(side, noise int) *image.Gray {
	random := rand.New(rand.NewPCG(1, 2))
	img := image.NewGray(image.Rect(0, 0, side, side))
	for i := range img.Pix {
		img.Pix[i] = uint8(200*(i%side)/side + random.IntN(noise+1))
	}
	return img
}
