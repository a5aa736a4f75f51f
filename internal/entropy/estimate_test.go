package entropy

import (
	"math/rand/v2"
	"testing"

	"gvcsr/sparse"
)

func TestAtomBitsFollowWhatPatchesOfThatCountUse(t *testing.T) {
	const m, front, back = 256, 10, 250
	random, codes := rand.New(rand.NewPCG(1, 2)), sparse.NewCodes(m)
	for k := range 3000 {
		// Patches with one atom mostly take it from the first eighth, and those with two from the last.
		one, two := random.Int32N(m/8), m-m/8+random.Int32N(m/8-1)
		if random.IntN(20) == 0 {
			one, two = two, one
		}
		count := random.IntN(3)
		if k < 2 {
			count = k + 1
		}
		codes.Append([][]int32{nil, {one}, {two, two + 1}}[count], []float64{1, -1}[:count])
	}
	e := FitRate(codes, 1, 0)
	if one := e.AtomBits(0); one[front]+3 > one[back] {
		t.Errorf("with one atom, the front costs %.1f bits and the back %.1f", one[front], one[back])
	}
	if one, two := e.AtomBits(0), e.AtomBits(1); two[back]+3 > one[back] {
		t.Errorf("the back costs %.1f bits as one of two, and %.1f alone", two[back], one[back])
	}
	if others := e.ForOthers(); others.AtomBits(0)[back] != others.AtomBits(1)[back] {
		t.Error("other patches are priced by the counts of these")
	}
}

func TestAtomBitsWithoutCodes(t *testing.T) {
	for j, bits := range FitRate(sparse.NewCodes(64), 1, 0).AtomBits(3) {
		if bits != 6+2 {
			t.Fatalf("atom %d costs %v bits; want a position, a sign and a level", j, bits)
		}
	}
}
