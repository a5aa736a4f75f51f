package learners

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

func TestInitialDrawsDistinctPatchesThatAreNotFlat(t *testing.T) {
	s := sparse.NewSignals(30, 30)
	for k := 0; k < s.K; k += 2 {
		s.At(k)[k] = 5
	}
	drawn := func(seed uint64) (which []int) {
		d := must(Initial(s, 15, seed))
		for j := range d.M() {
			which = append(which, slices.Index(d.Atom(j), 1))
		}
		return which
	}
	for i, k := range slices.Sorted(slices.Values(drawn(1))) {
		if k != 2*i {
			t.Fatalf("drew %v; want each even signal once", drawn(1))
		}
	}
	if !slices.Equal(drawn(1), drawn(1)) || slices.Equal(drawn(1), drawn(2)) {
		t.Error("the draw does not follow the seed")
	}
	for atoms, want := range map[int]string{0: "needs 1 to", 16: "only 15 of 30", 31: "more atoms"} {
		if _, err := Initial(s, atoms, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%d atoms: error %v, want %q", atoms, err, want)
		}
	}
}

func TestOvercompleteDCT(t *testing.T) {
	base := must(overcompleteDCT(64))
	if base.M() != 100 || must(overcompleteDCT(20)).M() != 25 || must(overcompleteDCT(1)).M() != 1 {
		t.Fatal("wrong number of base atoms")
	}
	wave := func(k int) []float64 {
		w, mean := make([]float64, 8), 0.0
		for i := range w {
			w[i] = math.Cos(math.Pi * float64(i*k) / 10)
			mean += w[i] / 8
		}
		kernel.Axpy(-mean*float64(min(k, 1)), slices.Repeat([]float64{1}, 8), w)
		return w
	}
	for j := range base.M() {
		down, across := wave(j/10), wave(j%10)
		norm := math.Sqrt(kernel.Dot(down, down) * kernel.Dot(across, across))
		for i, v := range base.Atom(j) {
			if want := down[i/8] * across[i%8] / norm; math.Abs(v-want) > 1e-14 {
				t.Fatalf("element %d of atom %d is %v, want %v", i, j, v, want)
			}
		}
	}
}

// There are so few signals that atoms are renewed in every round.
func TestSparseSGKAtomsStaySparse(t *testing.T) {
	r, s, identity := rand.New(rand.NewPCG(1, 1)), sparse.NewSignals(n, 30), make([]float64, n*n)
	for i := range s.Data {
		s.Data[i] = r.NormFloat64()
	}
	for i := range n {
		identity[i*n+i] = 1
	}
	l := SparseSGK{Sparsity: 2, AtomSparsity: 3, Iterations: 4, Base: must(sparse.NewDictionary(n, identity))}
	d := must(l.Learn(t.Context(), must(Initial(s, 20, 1)), s, nil))
	for j := range d.M() {
		if used := kernel.Above(nil, d.Atom(j), 1e-12); len(used) > l.AtomSparsity {
			t.Errorf("atom %d uses base atoms %v", j, used)
		}
	}
}

func TestOwnSettingsAreChecked(t *testing.T) {
	l := newLiteral(t, 50)
	for want, learner := range map[string]sparse.Learner{
		"batch":            ODL{Sparsity: 1, Iterations: 1},
		"forgetting":       ODL{Sparsity: 1, Iterations: 1, Batch: 1, Forgetting: math.NaN()},
		"tolerance":        KSVD{Sparsity: 1, Iterations: 1, Tolerance: -1},
		"memory":           RLS{Sparsity: 1, Iterations: 1, Batch: 1},
		"atom_sparsity is": SparseSGK{Sparsity: 1, Iterations: 1},
		"is above 9":       SparseSGK{Sparsity: 1, Iterations: 1, AtomSparsity: 10},
		"base has 4 rows":  SparseSGK{Sparsity: 1, Iterations: 1, AtomSparsity: 1, Base: must(overcompleteDCT(4))},
	} {
		if _, err := learner.Learn(t.Context(), l.start, l.signals, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: error %v, want %q", learner, err, want)
		}
	}
}

// Atoms are renewed between these passes, and the short memory brings C back to its scale often.
func TestRecursionEqualsBatchesOfOne(t *testing.T) {
	l := newLiteral(t, 25)
	single := RLS{Sparsity: 2, Iterations: 5, Batch: 1, Memory: 2, Seed: seed}
	l.d = columns(must(single.Learn(t.Context(), l.start, l.signals, nil)).Atoms())
	single.Recursive = true
	l.compare(single, 1e-5)
}

// No signal has a part along the last atom, so that without a floor its entry of C would overflow.
func TestRecursionSurvivesAnUnusedAtom(t *testing.T) {
	l := newLiteral(t, 20000)
	for k := range l.signals.K {
		l.signals.At(k)[0] = 0
	}
	start := must(sparse.NewDictionary(n, slices.Concat(must(Initial(l.signals, m, 1)).Atoms(), []float64{1}, make([]float64, n-1))))
	d := must(RLS{Sparsity: sparsity, Iterations: 1, Batch: 1, Memory: 1, Recursive: true}.Learn(t.Context(), start, l.signals, nil))
	if !slices.Equal(d.Atom(m), start.Atom(m)) {
		t.Errorf("the unused atom moved to %v", d.Atom(m))
	}
}

func TestToleranceStopsAtTheFirstPlateau(t *testing.T) {
	const limit, tolerance = 200, 0.01
	l := newLiteral(t, 400)
	for _, learner := range []func(int, float64) sparse.Learner{
		func(i int, x float64) sparse.Learner { return KSVD{Sparsity: sparsity, Iterations: i, Tolerance: x} },
		func(i int, x float64) sparse.Learner { return MOD{Sparsity: sparsity, Iterations: i, Tolerance: x} },
		func(i int, x float64) sparse.Learner { return SGK{Sparsity: sparsity, Iterations: i, Tolerance: x} },
		func(i int, x float64) sparse.Learner {
			return SparseSGK{Sparsity: sparsity, AtomSparsity: 5, Iterations: i, Tolerance: x}
		},
	} {
		var errs []float64
		early := must(learner(limit, tolerance).Learn(t.Context(), l.start, l.signals, func(r sparse.Round) { errs = append(errs, r.Error) }))
		if len(errs) <= 10 || len(errs) == limit {
			t.Fatalf("%T ran %d rounds", learner(0, 0), len(errs))
		}
		for rounds := 11; rounds <= len(errs); rounds++ {
			if gain := 1 - slices.Min(errs[:rounds])/slices.Min(errs[:rounds-10]); (gain <= tolerance) != (rounds == len(errs)) {
				t.Errorf("%T ran %d rounds, and the ten up to round %d gained %v", learner(0, 0), len(errs), rounds, gain)
			}
		}
		if fixed := must(learner(len(errs), 0).Learn(t.Context(), l.start, l.signals, nil)); !slices.Equal(early.Atoms(), fixed.Atoms()) {
			t.Errorf("%T: stopping early differs from asking for as many rounds", learner(0, 0))
		}
	}
}
