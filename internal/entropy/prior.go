package entropy

import (
	"math/bits"
	"slices"
)

// Odds returns a Prob that starts at yes to no, and trusts that as if it had seen so many decisions.
func Odds(yes, no, seen int) Prob {
	return Prob{bias: int32(int64(yes)<<30/int64(yes+no) - 1<<29), seen: int32(seen)}
}

// Expecting returns a Magnitude whose odds of passing an octave start at yes to no, and halve with each octave.
func Expecting(yes, no, seen int) (m Magnitude) {
	for octave := range modelledOctaves {
		m.octave[octave] = Odds(yes, no<<octave, seen)
		for i := range m.digits[octave] {
			m.digits[octave][i] = Odds(1, 2, 6)
		}
	}
	return m
}

// NewPrimedRunModel returns a model that starts from what is usual in photos, whatever the coder
// and the dictionary (docs/formats/coefficients.md, section 4).
func NewPrimedRunModel(atoms int) *RunModel {
	m := NewRunModel(atoms)
	for activity := range activities {
		neighbours := slices.Index(activityOf, activity)
		for n := range countSteps {
			m.count[activity][n] = Odds(12*neighbours+5*n+1, 6*n+8, 3)
		}
	}
	level := Expecting(4, 3, 1)
	for c := range classes {
		left := max(slices.Index(classOf, c), 1)
		m.run[0][c], m.run[1][c] = usualSplits(left, 1), usualSplits(left, 2)
		m.level[c] = [2]Magnitude{level, level}
	}
	return m
}

// usualSplits expects shorter runs the more nonzeros are left, and longer ones for a higher reach.
func usualSplits(left, reach int) (splits [splitNodes]Prob) {
	towardsZero := func(depth int) Prob { return Odds(min(reach*(depth+1), 4*left), 4*left, 1) }
	for node := 1; node < splitNodes; node++ {
		switch {
		case node >= 1<<splitDepth:
			splits[node] = towardsZero(node - 1<<splitDepth + splitDepth)
		case bits.OnesCount(uint(node)) == 1:
			splits[node] = towardsZero(bits.Len(uint(node)) - 1)
		default:
			splits[node] = Odds(2, left+2, 16)
		}
	}
	return splits
}
