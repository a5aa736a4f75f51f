package learn

import (
	"slices"
	"testing"

	"gvcsr/sparse"
)

func TestRenewReplacesIdleAtomsByWorstSignals(t *testing.T) {
	start, err := sparse.NormalisedDictionary(4, []float64{
		1, 0.01, 0, 0, // the less used of two duplicates
		1, 0, 0, 0,
		0, 1, 0, 0, // three users
		0, 1, 1, 0, // four users
	})
	if err != nil {
		t.Fatal(err)
	}
	s := &sparse.Signals{N: 4, K: 6, Data: []float64{
		0, 0, 3, 0, // fifth worst
		0, 0, 0, 2, // third worst
		-9, 0, 0, 0, // second worst, but a duplicate of atom 1
		7, 7, 7, 7, // worst, but flat
		0, 0, 0, -5, // fourth worst, but by then a duplicate
		1, 2, 3, 4,
	}}
	tr := NewTraining(start, s, 1)
	tr.users, tr.misfit = []int{8, 9, 3, 4}, []float64{2, 4, 5, 6, 3, 1}
	if err := tr.renew(t.Context()); err != nil {
		t.Fatal(err)
	}
	want := slices.Concat([]float64{0, 0, 0, 1}, start.Atom(1), []float64{0, 0, 1, 0}, start.Atom(3))
	if !slices.Equal(tr.Atoms, want) || !slices.Equal(tr.Renewed, []int32{0, 2}) {
		t.Errorf("renewed %v, giving %v; want %v", tr.Renewed, tr.Atoms, want)
	}
}
