package plan_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "gvcsr/experiments/internal/kinds"
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/spec"
	"gvcsr/sparse"
)

// A model is a coder whose rate falls with alpha. It loses quality as its step and beta_k leave their best values.
type model struct {
	bestStep, bestBeta float64
	failsAbove         float64 // an alpha; 0 if there is none
}

func (m model) measure(_ context.Context, _ int, c spec.Coder, step float64) (plan.Trial, error) {
	alpha, beta := c.Values.Number("alpha"), c.Values.Number("beta_k")
	if m.failsAbove > 0 && alpha > m.failsAbove {
		return plan.Trial{}, errors.New("too large")
	}
	bpp := 100 / alpha
	loss := math.Pow(math.Log(step/m.bestStep), 2) + math.Pow(math.Log(beta/m.bestBeta), 2)
	return plan.Trial{Step: step, BPP: bpp, MSE: 100 / bpp * (1 + loss/10)}, nil
}

func (m model) tune(t rapid.TB, jobs int, tuning, sweep string) (plan.Searched, error) {
	const text = "{train: a, test: b, tuning: {%s}, methods: {gvcsr: {sweep: %s}}}"
	document, err := spec.Parse("test", fmt.Sprintf(text, tuning, sweep))
	if err != nil {
		t.Fatal(err)
	}
	s, err := document.Resolve(spec.Variant{})
	if err != nil {
		t.Fatal(err)
	}
	return plan.Search(sparse.WithJobs(context.Background(), jobs), s.Panels[0], m.measure)
}

func TestRefinementEndsWhereTheExhaustiveSearchDoes(t *testing.T) {
	const (
		tuning = "budget: 136, rates: [0.3, 0.6, 1.2], steps: {from: 4, to: 220, count: 18}"
		sweep  = "{alpha: {from: 10, to: 2560, count: 17}, beta_k: {from: 0.001, to: 2, count: 8}}"
	)
	rapid.Check(t, func(t *rapid.T) {
		m := model{
			bestStep: rapid.Float64Range(5, 180).Draw(t, "step"),
			bestBeta: rapid.Float64Range(0.001, 2).Draw(t, "beta"),
		}
		all, errAll := m.tune(t, 1, tuning+", exhaustive: true", sweep)
		few, errFew := m.tune(t, rapid.IntRange(1, 4).Draw(t, "jobs"), tuning, sweep)
		if err := errors.Join(errAll, errFew); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(few.Choices, all.Choices) || all.Trials != 136*18 || few.Trials > all.Trials/8 {
			t.Fatalf("%v, but the exhaustive search has %v", few, all)
		}
	})
}

func TestWidening(t *testing.T) {
	const (
		steps  = "steps: [4, 8, 16]"
		alphas = "{alpha: {from: 25, to: 100, count: 3}, beta_k: 0.01}"
	)
	usual := model{bestStep: 8, bestBeta: 0.01}
	for _, c := range []struct {
		name, tuning, sweep string
		model               model
		want                string
	}{
		{"a range widens upwards", "rates: 0.25, " + steps, alphas, usual, "alpha=400 beta_k=0.01 8 []"},
		{"and downwards", "rates: 8, " + steps, alphas, usual, "alpha=12.5 beta_k=0.01 8 []"},
		{
			"a list does not", "rates: 0.25, " + steps, "{alpha: [25, 50, 100], beta_k: 0.01}",
			usual, "alpha=100 beta_k=0.01 8 [alpha]",
		},
		{"the budget stops it", "rates: 0.25, budget: 4, " + steps, alphas, usual, "alpha=200 beta_k=0.01 8 [alpha]"},
		{
			"so does a failure", "rates: 0.25, " + steps, alphas,
			model{8, 0.01, 200}, "alpha=200 beta_k=0.01 8 [alpha]",
		},
		{
			"an exhaustive search keeps to what is written", "rates: 0.25, exhaustive: true, " + steps, alphas,
			usual, "alpha=100 beta_k=0.01 8 [alpha]",
		},
		{
			"a range of steps widens", "rates: 2, steps: {from: 4, to: 16, count: 3}", alphas,
			model{64, 0.01, 0}, "alpha=50 beta_k=0.01 64 []",
		},
		{"a list of steps does not", "rates: 2, " + steps, alphas, model{64, 0.01, 0}, "alpha=50 beta_k=0.01 16 [step]"},
	} {
		got, err := c.model.tune(t, 2, c.tuning, c.sweep)
		if err != nil || !slices.Equal(got.Choices, []string{c.want}) {
			t.Errorf("%s: got %q, %v; want %q", c.name, got.Choices, err, c.want)
		}
	}
}

func TestFailureOfAWrittenCandidateFailsTheSearch(t *testing.T) {
	if _, err := (model{8, 0.01, 60}).tune(t, 2, "", "{alpha: [25, 50, 100]}"); err == nil {
		t.Error("no error")
	}
}

func TestRangesGoOnWithinTheLimitsOfTheirParameters(t *testing.T) {
	const text = "{train: a, test: b, methods: {omp-l: {sweep: {sparsity: {from: 2, to: 32, count: 5}}}}}"
	document, _ := spec.Parse("test", text)
	s, err := document.Resolve(spec.Variant{})
	if err != nil {
		t.Fatal(err)
	}
	for rung, want := range map[int]string{-2: "", -1: "sparsity=1", 2: "sparsity=8", 5: "sparsity=64", 6: ""} {
		c, ok := s.Panels[0].Methods[0].Sweep.At(spec.Position{Rungs: []int{rung}})
		if ok != (want != "") || c.Setting != want {
			t.Errorf("rung %d has %q, want %q", rung, c.Setting, want)
		}
	}
}
