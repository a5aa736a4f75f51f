package entropy

// Carryless writes or reads decisions whose probabilities the caller supplies. It
// emits a byte only once both ends of the interval agree on it, so no carry arises.
type Carryless struct {
	source    // of a reader
	out       []byte
	reading   bool
	low, high uint32 // both belong to the interval
}

// CarrylessWriter returns an empty stream.
func CarrylessWriter() Carryless { return Carryless{high: 1<<32 - 1} }

// CarrylessReader starts on a stream from Finish.
func CarrylessReader(data []byte) Carryless {
	return Carryless{source: newSource(data), reading: true, high: 1<<32 - 1}
}

// Code codes a decision that is true with probability p/2¹⁶. A reader ignores bit.
func (c *Carryless) Code(bit bool, p int32) bool {
	split := c.low + uint32(uint64(c.high-c.low)*uint64(p)>>16)
	if c.reading {
		bit = c.code <= split
	}
	if bit {
		c.high = split
	} else {
		c.low = split + 1
	}
	for (c.low^c.high)>>24 == 0 {
		if c.reading {
			c.shift()
		} else {
			c.out = append(c.out, byte(c.low>>24))
		}
		c.low, c.high = c.low<<8, c.high<<8|0xff
	}
	return bit
}

// Finish ends a writer's stream with one more byte and returns it.
func (c *Carryless) Finish() []byte { return append(c.out, byte(c.low>>24)+1) }

// Written returns how many bytes a writer has put out so far.
func (c *Carryless) Written() int { return len(c.out) }
