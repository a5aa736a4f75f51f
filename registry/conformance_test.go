package registry

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/baselines/coders"
	"gvcsr/internal/testkit"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

func mustCode(t *testing.T, c sparse.Coder, d *sparse.Dictionary, s *sparse.Signals) *sparse.Codes {
	t.Helper()
	codes, err := c.Code(t.Context(), d, s)
	if err == nil {
		err = codes.Check(d.M(), s.K)
	}
	if err != nil {
		t.Fatal(err)
	}
	return codes
}

// builtIn leaves out the methods that tests have added.
func builtIn(rows []*Method) []*Method {
	return slices.DeleteFunc(rows, func(m *Method) bool { return m.Origin == Added })
}

// eachCoder runs a test on every coder in the table, set to find three large atoms.
func eachCoder(t *testing.T, test func(*testing.T, sparse.Coder)) {
	settings := map[string]string{
		"sparsity": "3", "error": "1", "alpha": "20", "lambda": "2", "step": "2",
		"beta_k": "0.001", "width": "4", "rounds": "2", "swaps": "2",
	}
	for _, m := range builtIn(Coders()) {
		var pairs []string
		for _, p := range m.Params() {
			if text, ok := settings[p.Name]; ok {
				pairs = append(pairs, p.Name+"="+text)
			}
		}
		v, err := set(t, m, pairs...)
		if err != nil {
			t.Fatal(err)
		}
		coder, err := v.Coder()
		if err != nil {
			t.Fatal(err)
		}
		t.Run(m.Name, func(t *testing.T) { test(t, coder) })
	}
}

func TestCodersRecoverPlantedCodes(t *testing.T) {
	d := testkit.Dictionary(t, 61, 100, 1)
	s, planted := testkit.Planted(d, 200, 3, 2)
	eachCoder(t, func(t *testing.T, c sparse.Coder) {
		codes, right := mustCode(t, c, d, s), 0
		for k := range s.K {
			index, value := codes.At(k)
			wantIndex, wantValue := planted.At(k)
			if slices.Equal(index, wantIndex) && slices.EqualFunc(value, wantValue, func(a, b float64) bool { return math.Abs(a-b) < 2 }) {
				right++
			}
		}
		if right < s.K*95/100 {
			t.Errorf("recovered %d of %d codes", right, s.K)
		}
	})
}

func TestCodersIgnoreTheNumberOfJobs(t *testing.T) {
	d, s := testkit.Dictionary(t, 16, 40, 1), testkit.Noise(16, 500, 10, 2)
	eachCoder(t, func(t *testing.T, c sparse.Coder) {
		one, err1 := c.Code(sparse.WithJobs(t.Context(), 1), d, s)
		five, err5 := c.Code(sparse.WithJobs(t.Context(), 5), d, s)
		if err1 != nil || err5 != nil || one.Nonzeros() == 0 || !reflect.DeepEqual(one, five) {
			t.Errorf("1 and 5 jobs differ, or fail: %v, %v", err1, err5)
		}
	})
}

func TestCodersLeaveFlatSignalsEmpty(t *testing.T) {
	d := testkit.Dictionary(t, 16, 40, 1)
	eachCoder(t, func(t *testing.T, c sparse.Coder) {
		for _, k := range []int{0, 1, 50} {
			if n := mustCode(t, c, d, sparse.NewSignals(16, k)).Nonzeros(); n != 0 {
				t.Errorf("%d flat signals got %d nonzeros", k, n)
			}
		}
	})
}

// The dictionaries have repeated atoms and are often too small to span the signals.
func TestCodersNeverDoWorseThanZero(t *testing.T) {
	eachCoder(t, func(t *testing.T, c sparse.Coder) {
		rapid.Check(t, func(r *rapid.T) {
			n, m, seed := rapid.IntRange(10, 20).Draw(r, "n"), rapid.IntRange(1, 30).Draw(r, "m"), rapid.Uint64().Draw(r, "seed")
			atoms := testkit.Dictionary(t, n, m, seed).Atoms()
			d, err := sparse.NewDictionary(n, slices.Concat(atoms, atoms[:n*rapid.IntRange(0, m).Draw(r, "repeats")]))
			if err != nil {
				r.Fatal(err)
			}
			s := testkit.Noise(n, 3, rapid.SampledFrom([]float64{1e-150, 1e-3, 1, 30, 1e6, 1e90}).Draw(r, "scale"), seed+1)
			if _, limited := c.(solvers.RDBeam); limited && math.Abs(s.Data[0]) > 1e10 {
				if _, err := c.Code(t.Context(), d, s); err == nil {
					r.Fatal("levels beyond the entropy coder's range: no error")
				}
				return
			}
			terms, none := solvers.Objective(d, s, mustCode(t, c, d, s), 0, 0), solvers.Objective(d, s, mustCode(t, c, d, sparse.NewSignals(n, 3)), 0, 0)
			if !(terms.Distortion <= none.Distortion*(1+1e-9)) {
				r.Fatalf("error %v; the empty code has %v", terms.Distortion, none.Distortion)
			}
		})
	})
}

func TestCodersRefuseBadInput(t *testing.T) {
	d, good, nan := testkit.Dictionary(t, 16, 40, 1), testkit.Noise(16, 5, 10, 2), testkit.Noise(16, 5, 10, 2)
	nan.Data[20] = math.NaN()
	stopped, stop := context.WithCancel(t.Context())
	stop()
	eachCoder(t, func(t *testing.T, c sparse.Coder) {
		for name, s := range map[string]*sparse.Signals{"NaN": nan, "wrong length": sparse.NewSignals(15, 5), "nil": nil} {
			if _, err := c.Code(t.Context(), d, s); err == nil {
				t.Errorf("%s: no error", name)
			}
		}
		if _, err := c.Code(stopped, d, good); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled: got %v", err)
		}
	})
	for _, c := range []sparse.Coder{
		coders.OMPL{}, coders.OMPE{Error: -1}, coders.OMPP{Alpha: math.NaN()}, coders.ORMP{}, coders.CoSaMP{Sparsity: 6},
		coders.SPA{Sparsity: 8}, coders.GISA{}, coders.RDOMP{}, solvers.ADMM{}, solvers.NewADMM(1, -1), solvers.Beam{}, solvers.RDBeam{},
	} {
		if _, err := c.Code(t.Context(), d, good); err == nil {
			t.Errorf("%#v: no error", c)
		}
	}
}

func TestLongSignalsAreRefusedWhereTheyNeedASquareMatrix(t *testing.T) {
	const n = 100_000
	d, s := testkit.Dictionary(t, n, 2, 1), testkit.Noise(n, 1, 10, 2)
	for _, c := range []sparse.Coder{solvers.NewADMM(60, 0), coders.NewGISA(30)} {
		_, err := c.Code(t.Context(), d, s)
		wantError(t, err, "at most 16384 rows")
	}
}
