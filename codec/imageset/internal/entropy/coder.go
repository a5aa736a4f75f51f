package entropy

import (
	"math/bits"

	"gvcsr/internal/entropy"
)

// rate is the learning rate, in units of 2⁻¹⁰, shared out among a bit's features.
const rate = 96

type role uint8

const (
	counting role = iota
	writing
	reading
)

// A Coder writes, reads or prices bits. Each method takes the value to write and
// returns the value coded, so that one function describes a piece of syntax for
// all three; a reader ignores the values it is given.
type Coder struct {
	Model Model
	// Observe, if set, sees each modelled bit that is written.
	Observe func(features []Feature, bit bool)

	role   role
	cost   int64
	stream entropy.Carryless
}

// NewCounter returns a coder that only adds up costs, and leaves m unchanged.
func NewCounter(m Model) *Coder { return &Coder{Model: m} }

// NewWriter returns a coder that writes bits and adapts m.
func NewWriter(m Model) *Coder {
	return &Coder{Model: m, role: writing, stream: entropy.CarrylessWriter()}
}

// NewReader returns a coder that reads data and adapts m.
func NewReader(m Model, data []byte) *Coder {
	return &Coder{Model: m, role: reading, stream: entropy.CarrylessReader(data)}
}

// Reading reports whether c is a reader.
func (c *Coder) Reading() bool { return c.role == reading }

// Spent returns the cost counted since it was last called.
func (c *Coder) Spent() int64 {
	cost := c.cost
	c.cost = 0
	return cost
}

// Finish ends a writer's stream and returns it.
func (c *Coder) Finish() []byte { return c.stream.Finish() }

// Unread returns how many bytes a reader has yet to use: 0 after the last bit of a stream.
func (c *Coder) Unread() int { return c.stream.Unread() }

// Bit codes a bit in the context of the given features.
func (c *Coder) Bit(bit bool, features ...Feature) bool {
	logit := c.Model.Logit(features)
	if c.role == counting {
		c.cost += int64(Price(logit * int32(2*Int(bit)-1)))
		return bit
	}
	bit = c.send(bit, logit, features)
	c.Model.learn(features, Surprise(logit, bit), rate)
	return bit
}

// send writes or reads a bit at the given log-odds.
func (c *Coder) send(bit bool, logit int32, features []Feature) bool {
	bit = c.stream.Code(bit, chance[entry(logit)])
	if c.Observe != nil {
		c.Observe(append([]Feature(nil), features...), bit)
	}
	return bit
}

// learn moves the features' weights one gradient step.
func (m Model) learn(features []Feature, surprise, rate int32) {
	step := (surprise*(rate/int32(len(features))) + 1<<9) >> 10
	for _, f := range features {
		m[f] = min(max(m[f]+step, -2*maxLogit), 2*maxLogit)
	}
}

// Raw codes the low n bits of v at even odds, the highest first.
func (c *Coder) Raw(v, n int) int {
	if c.role == counting {
		c.cost += int64(n) * OneBit
		return v & (1<<n - 1)
	}
	coded := 0
	for n--; n >= 0; n-- {
		coded = coded<<1 | Int(c.stream.Code(v>>n&1 == 1, 1<<15))
	}
	return coded
}

// Unary codes v in [0, limit] as v ones and, below the limit, a zero. Bit i has
// the features that lie i places after the given ones, of which there are at most 6.
func (c *Coder) Unary(v, limit int, first ...Feature) int {
	return c.AdvisedUnary(v, limit, Question{}, first...)
}

// Magnitude codes v in [0, 2^limit) as its bit length in unary, then its lower bits raw.
func (c *Coder) Magnitude(v, limit int, first ...Feature) int {
	length := c.Unary(bits.Len(uint(v)), limit, first...)
	if length == 0 {
		return 0
	}
	return 1<<(length-1) | c.Raw(v, length-1)
}

// Signed is Magnitude followed, unless that is 0, by a raw sign.
func (c *Coder) Signed(v, limit int, first ...Feature) int {
	size := c.Magnitude(max(v, -v), limit, first...)
	if size != 0 && c.Raw(Int(v < 0), 1) == 1 {
		return -size
	}
	return size
}
