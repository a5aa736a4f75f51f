package gram

import (
	"slices"
	"testing"

	"gvcsr/internal/testkit"
)

func TestRepeatedGivesEachPassTheSameProducts(t *testing.T) {
	s := testkit.Noise(9, 2*batch+5, 10, 2)
	f, err := New(t.Context(), testkit.Dictionary(t, 9, 40, 1), 0)
	if err != nil {
		t.Fatal(err)
	}
	run := f.Repeated(s)
	for pass := range 3 {
		codes, err := run(t.Context(), func() Solver {
			want := f.Vector()
			return func(p *Patch) ([]int32, []float64) {
				if f.Project(want, s.At(p.K)); !slices.Equal(p.Correlation, want) {
					t.Errorf("pass %d: signal %d has another's products", pass, p.K)
				}
				return nil, nil
			}
		})
		if err != nil || codes.K() != s.K {
			t.Fatalf("pass %d: error %v, or too few codes", pass, err)
		}
	}
}
