package learn_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gvcsr/baselines/coders"
	"gvcsr/baselines/learners"
	"gvcsr/datasets"
	"gvcsr/internal/kernel"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

type entry struct {
	name     string
	learner  sparse.Learner
	sparsity bool // whether it has one
}

// every returns each learner with its defaults, for pixels in 0..255.
func every(sparsity, iterations int, seed uint64) []entry {
	ksvd, mod, sgk, ssgk := learners.NewKSVD(sparsity), learners.NewMOD(sparsity), learners.NewSGK(sparsity), learners.NewSparseSGK(sparsity)
	odl, rls, gvcsr, rd := learners.NewODL(sparsity), learners.NewRLS(sparsity), solvers.NewLearner(60, 0.01), solvers.NewRDLearner(16)
	for _, n := range []*int{&ksvd.Iterations, &mod.Iterations, &sgk.Iterations, &ssgk.Iterations, &odl.Iterations, &rls.Iterations, &gvcsr.Iterations, &rd.Iterations} {
		*n = iterations
	}
	for _, s := range []*uint64{&ksvd.Seed, &mod.Seed, &sgk.Seed, &ssgk.Seed, &odl.Seed, &rls.Seed, &gvcsr.Seed, &rd.Seed} {
		*s = seed
	}
	exact, ksvdE, modE := ksvd, ksvd, mod
	exact.Exact, ksvdE.Coder, modE.Coder = true, coders.OMPE{Error: 800}, coders.OMPE{Error: 800}
	recursive, batched := rls, ksvd
	batched.Batch = 500
	recursive.Recursive = true
	return []entry{
		{"ksvd", ksvd, true}, {"ksvd-exact", exact, true}, {"mod", mod, true}, {"sgk", sgk, true}, {"ssgk", ssgk, true},
		{"odl", odl, true}, {"rls", rls, true}, {"rls-recursive", recursive, true}, {"ksvd-batch", batched, true},
		{"ksvd-omp-e", ksvdE, false}, {"mod-omp-e", modE, false}, {"gvcsr", gvcsr, false}, {"rd", rd, false},
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func patches(dataset string, count int) *sparse.Signals {
	images := must(must(datasets.Open("", dataset)).Load(context.Background()))
	return must(datasets.TrainingPatches(images, 8, count, 1))
}

func noise(r *rand.Rand, n, k int, scale float64) *sparse.Signals {
	s := sparse.NewSignals(n, k)
	for i := range s.Data {
		s.Data[i] = scale * float64(r.IntN(2001)-1000) / 1000
	}
	return s
}

// mixtures returns k signals, each of a few atoms of d with the weights that draw gives.
func mixtures(r *rand.Rand, d *sparse.Dictionary, k, atoms int, draw func() float64) *sparse.Signals {
	s := sparse.NewSignals(d.N(), k)
	for i := range k {
		for _, j := range r.Perm(d.M())[:atoms] {
			kernel.Axpy(draw(), d.Atom(j), s.At(i))
		}
	}
	return s
}

func checkRecovery(t *testing.T, l sparse.Learner, r *rand.Rand, truth *sparse.Dictionary) {
	t.Helper()
	s := mixtures(r, truth, 1500, 3, r.NormFloat64)
	learned, found := must(l.Learn(t.Context(), must(learners.Initial(s, truth.M(), 1)), s, nil)), 0
	for j := range truth.M() {
		var best float64
		for i := range learned.M() {
			best = max(best, math.Abs(kernel.Dot(truth.Atom(j), learned.Atom(i))))
		}
		if best > 0.99 {
			found++
		}
	}
	if t.Logf("%d of %d atoms recovered", found, truth.M()); 5*found < 4*truth.M() {
		t.Error("want at least 80%")
	}
}

func TestRecoversPlantedDictionary(t *testing.T) {
	const seed = 1
	for _, e := range every(3, 80, seed) {
		if !e.sparsity {
			continue
		}
		t.Run(e.name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 1))
			truth := must(sparse.NormalisedDictionary(20, noise(r, 20, 50, 1).Data))
			if l, ok := e.learner.(learners.SparseSGK); ok {
				l.Base, l.AtomSparsity = must(sparse.NormalisedDictionary(20, noise(r, 20, 25, 1).Data)), 6
				// No weight dominates, or planted atoms would be duplicates of each other.
				weight := func() float64 { return math.Copysign(1+r.Float64(), r.NormFloat64()) }
				e.learner, truth = l, must(sparse.NormalisedDictionary(20, mixtures(r, l.Base, 50, 4, weight).Data))
			}
			checkRecovery(t, e.learner, r, truth)
		})
	}
}

func TestBeatsItsStartOnHeldOutPatches(t *testing.T) {
	const iterations = 6
	s, heldOut := patches("sample-train", 4000), patches("sample-test", 2000)
	start := must(learners.Initial(s, 128, 1))
	loss := func(d *sparse.Dictionary) float64 {
		return solvers.Objective(d, heldOut, must(coders.OMPL{Sparsity: 4}.Code(t.Context(), d, heldOut)), 0, 0).Distortion
	}
	for _, e := range every(4, iterations, 1) {
		t.Run(e.name, func(t *testing.T) {
			var rounds []sparse.Round
			d := must(e.learner.Learn(t.Context(), start, s, func(r sparse.Round) { rounds = append(rounds, r) }))
			if ratio := loss(d) / loss(start); !(ratio < 0.97) {
				t.Errorf("the held-out error is %.3f of the start's", ratio)
			}
			if len(rounds) != iterations {
				t.Fatalf("%d rounds reported, want %d", len(rounds), iterations)
			}
			for i, r := range rounds {
				if r.Number != i+1 || !(r.Error > 0 && r.Objective >= r.Error/2 && r.Nonzeros > 0 && r.Coding > 0 && r.Update > 0) {
					t.Errorf("round %d is reported as %+v", i+1, r)
				}
			}
		})
	}
}

// digests trains every learner on enough signals to split each loop among jobs.
func digests(t *testing.T, jobs int, seed uint64) (lines string) {
	s := noise(rand.New(rand.NewPCG(1, 2)), 20, 3100, 40)
	start := must(learners.Initial(s, 12, 1))
	signals, atoms := slices.Clone(s.Data), slices.Clone(start.Atoms())
	for _, e := range every(5, 2, seed) {
		d := must(withWarmup(e.learner, 2).Learn(sparse.WithJobs(t.Context(), jobs), start, s, nil))
		lines += fmt.Sprintf("%s %x\n", e.name, sha256.Sum256(fmt.Append(nil, d.Atoms())))
		if !slices.Equal(signals, s.Data) || !slices.Equal(atoms, start.Atoms()) {
			t.Fatalf("%s changed its arguments", e.name)
		}
	}
	return lines
}

func TestSameBitsEverywhere(t *testing.T) {
	const child = "GVCSR_TEST_PRINT_DIGESTS"
	want := digests(t, 1, 1)
	if os.Getenv(child) != "" {
		fmt.Print(want)
		return
	}
	if got := digests(t, 3, 1); got != want {
		t.Errorf("3 jobs give\n%s1 job gives\n%s", got, want)
	}
	for line := range strings.Lines(digests(t, 1, 2)) {
		if strings.Contains(want, line) {
			t.Errorf("another seed has no effect on %s", line)
		}
	}
	if kernel.Name() == "go" {
		return
	}
	for _, off := range []string{"cpu.avx512f=off", "cpu.avx512f=off,cpu.avx2=off"} {
		cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestSameBitsEverywhere$")
		cmd.Env = append(os.Environ(), child+"=1", "GODEBUG="+off)
		if out, err := cmd.Output(); err != nil || !strings.Contains(string(out), want) {
			t.Errorf("with %s: %v\n%swant\n%s", off, err, out, want)
		}
	}
}

func TestRefusesBeforeWork(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 3))
	good := noise(r, 16, 100, 100)
	constant := &sparse.Signals{N: 16, K: 100, Data: slices.Repeat([]float64{0.1}, 1600)}
	mostlyFlat, withNaN := sparse.NewSignals(16, 100), noise(r, 16, 100, 100)
	copy(mostlyFlat.Data, good.Data[:5*16])
	withNaN.Data[35] = math.NaN()
	for _, c := range []struct {
		s                           *sparse.Signals
		atoms, sparsity, iterations int
		want                        string
	}{
		{good.Slice(0, 0), 20, 2, 1, "no training patches"},
		{good.Slice(0, 19), 20, 2, 1, "more atoms (20) than training patches (19)"},
		{sparse.NewSignals(16, 100), 20, 2, 1, "all 100 training patches are flat"},
		{constant, 20, 2, 1, "all 100 training patches are flat"},
		{mostlyFlat, 20, 2, 1, "only 5 of 100 are not flat"},
		{withNaN, 20, 2, 1, "row 3, column 2 is NaN"},
		{nil, 20, 2, 1, "no signals"},
		{noise(r, 9, 100, 1), 20, 2, 1, "9 rows"},
		{good, 20, 2, 0, "iterations"},
		{good, 20, 0, 1, "sparsity is 0"},
		{good, 20, 17, 1, "sparsity 17 is above the length of a patch"},
		{good, 8, 9, 1, "sparsity 9 is above the number of atoms"},
	} {
		start := must(learners.Initial(good, c.atoms, 1))
		for _, e := range every(c.sparsity, c.iterations, 1) {
			if strings.HasPrefix(c.want, "sparsity") && !e.sparsity {
				continue
			}
			_, err := e.learner.Learn(t.Context(), start, c.s, func(sparse.Round) { t.Errorf("%s began work", e.name) })
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: error %v, want %q", e.name, err, c.want)
			}
		}
	}
}

// The signals lie on one line, so all atoms are duplicates and AAᵀ is singular.
func TestSurvivesDegenerateSignals(t *testing.T) {
	for _, scale := range []float64{100, 1e90} {
		line, s := noise(rand.New(rand.NewPCG(1, 4)), 16, 1, scale), sparse.NewSignals(16, 40)
		for k := range s.K {
			kernel.Axpy(float64(k%5), line.Data, s.At(k))
		}
		for _, e := range every(3, 3, 1) {
			d, err := e.learner.Learn(t.Context(), must(learners.Initial(s, 20, 1)), s, nil)
			if err != nil {
				if scale > 1e6 && !e.sparsity { // α and the step are then beyond rounding
					continue
				}
				t.Fatalf("%s at scale %g: %v", e.name, scale, err)
			}
			left := solvers.Objective(d, line, must(coders.OMPL{Sparsity: 3}.Code(t.Context(), d, line)), 0, 0).Distortion
			if !(left < 0.01*kernel.Dot(line.Data, line.Data)) {
				t.Errorf("%s at scale %g lost the only direction", e.name, scale)
			}
		}
	}
}

func TestReportsThatNoAtomIsUsed(t *testing.T) {
	s := noise(rand.New(rand.NewPCG(1, 5)), 16, 100, 0.01)
	for _, e := range every(3, 2, 1) {
		if _, err := e.learner.Learn(t.Context(), must(learners.Initial(s, 20, 1)), s, nil); e.sparsity != (err == nil) ||
			err != nil && !strings.Contains(err.Error(), "used no atom") {
			t.Errorf("%s on faint signals: %v", e.name, err)
		}
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	s := noise(rand.New(rand.NewPCG(1, 6)), 16, 200, 100)
	for _, e := range every(3, 50, 1) {
		ctx, cancel := context.WithCancel(t.Context())
		rounds := 0
		_, err := e.learner.Learn(ctx, must(learners.Initial(s, 20, 1)), s, func(sparse.Round) { rounds++; cancel() })
		if cancel(); !errors.Is(err, context.Canceled) || rounds != 1 {
			t.Errorf("%s: %v after %d rounds", e.name, err, rounds)
		}
	}
}

func withWarmup(learner sparse.Learner, rounds int) sparse.Learner {
	l := reflect.New(reflect.TypeOf(learner)).Elem()
	l.Set(reflect.ValueOf(learner))
	l.FieldByName("Warmup").SetInt(int64(rounds))
	return l.Interface().(sparse.Learner)
}

func TestEveryLearnerGainsByAWarmup(t *testing.T) {
	s := patches("sample-train", 2000)
	start := must(learners.Initial(s, 24, 1))
	for _, e := range every(3, 1, 1) {
		var cold, warm []sparse.Round
		must(e.learner.Learn(t.Context(), start, s, func(r sparse.Round) { cold = append(cold, r) }))
		must(withWarmup(e.learner, 6).Learn(t.Context(), start, s, func(r sparse.Round) { warm = append(warm, r) }))
		if len(warm) != 7 || warm[6].Number != 7 || warm[6].Objective >= cold[0].Objective {
			t.Errorf("%s: the rounds with a warm-up are %+v, and without %+v", e.name, warm, cold)
		}
	}
}

// sizes is OMP, and notes how many signals each call had.
type sizes struct{ seen *[]int }

func (c sizes) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	*c.seen = append(*c.seen, s.K)
	return coders.OMPL{Sparsity: 2}.Code(ctx, d, s)
}

func TestAWarmupGrowsFromEightSignalsAnAtomToAnEighthOfAll(t *testing.T) {
	for count, want := range map[int][]int{
		2048: {64, 128, 256, 2048, 2048},
		100:  {32, 32, 32, 100, 100},
		20:   {20, 20, 20, 20, 20},
	} {
		var seen []int
		s := noise(rand.New(rand.NewPCG(1, 7)), 8, count, 100)
		l := learners.KSVD{Coder: sizes{&seen}, Warmup: 3, Iterations: 2}
		must(l.Learn(t.Context(), must(learners.Initial(s, 4, 1)), s, nil))
		if !slices.Equal(seen, want) {
			t.Errorf("of %d signals the rounds coded %v, want %v", count, seen, want)
		}
	}
}

// No ten rounds can gain everything, so a tolerance of 1 stops at the first chance.
func TestEveryLearnerHeedsItsTolerance(t *testing.T) {
	s := noise(rand.New(rand.NewPCG(1, 7)), 16, 60, 100)
	for _, e := range every(3, 14, 1) {
		l := reflect.New(reflect.TypeOf(e.learner)).Elem()
		l.Set(reflect.ValueOf(e.learner))
		l.FieldByName("Tolerance").SetFloat(1)
		rounds := 0
		must(l.Interface().(sparse.Learner).Learn(t.Context(), must(learners.Initial(s, 20, 1)), s, func(sparse.Round) { rounds++ }))
		if rounds != 11 {
			t.Errorf("%s ran %d rounds, want 11", e.name, rounds)
		}
	}
}
