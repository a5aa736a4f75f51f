package plan

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestChoose(t *testing.T) {
	for _, c := range []struct {
		name   string
		points [][2]float64 // bpp, MSE
		rates  []float64
		want   []int
	}{
		{"a near vertex beats a nearer point off the hull", [][2]float64{{0.1, 100}, {0.45, 40}, {0.5, 39.9}, {1, 10}}, []float64{0.5}, []int{1}},
		{"the front stands in where the hull has a gap", [][2]float64{{0.1, 100}, {0.5, 90}, {0.55, 60}, {1, 10}}, []float64{0.1, 0.5, 1}, []int{0, 2, 3}},
		{"a beaten point is never taken", [][2]float64{{0.2, 10}, {1, 20}}, []float64{0.2, 1}, []int{0}},
		{"a target out of reach does not take another's point", [][2]float64{{0.5, 50}, {0.7, 30}, {1, 10}}, []float64{0.1, 0.5}, []int{0, 1}},
		{"of equals, the first", [][2]float64{{1, 0}, {1, 0}}, []float64{0.5, 1}, []int{0}},
	} {
		var trials []Trial
		for i, p := range c.points {
			trials = append(trials, Trial{Candidate: i, BPP: p[0], MSE: p[1]})
		}
		var got []int
		for _, trial := range choose(trials, c.rates) {
			got = append(got, trial.Candidate)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: chose %v, want %v", c.name, got, c.want)
		}
	}
}

func TestChoicesAreUnbeatenAndApart(t *testing.T) {
	trial := rapid.Custom(func(t *rapid.T) Trial {
		return Trial{BPP: rapid.Float64Range(0.01, 4).Draw(t, "bpp"), MSE: rapid.Float64Range(0, 500).Draw(t, "mse")}
	})
	rapid.Check(t, func(t *rapid.T) {
		trials, rates := rapid.SliceOfN(trial, 1, 60).Draw(t, "trials"), []float64{0.2, 0.45, 0.9, 1.2}
		chosen := choose(trials, rates)
		if len(chosen) < 1 || len(chosen) > len(rates) {
			t.Fatalf("chose %d points", len(chosen))
		}
		for i, c := range chosen {
			if slices.ContainsFunc(trials, func(o Trial) bool { return o.BPP <= c.BPP && o.MSE < c.MSE }) {
				t.Fatalf("%v is beaten", c)
			}
			if i > 0 && c.BPP/chosen[i-1].BPP < apart {
				t.Fatalf("%v is too near %v", c, chosen[i-1])
			}
		}
	})
}

func TestChooseBySparsityIgnoresTheRate(t *testing.T) {
	trials := []Trial{
		{Candidate: 0, BPP: 0.1, MSE: 1, Nonzeros: 4, UnquantisedMSE: 50},
		{Candidate: 1, BPP: 9, MSE: 99, Nonzeros: 4, UnquantisedMSE: 20},
		{Candidate: 2, BPP: 9, MSE: 99, Nonzeros: 1, UnquantisedMSE: 80},
	}
	r := refinement{targets: []float64{1, 4}, bySparsity: true}
	for _, trial := range trials {
		r.tried = append(r.tried, map[int]Trial{0: trial})
	}
	if got := r.choose(); !slices.Equal(got, []Trial{trials[2], trials[1]}) {
		t.Errorf("chose %v", got)
	}
}
