package entropy

import (
	"math"
	"math/bits"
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

	role             role
	cost             int64
	low, high, value uint32
	data             []byte
	next             int
}

// NewCounter returns a coder that only adds up costs, and leaves m unchanged.
func NewCounter(m Model) *Coder { return &Coder{Model: m} }

// NewWriter returns a coder that writes bits and adapts m.
func NewWriter(m Model) *Coder { return &Coder{Model: m, role: writing, high: math.MaxUint32} }

// NewReader returns a coder that reads data and adapts m.
func NewReader(m Model, data []byte) *Coder {
	c := &Coder{Model: m, role: reading, high: math.MaxUint32, data: data}
	for range 4 {
		c.take()
	}
	return c
}

// Reading reports whether c is a reader.
func (c *Coder) Reading() bool { return c.role == reading }

// Spent returns the cost counted since it was last called.
func (c *Coder) Spent() int64 {
	cost := c.cost
	c.cost = 0
	return cost
}

// take shifts in the next byte; zeros follow the data.
func (c *Coder) take() {
	c.value <<= 8
	if c.next < len(c.data) {
		c.value |= uint32(c.data[c.next])
	}
	c.next++
}

// Finish ends a writer's stream and returns it.
func (c *Coder) Finish() []byte { return append(c.data, byte(c.low>>24)+1) }

// Unread returns how many bytes a reader has yet to use. It is 0 after the last
// bit of a stream, and negative once the reader has run off the end.
func (c *Coder) Unread() int { return len(c.data) + 3 - c.next }

// code codes a bit that is one with probability p/2¹⁶.
func (c *Coder) code(bit bool, p int32) bool {
	split := c.low + uint32(uint64(c.high-c.low)*uint64(p)>>16)
	if c.role == reading {
		bit = c.value <= split
	}
	if bit {
		c.high = split
	} else {
		c.low = split + 1
	}
	for (c.low^c.high)>>24 == 0 {
		if c.role == reading {
			c.take()
		} else {
			c.data = append(c.data, byte(c.low>>24))
		}
		c.low, c.high = c.low<<8, c.high<<8|0xff
	}
	return bit
}

// Bit codes a bit in the context of the given features.
func (c *Coder) Bit(bit bool, features ...Feature) bool {
	logit := c.Model.Logit(features)
	if c.role == counting {
		c.cost += int64(Price(logit * int32(2*Int(bit)-1)))
		return bit
	}
	bit = c.code(bit, chance[entry(logit)])
	if c.Observe != nil {
		c.Observe(append([]Feature(nil), features...), bit)
	}
	step := (Surprise(logit, bit)*(rate/int32(len(features))) + 1<<9) >> 10
	for _, f := range features {
		c.Model[f] = min(max(c.Model[f]+step, -2*maxLogit), 2*maxLogit)
	}
	return bit
}

// Raw codes the low n bits of v at even odds, the highest first.
func (c *Coder) Raw(v, n int) int {
	if c.role == counting {
		c.cost += int64(n) * OneBit
		return v & (1<<n - 1)
	}
	coded := 0
	for n--; n >= 0; n-- {
		coded = coded<<1 | Int(c.code(v>>n&1 == 1, 1<<15))
	}
	return coded
}

// Unary codes v in [0, limit] as v ones and, below the limit, a zero. Bit i has
// the features that lie i places after the given ones, of which there are at most 6.
func (c *Coder) Unary(v, limit int, first ...Feature) int {
	var store [6]Feature
	features := store[:copy(store[:], first)]
	n := 0
	for ; n < limit && c.Bit(v > n, features...); n++ {
		for i := range features {
			features[i]++
		}
	}
	return n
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
