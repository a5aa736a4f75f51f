package coders

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

func mustCode(t *testing.T, c sparse.Coder, d *sparse.Dictionary, s *sparse.Signals) *sparse.Codes {
	t.Helper()
	codes, err := c.Code(t.Context(), d, s)
	if err == nil {
		err = codes.Check(d.M(), s.K)
	}
	if err != nil {
		t.Fatalf("%#v: %v", c, err)
	}
	return codes
}

// The scales lie beyond both ends of float32.
func TestSingleAgreesWithDouble(t *testing.T) {
	d := testkit.Dictionary(t, 20, 70, 1)
	for _, scale := range []float64{1, 1e-60, 1e40} {
		s := testkit.Noise(20, 55, 10*scale, 2)
		clear(s.At(3))
		copy(s.At(4), d.Atom(7))
		floats.Scale(100*scale, s.At(4))
		for _, coder := range []func(single bool) sparse.Coder{
			func(single bool) sparse.Coder { return OMPL{Sparsity: 7, Single: single} },
			func(single bool) sparse.Coder { return OMPE{Error: 300 * scale * scale, Single: single} },
			func(single bool) sparse.Coder { return OMPP{Alpha: 20 * scale * scale, Single: single} },
			func(single bool) sparse.Coder { return ORMP{Sparsity: 12, Single: single} },
		} {
			got, want := mustCode(t, coder(true), d, s), mustCode(t, coder(false), d, s)
			if !slices.Equal(got.Index, want.Index) {
				t.Fatalf("%#v takes other atoms than in float64", coder(true))
			}
			if worst := floats.Distance(got.Value, want.Value, math.Inf(1)) / scale; worst == 0 || worst > 1e-3 {
				t.Errorf("%#v differs from float64 by %g; want the rounding of float32", coder(true), worst)
			}
		}
	}
}

func TestSingleBearsNearlyEqualAtoms(t *testing.T) {
	atoms := testkit.Noise(16, 24, 1, 1).Data
	for _, distance := range []float64{0, 1e-6, 1e-3, 2e-2} {
		atoms = append(atoms, floats.AddTo(make([]float64, 16*24), atoms[:16*24], testkit.Noise(16, 24, distance, 3).Data)...)
	}
	d, err := sparse.NormalisedDictionary(16, atoms)
	if err != nil {
		t.Fatal(err)
	}
	s := testkit.Noise(16, 200, 10, 2)
	for _, c := range []sparse.Coder{OMPE{Single: true}, ORMP{Sparsity: 99, Single: true}} {
		codes := mustCode(t, c, d, s)
		for k := range s.K {
			if left, _ := (textbook{t, d, s.At(k)}).residual(codes.At(k)); left > 1e-4*floats.Dot(s.At(k), s.At(k)) {
				t.Fatalf("%#v leaves an error of %g in signal %d", c, left, k)
			}
		}
	}
}

func BenchmarkPursuits(b *testing.B) {
	d, s := testkit.Dictionary(b, 64, 256, 1), testkit.Noise(64, 2048, 10, 2)
	for name, c := range map[string]sparse.Coder{
		"omp-l": OMPL{Sparsity: 8}, "omp-l/single": OMPL{Sparsity: 8, Single: true},
		"ormp": ORMP{Sparsity: 8}, "ormp/single": ORMP{Sparsity: 8, Single: true},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := c.Code(sparse.WithJobs(b.Context(), 1), d, s); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// An offset makes the allowed error far smaller than the rounding of ‖s‖² in float32.
func TestSingleMeetsTheErrorBound(t *testing.T) {
	d := testkit.Dictionary(t, 20, 70, 1)
	for _, offset := range []float64{0, 100, 3e4, 1e7} {
		s := testkit.Noise(20, 300, 30, 2)
		for i := range s.Data[:20*200] {
			s.Data[i] += offset
		}
		codes := mustCode(t, OMPE{Error: 1500, Single: true}, d, s)
		for k := range s.K {
			if left, _ := (textbook{t, d, s.At(k)}).residual(codes.At(k)); left > 1500 {
				t.Fatalf("offset %g: signal %d keeps an error of %g", offset, k, left)
			}
		}
		got, want := mustCode(t, OMPP{Alpha: 60, Single: true}, d, s), mustCode(t, OMPP{Alpha: 60}, d, s)
		if !slices.Equal(got.Index, want.Index) {
			t.Errorf("offset %g: OMP-P takes other atoms than in float64", offset)
		}
	}
}
