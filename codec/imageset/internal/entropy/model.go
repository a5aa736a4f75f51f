// Package entropy is the predictive mode's probability model, and its codes for
// integers, over rangecoder.Carryless (docs/formats/image-set.md, section 4).
//
// The log-odds of a bit are the sum of a few weights, one for each feature of its
// context. Coding the bit moves those weights one gradient step. Features thus
// add up without splitting the statistics among all their combinations.
package entropy

import "gvcsr/internal/num"

const (
	// Unit is the weight that doubles the odds of a one.
	Unit = 1 << 16
	// OneBit is the cost of an even bit.
	OneBit = 256

	maxLogit = 12 * Unit
	grain    = 64 // entries of the tables to a Unit
	middle   = maxLogit / Unit * grain
)

// A Feature is the index of a weight.
type Feature int32

// A Model holds a weight for each feature.
type Model []int32

// A Table is an array of features with up to three indices.
type Table struct{ first, second, third int }

// NewTable returns the features that start at offset. The first dimension only informs the reader.
func NewTable(offset, _, b, c int) Table { return Table{offset, b, c} }

// At returns one feature of t.
func (t Table) At(i, j, k int) Feature { return Feature(t.first + (i*t.second+j)*t.third + k) }

// chance holds the probability of a one in units of 2⁻¹⁶, and price its cost.
var chance, price = func() (chance, price [2*middle + 1]int32) {
	const root = 4248701965 // 2^(32 − 1/grain)
	odds := uint64(1) << 32
	for i := 0; i <= middle; i++ {
		chance[middle+i] = int32(1 << 48 / (1<<32 + odds))
		chance[middle-i] = 1<<16 - chance[middle+i]
		odds = odds * root >> 32
	}
	for i, p := range chance {
		price[i] = int32(float64(OneBit*(16-num.Log2(float64(p)))) + 0.5)
	}
	return chance, price
}()

func entry(logit int32) int32 {
	return (min(max(logit, -maxLogit), maxLogit) + maxLogit + Unit/grain/2) / (Unit / grain)
}

// Price returns the cost of a one at the given log-odds. That of a zero is Price(−logit).
func Price(logit int32) int32 { return price[entry(logit)] }

// Logit returns the log-odds of a one.
func (m Model) Logit(features []Feature) (logit int32) {
	for _, f := range features {
		logit += m[f]
	}
	return logit
}

// Surprise returns bit less its probability at the given log-odds, in units of 2⁻¹⁶.
func Surprise(logit int32, bit bool) int32 {
	return int32(Int(bit))<<16 - chance[entry(logit)]
}

// Int returns 1 for true and 0 for false.
func Int(b bool) int {
	if b {
		return 1
	}
	return 0
}
