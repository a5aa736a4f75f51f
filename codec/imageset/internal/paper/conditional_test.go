package paper

import (
	"reflect"
	"testing"

	"gvcsr/codec"
	"gvcsr/datasets"
	"gvcsr/solvers"
)

func TestAStalledPenaltyIsNotTheLastWord(t *testing.T) {
	set, err := datasets.Open("", datasets.SampleViews)
	if err != nil {
		t.Fatal(err)
	}
	views, err := set.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	d, err := dictionary(t.Context(), views[0].CentreCrop(64, 64).Gray, 10)
	if err != nil {
		t.Fatal(err)
	}
	signals := codec.Split(views[1].CentreCrop(64, 32).Gray, side).Signals
	admm := solvers.NewADMM(45, codeBetaK)
	want, err := admm.Code(t.Context(), d, signals)
	if err != nil {
		t.Fatal(err)
	}
	admm.GrowBelow, admm.MaxIterations = 1e-12, stalledAfter // no attempt gets μ to grow
	got, err := patient{admm}.Code(t.Context(), d, signals)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the codes are not those of a μ that always grows (error %v)", err)
	}
}
