package spec

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/num"
)

// A Ladder is a grid of numbers, in ascending order. One that was written as a range goes on past its ends.
type Ladder struct {
	Values []float64
	ratio  float64 // of a range, above 1; 0 for a list
	whole  bool
}

// newLadder takes the numbers of a grid that has been read without a fault.
func newLadder(written *tree.Node, values []float64, whole bool) Ladder {
	l := Ladder{Values: slices.Sorted(slices.Values(values)), whole: whole}
	var r geometric
	if written.Kind == tree.Map && tree.Decode(written, "", &r) == nil && r.From != r.To {
		l.ratio = num.Pow(max(r.To/r.From, r.From/r.To), 1/float64(r.Count-1))
	}
	return l
}

// UnmarshalTree implements tree.Unmarshaler.
func (l *Ladder) UnmarshalTree(n *tree.Node, key string) error {
	var values Numbers
	err := values.UnmarshalTree(n, key)
	*l = newLadder(n, values, false)
	return err
}

// At returns the value of a rung, counted from the lowest that was written. A list has no others.
func (l Ladder) At(rung int) (float64, bool) {
	inside := min(max(rung, 0), len(l.Values)-1)
	value := l.Values[inside]
	if rung == inside || l.ratio == 0 {
		return value, rung == inside
	}
	ratio, direction := l.ratio, 1
	if rung < 0 {
		ratio, direction = 1/ratio, -1
	}
	for ; inside != rung; inside += direction {
		next, _ := strconv.ParseFloat(rounded(value*ratio, l.whole), 64)
		if next == value && l.whole {
			next += float64(direction)
		}
		if next == value || next <= 0 || math.IsInf(next, 0) {
			return 0, false
		}
		value = next
	}
	return value, true
}

// String tells any two ladders apart.
func (l Ladder) String() string { return fmt.Sprint(l.Values, l.ratio, l.whole) }

// rounded writes a value of a range with three digits, or as a whole number.
func rounded(x float64, whole bool) string {
	if whole {
		return strconv.FormatFloat(math.Round(x), 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}
