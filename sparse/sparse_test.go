package sparse

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestBadDictionariesAreNamed(t *testing.T) {
	for want, atoms := range map[string][]float64{
		"atom 1 is zero":         {1, 0, 0, 0},
		"atom 0 has norm 5":      {3, 4, 1, 0},
		"row 1 of atom 0 is NaN": {1, math.NaN()},
		"3 values":               {1, 0, 1},
	} {
		if _, err := NewDictionary(2, atoms); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNormalisedDictionary(t *testing.T) {
	atoms := []float64{3, 4, 0, -2}
	d, err := NormalisedDictionary(2, atoms)
	if err != nil || !slices.Equal(d.Atoms(), []float64{0.6, 0.8, 0, -1}) || atoms[0] != 3 {
		t.Errorf("got %v, %v, and the argument is now %v", d, err, atoms)
	}
}

func TestAppendSortsAndJoinOffsets(t *testing.T) {
	a, b := NewCodes(9), NewCodes(9)
	a.Append([]int32{7, 2, 4}, []float64{1, 2, 0})
	b.Append(nil, nil)
	b.Append([]int32{1}, []float64{3})
	want := &Codes{M: 9, Start: []int{0, 2, 2, 3}, Index: []int32{2, 7, 1}, Value: []float64{2, 1, 3}}
	if got := Join(9, []*Codes{a, b}); !reflect.DeepEqual(got, want) || got.Check(9, 3) != nil {
		t.Errorf("got %+v", got)
	}
}

func TestCheckRefusesMalformedCodes(t *testing.T) {
	for _, c := range []*Codes{
		nil, {M: 3}, NewCodes(3),
		{M: 3, Start: []int{0, 1}, Index: []int32{3}, Value: []float64{1}},
		{M: 3, Start: []int{0, 2}, Index: []int32{1, 1}, Value: []float64{1, 1}},
		{M: 3, Start: []int{0, 1}, Index: []int32{1}, Value: []float64{math.Inf(1)}},
		{M: 3, Start: []int{0, 2}, Index: []int32{1}, Value: []float64{1}},
	} {
		if c.Check(3, 1) == nil {
			t.Errorf("%+v: no error", c)
		}
	}
}
