package solvers

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gvcsr/baselines/coders"
	"gvcsr/internal/entropy"
	"gvcsr/internal/testkit"
	"gvcsr/solvers/internal/beam"
	"gvcsr/sparse"
)

func TestWidthOneFollowsORMP(t *testing.T) {
	d, s := testkit.Dictionary(t, 20, 60, 1), testkit.Noise(20, 100, 10, 2)
	codes := mustCode(t, Beam{Alpha: 25, Width: 1, Rounds: 1}, d, s)
	for k := range s.K {
		index, value := codes.At(k)
		wantIndex, wantValue := mustCode(t, coders.ORMP{Sparsity: len(index)}, d, s.Slice(k, k+1)).At(0)
		if !slices.Equal(index, wantIndex) || !floats.EqualApprox(value, wantValue, 1e-9) {
			t.Fatalf("signal %d: got %v %v, want %v %v", k, index, value, wantIndex, wantValue)
		}
	}
}

func TestWideBeamFindsTheOptimum(t *testing.T) {
	const n, m, alpha = 7, 10, 30
	d, s := testkit.Dictionary(t, n, m, 1), testkit.Noise(n, 40, 10, 2)
	optimum := leastObjective(t, d, s, alpha)
	objective := func(width int) float64 {
		return Objective(d, s, mustCode(t, Beam{Alpha: alpha, Width: width, Rounds: 1}, d, s), alpha, 0).Objective
	}
	if wide, greedy := objective(256), objective(1); math.Abs(wide-optimum) > 1e-6 || greedy < optimum+1 {
		t.Errorf("the optimum is %v; width 256 reaches %v and width 1 %v", optimum, wide, greedy)
	}
}

func TestMoreSearchLowersTheObjective(t *testing.T) {
	const alpha, betaK = 20, 0.5
	d, s := testkit.Dictionary(t, 16, 50, 1), testkit.Noise(16, 200, 10, 2)
	floats.AddConst(12, s.Data) // gives the rows of A a mean
	last := math.Inf(1)
	for _, b := range []Beam{
		{Width: 1, Rounds: 1}, {BetaK: betaK, Width: 1, Rounds: 1}, {BetaK: betaK, Width: 1, Rounds: 1, Swaps: 5},
		{BetaK: betaK, Width: 16, Rounds: 1, Swaps: 5}, {BetaK: betaK, Width: 16, Rounds: 3, Swaps: 5},
	} {
		b.Alpha = alpha
		got := Objective(d, s, mustCode(t, b, d, s), alpha, betaK).Objective
		if got >= last {
			t.Errorf("%+v reaches %v, after %v", b, got, last)
		}
		last = got
	}
}

func TestRDBeamBeatsRDOMPAtItsOwnCost(t *testing.T) {
	const step = 8
	d, s := testkit.Dictionary(t, 16, 64, 1), testkit.Noise(16, 600, 10, 2)
	cost := func(c sparse.Coder) float64 {
		codes := mustCode(t, c, d, s)
		total, rate := Objective(d, s, codes, 0, 0).Distortion, entropy.FitRate(codes, step, 0).NewRate()
		for k := range s.K {
			index, value := codes.At(k)
			level := make([]int32, len(value))
			for i, v := range value {
				if level[i] = int32(v / step); float64(level[i])*step != v {
					t.Fatalf("%T: %v is no multiple of the step", c, v)
				}
			}
			rate.Seek(k)
			total += NewRDBeam(step).Slope * step * step * rate.Bits(index, level)
		}
		return total
	}
	greedy := NewRDBeam(step)
	greedy.Width = 1
	if wide, narrow, rdomp := cost(NewRDBeam(step)), cost(greedy), cost(coders.NewRDOMP(step)); wide >= narrow || narrow >= rdomp {
		t.Errorf("costs: default width %v, width 1 %v, RDOMP %v", wide, narrow, rdomp)
	}
}

func TestRDLearnerRefusesSignalsBeyondItsLevels(t *testing.T) {
	d, s := testkit.Dictionary(t, 16, 20, 1), testkit.Noise(16, 100, 1e12, 2)
	if _, err := NewRDLearner(1).Learn(t.Context(), d, s, nil); err == nil || !strings.Contains(err.Error(), "raise step") {
		t.Errorf("got %v", err)
	}
}

func TestOrthogonalAtomsAreThresholded(t *testing.T) {
	const alpha = 30
	d, s := dct(t), testkit.Noise(64, 50, 10, 2)
	codes := mustCode(t, NewBeam(alpha), d, s)
	for k := range s.K {
		var want []int32
		for j := range d.M() {
			if c := floats.Dot(d.Atom(j), s.At(k)); c*c/2 > alpha {
				want = append(want, int32(j))
			}
		}
		if got, _ := codes.At(k); !slices.Equal(got, want) {
			t.Fatalf("signal %d: got %v, want %v", k, got, want)
		}
	}
	if width := NewRDBeam(8).width(beam.NewSpace(d, 0)); width != 3 {
		t.Errorf("rd-beam searches the DCT at width %d", width)
	}
}

// dct returns the 63 atoms of the 8×8 DCT that have no mean, from the lowest frequency up.
func dct(t testing.TB) *sparse.Dictionary {
	wave := func(frequency, x int) float64 { return math.Cos(math.Pi * float64(frequency*(2*x+1)) / 16) }
	var atoms []float64
	for sum := 1; sum < 15; sum++ {
		for u := max(0, sum-7); u <= min(sum, 7); u++ {
			for i := range 64 {
				atoms = append(atoms, wave(u, i%8)*wave(sum-u, i/8))
			}
		}
	}
	d, err := sparse.NormalisedDictionary(64, atoms)
	if err != nil {
		t.Fatal(err)
	}
	return d
}
