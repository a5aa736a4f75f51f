package entropy

import "gvcsr/internal/num"

const (
	probBits = 15
	probOne  = 1 << probBits
	minRange = 1 << 24

	// window is the number of decisions over which a Prob averages when coding.
	window = 400
)

// Prob estimates how likely a decision is to be true. The zero value says ½.
type Prob struct {
	bias int32 // the probability less ½, in units of 2⁻³⁰
	seen int32
}

// scaled returns the probability in units of 1/probOne, never 0 or 1.
func (p *Prob) scaled() uint32 {
	return uint32(min(max(p.bias>>(30-probBits)+probOne/2, 8), probOne-8))
}

// update is the Krichevsky-Trofimov estimate for the first limit decisions, and then forgets at that rate.
func (p *Prob) update(bit bool, limit int32) {
	target := int32(one(bit))<<30 - 1<<29
	p.bias += (target - p.bias) / (p.seen + 2)
	p.seen = min(p.seen+1, limit)
}

// Coder writes, reads or measures decisions.
type Coder interface {
	// Bit codes a decision under p.
	Bit(p *Prob, bit bool) bool
	// Uniform codes v in [0, n), where n ≤ 65536 and all values are equally likely.
	Uniform(v, n uint32) uint32
}

// part returns the side of the split that a decision takes. It has no branch, as none could be predicted.
func part(span, split uint32, bit bool) (offset, size uint32) {
	upper := one(bit) - 1
	return split & upper, split + (span-2*split)&upper
}

func one(bit bool) (v uint32) {
	if bit {
		v = 1
	}
	return v
}

// Encoder writes decisions.
type Encoder struct {
	out       []byte
	low, span uint32
}

// NewEncoder returns an empty stream.
func NewEncoder() *Encoder { return &Encoder{span: 1<<32 - 1} }

// narrow keeps the given part of the interval.
func (e *Encoder) narrow(offset, span uint32) {
	e.low += offset
	if e.low < offset { // the carry runs back through the bytes already written
		for i := len(e.out) - 1; ; i-- {
			e.out[i]++
			if e.out[i] != 0 {
				break
			}
		}
	}
	for e.span = span; e.span < minRange; e.span <<= 8 {
		e.out = append(e.out, byte(e.low>>24))
		e.low <<= 8
	}
}

// Bit implements Coder.
func (e *Encoder) Bit(p *Prob, bit bool) bool {
	e.narrow(part(e.span, e.span>>probBits*p.scaled(), bit))
	p.update(bit, window)
	return bit
}

// Uniform implements Coder.
func (e *Encoder) Uniform(v, n uint32) uint32 {
	share := e.span / n
	e.narrow(v*share, share)
	return v
}

// Finish ends the stream with one more byte and returns it. The decoder supplies zeros after that byte.
func (e *Encoder) Finish() []byte {
	e.narrow(-e.low&(minRange-1), minRange-1)
	return e.out
}

// Decoder reads decisions.
type Decoder struct {
	source // its code is the distance from the low end of the interval
	span   uint32
}

// NewDecoder starts on a stream from Encoder.Finish.
func NewDecoder(data []byte) *Decoder { return &Decoder{newSource(data), 1<<32 - 1} }

func (d *Decoder) narrow(offset, span uint32) {
	d.code -= offset
	for d.span = span; d.span < minRange; d.span <<= 8 {
		d.shift()
	}
}

// Bit implements Coder; it ignores the value passed.
func (d *Decoder) Bit(p *Prob, _ bool) bool {
	split := d.span >> probBits * p.scaled()
	bit := d.code < split
	d.narrow(part(d.span, split, bit))
	p.update(bit, window)
	return bit
}

// Uniform implements Coder; it ignores the value passed.
func (d *Decoder) Uniform(_, n uint32) uint32 {
	share := d.span / n
	v := min(d.code/share, n-1)
	d.narrow(v*share, share)
	return v
}

// Meter adds up the code lengths of decisions.
type Meter struct {
	Bits float64
	// Learn makes each Prob the average of all its decisions. Without it they stay
	// as they are, so that goroutines may share them.
	Learn bool
}

// log2 holds the logarithms of small integers.
var log2 = func() (table [1<<12 + 1]float32) {
	for n := range table {
		table[n] = float32(num.Log2(float64(n)))
	}
	return table
}()

// Bit implements Coder.
func (m *Meter) Bit(p *Prob, bit bool) bool {
	share := p.scaled()
	if !bit {
		share = probOne - share
	}
	m.Bits += 12 - float64(log2[(share+4)>>(probBits-12)])
	if m.Learn {
		p.update(bit, 1<<20)
	}
	return bit
}

// Uniform implements Coder.
func (m *Meter) Uniform(v, n uint32) uint32 {
	if int(n) < len(log2) {
		m.Bits += float64(log2[n])
	} else {
		m.Bits += num.Log2(float64(n))
	}
	return v
}
