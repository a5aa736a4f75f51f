package entropy

import "math/bits"

// MaxMagnitude is the largest value that a Magnitude codes.
const MaxMagnitude = 1<<30 - 1

const (
	modelledOctaves = 10
	modelledDigits  = 2
)

// Magnitude models integers from 1 up: the octave in unary, then its two leading
// binary digits, all adaptively, then the other digits as they are.
type Magnitude struct {
	octave [modelledOctaves]Prob
	digits [modelledOctaves][1 << modelledDigits]Prob
}

// Code codes v, from 1 to MaxMagnitude.
func (m *Magnitude) Code(c Coder, v uint32) uint32 {
	octave, top := 0, bits.Len32(v)-1
	for octave < 29 && c.Bit(&m.octave[min(octave, modelledOctaves-1)], octave < top) {
		octave++
	}
	got, left := uint32(1), octave
	for ; left > 0 && got < 1<<modelledDigits; left-- {
		digit := c.Bit(&m.digits[min(octave, modelledOctaves-1)][got], v>>(left-1)&1 == 1)
		got = 2*got + one(digit)
	}
	for left > 0 {
		take := min(left, 12)
		left -= take
		got = got<<take | c.Uniform(v>>left&(1<<take-1), 1<<take)
	}
	return got
}

// Signed codes a nonzero v as its magnitude and a sign that costs one bit.
func (m *Magnitude) Signed(c Coder, v int32) int32 {
	size := int32(m.Code(c, uint32(max(v, -v))))
	negative := int32(c.Uniform(uint32(v)>>31, 2))
	return size * (1 - 2*negative)
}
