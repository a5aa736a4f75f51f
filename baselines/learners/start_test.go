package learners

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gvcsr/internal/testkit"
)

func TestTheGaussianStartIsNormalAndFollowsItsSeed(t *testing.T) {
	s := testkit.Noise(400, 100, 1, 1)
	draw := func(seed uint64) []float64 {
		d, err := FromGaussian.Dictionary(s, 100, seed)
		if err != nil {
			t.Fatal(err)
		}
		return d.Atoms()
	}
	entries := draw(1)
	mean, kurtosis := stat.Mean(entries, nil), stat.ExKurtosis(entries, nil)
	if math.Abs(mean) > 0.001 || math.Abs(kurtosis) > 0.1 { // four standard errors each
		t.Errorf("mean %v, excess kurtosis %v", mean, kurtosis)
	}
	if !slices.Equal(entries, draw(1)) || slices.Equal(entries, draw(2)) {
		t.Error("the seed alone must decide the atoms")
	}
}

func TestTheDCTStartHasTheLowestFrequenciesForAnyNumberOfAtoms(t *testing.T) {
	s := testkit.Noise(16, 100, 1, 1)
	for atoms, frequencies := range map[int]float64{2: 4, 16: 4, 17: 5, 64: 8, 70: 9} {
		d, err := FromDCT.Dictionary(s, atoms, 1)
		if err != nil || d.M() != atoms {
			t.Fatalf("%d atoms: %v", atoms, err)
		}
		slowest := make([]float64, 16)
		for i := range slowest {
			slowest[i] = math.Cos(math.Pi * float64(i%4) / frequencies)
		}
		floats.AddConst(-stat.Mean(slowest, nil), slowest)
		floats.Scale(1/floats.Norm(slowest, 2), slowest)
		if !floats.EqualApprox(d.Atom(1), slowest, 1e-12) {
			t.Errorf("%d atoms: the second is %v, want %v", atoms, d.Atom(1), slowest)
		}
	}
}

func TestAStartNamesWhatItCannotDo(t *testing.T) {
	for start, want := range map[Start]string{FromDCT: "needs square patches", "zeros": `start is "zeros"; want patches`} {
		if _, err := start.Dictionary(testkit.Noise(10, 50, 1, 1), 20, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", start, err)
		}
	}
}
