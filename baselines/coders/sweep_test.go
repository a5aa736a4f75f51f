package coders

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"gvcsr/internal/gram"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

// halved embeds a pursuit, but has a Code of its own.
type halved struct{ OMPL }

func (h halved) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return OMPL{Sparsity: h.Sparsity / 2}.Code(ctx, d, s)
}

func TestCodeAllGivesEachCodersOwnBits(t *testing.T) {
	d, s := testkit.Dictionary(t, 20, 45, 1), testkit.Noise(20, 110, 10, 2)
	clear(s.At(3))
	copy(s.At(4), d.Atom(7))
	all := []sparse.Coder{
		OMPL{Sparsity: 3}, OMPE{Error: 0}, OMPE{Error: 900}, OMPL{Sparsity: 30}, OMPP{Alpha: 40}, OMPP{Alpha: 4},
		ORMP{Sparsity: 2}, ORMP{Sparsity: 30}, ORMP{Sparsity: 5}, halved{OMPL{Sparsity: 4}},
		ORMP{Sparsity: 3, Single: true}, ORMP{Sparsity: 30, Single: true}, OMPE{Error: 900, Single: true}, OMPL{Sparsity: 2, Single: true},
		NewRDOMP(6), RDOMP{Step: 9, Slope: 0.1, Passes: 2}, SPA{Sparsity: 4}, SPA{Sparsity: 9, Error: 500},
		CoSaMP{Sparsity: 4}, CoSaMP{Sparsity: 4, Refit: true}, CoSaMP{Sparsity: 6, Refit: true, Error: 700},
	}
	cached := gram.WithCache(t.Context(), gram.NewCache(d))
	for range 2 {
		slices.Reverse(all)
		together, err := CodeAll(cached, all, d, s)
		if err != nil {
			t.Fatal(err)
		}
		for i, c := range all {
			if alone, err := c.Code(t.Context(), d, s); err != nil || !reflect.DeepEqual(alone, together[i]) {
				t.Errorf("%#v gives other codes alone (error %v)", c, err)
			}
		}
	}
	if _, err := CodeAll(t.Context(), append(all, SPA{Sparsity: 10}), d, s); err == nil {
		t.Error("a coder without room was let through")
	}
}
