package learn_test

import (
	"math"
	"testing"

	"gvcsr/baselines/learners"
	"gvcsr/codec"
	"gvcsr/datasets"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

func TestGVCSRObjective(t *testing.T) {
	s := patches("sample-train", 1500)
	start := must(learners.Initial(s, 128, 1))
	trace := func(l solvers.Learner, iterations int) (rounds []sparse.Round) {
		l.Iterations = iterations
		must(l.Learn(t.Context(), start, s, func(r sparse.Round) { rounds = append(rounds, r) }))
		return rounds
	}
	l := solvers.NewLearner(60, 0.01)
	rounds := trace(l, 10)
	want := solvers.Objective(start, s, must(l.ADMM.Code(t.Context(), start, s)), 60, 0.01).Objective / float64(s.K)
	if math.Abs(rounds[0].Objective-want) > 1e-9*want {
		t.Errorf("the first objective is %v; Algorithm 1 reaches %v", rounds[0].Objective, want)
	}
	for i, r := range rounds[1:] {
		if r.Objective >= rounds[i].Objective || r.Nonzeros > 1.2*rounds[0].Nonzeros {
			t.Errorf("%+v follows %+v", r, rounds[i])
		}
	}

	byBeta := l
	byBeta.ADMM.BetaK, byBeta.ADMM.Beta = 0, 0.01/float64(s.K)
	if got := trace(byBeta, 2)[1].Objective; math.Abs(got-rounds[1].Objective) > 1e-6*got {
		t.Errorf("with β in place of βK the objective is %v, want %v", got, rounds[1].Objective)
	}

	l.AsPrinted = true
	printed := trace(l, 2)
	if printed[0].Objective != rounds[0].Objective || printed[1].Objective < 2*printed[0].Objective || printed[1].Nonzeros < 64 {
		t.Errorf("as printed, the second round should turn dense: %+v", printed)
	}
}

func TestRDLearnerLowersTheRealCost(t *testing.T) {
	const step = 16
	s := patches("sample-train", 8000)
	start := must(learners.Initial(s, 128, 1))
	img := must(datasets.Mosaic(must(must(datasets.Open("", "sample-test")).Load(t.Context())), 8, 2000, 1)).Gray
	heldOut, coder := codec.Split(img, 8), solvers.NewRDBeam(step)
	coder.Width = 2
	cost := func(d *sparse.Dictionary) float64 {
		codes := must(coder.Code(t.Context(), d, heldOut.Signals))
		bits := 8 * len(must(codec.Encode(heldOut, d, codes, step)))
		return solvers.Objective(d, heldOut.Signals, codes, 0, 0).Distortion + coder.Slope*step*step*float64(bits)
	}
	rd := solvers.NewRDLearner(step)
	rd.Width, rd.Iterations = 2, 10
	d := must(rd.Learn(t.Context(), start, s, nil))
	ksvd := must(learners.KSVD{Sparsity: 8, Iterations: 10}.Learn(t.Context(), start, s, nil))
	ksvd = codec.SortByRoughness(ksvd)
	if ours, theirs := cost(d), cost(ksvd); ours > 0.97*theirs {
		t.Errorf("the cost is %.0f, and %.0f with K-SVD's dictionary", ours, theirs)
	}

	var uses [4]int // by quarter of the dictionary
	for _, j := range must(coder.Code(t.Context(), d, s)).Index {
		uses[int(j)*len(uses)/d.M()]++
	}
	// The middle quarters differ by less than another search moves them.
	if uses[0] <= max(uses[1], uses[2]) || min(uses[1], uses[2]) <= uses[3] {
		t.Errorf("the atoms are not in order of use: %v", uses)
	}
}
