package format

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/num"
)

// The log-odds of a bit are the sum of a few weights, one for each of its contexts (section 4). Coding the bit
// moves those weights one gradient step. Contexts thus add up without splitting the statistics among all their
// combinations.

const (
	// LogitUnit is the weight that doubles the odds of a one.
	LogitUnit = 1 << 16
	// OneBit is the price of an even bit.
	OneBit = 256
	// PriorShift is how many low bits of a weight a stored prior leaves out.
	PriorShift = 6

	maxLogit     = 12 * LogitUnit
	logitGrain   = 64 // entries of the tables to a LogitUnit
	evenOdds     = maxLogit / LogitUnit * logitGrain
	learningRate = 96 // in units of 2⁻¹⁰, shared out among a bit's contexts
)

// A Context is the index of a weight.
type Context int32

// A Table is an array of contexts with up to three indices.
type Table struct{ offset, rows, columns, depth int }

// NewTable returns the rows×columns×depth contexts that start at offset.
func NewTable(offset, rows, columns, depth int) Table { return Table{offset, rows, columns, depth} }

// At returns one context of t.
func (t Table) At(i, j, k int) Context { return Context(t.offset + (i*t.columns+j)*t.depth + k) }

// Span returns the first context of t, and the one after its last.
func (t Table) Span() (first, end Context) { return t.At(0, 0, 0), t.At(t.rows, 0, 0) }

// A ContextModel holds a weight for each context.
type ContextModel []int32

// NewContextModel returns a model of the given length that starts with a stored prior.
func NewContextModel(prior []int16, length int) ContextModel {
	m := make(ContextModel, length)
	for i, w := range prior {
		m[i] = int32(w) << PriorShift
	}
	return m
}

// Logit returns the log-odds of a one.
func (m ContextModel) Logit(contexts []Context) (logit int32) {
	for _, c := range contexts {
		logit += m[c]
	}
	return logit
}

// learn moves the contexts' weights one gradient step.
func (m ContextModel) learn(contexts []Context, surprise, rate int32) {
	step := (surprise*(rate/int32(len(contexts))) + 1<<9) >> 10
	for _, c := range contexts {
		m[c] = min(max(m[c]+step, -2*maxLogit), 2*maxLogit)
	}
}

// probabilities holds that of a one, in units of 2⁻¹⁶, and prices its cost.
var probabilities, prices = func() (probabilities, prices [2*evenOdds + 1]int32) {
	const root = 4248701965 // 2^(32 − 1/logitGrain)
	odds := uint64(1) << 32
	for i := 0; i <= evenOdds; i++ {
		probabilities[evenOdds+i] = int32(1 << 48 / (1<<32 + odds))
		probabilities[evenOdds-i] = 1<<16 - probabilities[evenOdds+i]
		odds = odds * root >> 32
	}
	for i, p := range probabilities {
		prices[i] = int32(float64(OneBit*(16-num.Log2(float64(p)))) + 0.5)
	}
	return probabilities, prices
}()

// logitEntry returns the nearest entry of those tables.
func logitEntry(logit int32) int32 {
	const spacing = LogitUnit / logitGrain
	return (min(max(logit, -maxLogit), maxLogit) + maxLogit + spacing/2) / spacing
}

// Price returns the cost of a one at the given log-odds. That of a zero is Price(−logit).
func Price(logit int32) int32 { return prices[logitEntry(logit)] }

// Surprise returns bit less its probability at the given log-odds, in units of 2⁻¹⁶.
func Surprise(logit int32, bit bool) int32 {
	return int32(dsp.Int(bit))<<16 - probabilities[logitEntry(logit)]
}
