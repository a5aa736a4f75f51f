package format

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/entropy"
)

// MaxContexts bounds the contexts of one bit.
const MaxContexts = 6

type role uint8

const (
	counting role = iota
	writing
	reading
)

// A Coder writes, reads or prices bits (section 4). Each method takes the value to write and returns the value
// coded, so that one function describes a piece of syntax for all three. A reader ignores the values it is given.
type Coder struct {
	Model  ContextModel
	Tracer Tracer // or nil

	role   role
	cost   int64
	stream entropy.Carryless
}

// A Tracer watches a writer or a reader, and changes nothing that is coded.
type Tracer interface {
	// Bit sees each bit that is not raw.
	Bit(contexts []Context, bit bool)
	// Inputs sees what a context network is given, even if the models lack that network.
	Inputs(n Network, inputs []int16)
	// Outcome sees the bit that an output was to foretell from the network's latest inputs.
	Outcome(n Network, output int, bit bool)
}

// NewCounter returns a coder that only adds up prices, and leaves m unchanged.
func NewCounter(m ContextModel) *Coder { return &Coder{Model: m} }

// NewWriter returns a coder that writes bits and adapts m.
func NewWriter(m ContextModel) *Coder {
	return &Coder{Model: m, role: writing, stream: entropy.CarrylessWriter()}
}

// NewReader returns a coder that reads data and adapts m.
func NewReader(m ContextModel, data []byte) *Coder {
	return &Coder{Model: m, role: reading, stream: entropy.CarrylessReader(data)}
}

// Reading reports whether c is a reader.
func (c *Coder) Reading() bool { return c.role == reading }

// Spent returns the price that a counter has added up since it was last called.
func (c *Coder) Spent() int64 {
	cost := c.cost
	c.cost = 0
	return cost
}

// Written returns how many bytes a writer has put out so far.
func (c *Coder) Written() int { return c.stream.Written() }

// Finish ends a writer's stream and returns it.
func (c *Coder) Finish() []byte { return c.stream.Finish() }

// Unread returns how many bytes a reader has yet to use: 0 after the last bit of a stream.
func (c *Coder) Unread() int { return c.stream.Unread() }

// Bit codes a bit in the given contexts.
func (c *Coder) Bit(bit bool, contexts ...Context) bool {
	logit := c.Model.Logit(contexts)
	if c.role == counting {
		c.cost += int64(Price(logit * int32(2*dsp.Int(bit)-1)))
		return bit
	}
	bit = c.send(bit, logit, contexts)
	c.Model.learn(contexts, Surprise(logit, bit), learningRate)
	return bit
}

// send writes or reads a bit at the given log-odds.
func (c *Coder) send(bit bool, logit int32, contexts []Context) bool {
	bit = c.stream.Code(bit, probabilities[logitEntry(logit)])
	if c.Tracer != nil {
		// Without the copy, every caller's contexts would escape to the heap.
		c.Tracer.Bit(append([]Context(nil), contexts...), bit)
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
	for place := n - 1; place >= 0; place-- {
		bit := c.stream.Code(v>>place&1 == 1, 1<<15)
		coded = coded<<1 | dsp.Int(bit)
	}
	return coded
}

// Unary codes v in [0, limit] as v ones and, below the limit, a zero. Bit i has the contexts that lie i places
// after the given ones.
func (c *Coder) Unary(v, limit int, first ...Context) int {
	return c.mixedUnary(v, limit, networkOutput{}, first...)
}

// Magnitude codes v in [0, 2^limit) as its bit length in unary, then its lower bits raw.
func (c *Coder) Magnitude(v, limit int, first ...Context) int {
	length := c.Unary(bits.Len(uint(v)), limit, first...)
	if length == 0 {
		return 0
	}
	return 1<<(length-1) | c.Raw(v, length-1)
}

// Signed is Magnitude followed, unless that is 0, by a raw sign.
func (c *Coder) Signed(v, limit int, first ...Context) int {
	size := c.Magnitude(dsp.Abs(v), limit, first...)
	if size == 0 {
		return 0
	}
	negative := c.Raw(dsp.Int(v < 0), 1)
	return size * (1 - 2*negative)
}
