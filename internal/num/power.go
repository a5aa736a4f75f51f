package num

import (
	"math"

	"gvcsr/internal/kernel"
)

const (
	mantissaBits = kernel.PowerCellBits
	octaves      = 128 // tabulated on each side of 1
)

// Power raises many numbers to one exponent between −1 and 1, several times
// faster than Pow and to about 1e-11.
type Power struct {
	exponent, second, third float64 // binomial coefficients of (1+δ)^exponent
	octave                  [2 * octaves]float64
	centre                  [1 << mantissaBits]struct{ inverse, power float64 }
}

// NewPower tabulates the given exponent.
func NewPower(exponent float64) *Power {
	p := &Power{exponent: exponent, second: exponent * (exponent - 1) / 2}
	p.third = p.second * (exponent - 2) / 3
	for e := range p.octave {
		p.octave[e] = Exp2(float64(exponent * float64(e-octaves)))
	}
	for i := range p.centre {
		m := float64(2*(len(p.centre)+i)+1) / float64(2*len(p.centre))
		p.centre[i].inverse, p.centre[i].power = 1/m, Pow(m, exponent)
	}
	return p
}

// Of returns x to the exponent, for x ≥ 0.
func (p *Power) Of(x float64) float64 {
	bits := math.Float64bits(x)
	e := bits>>52 - (1023 - octaves)
	if e >= 2*octaves {
		return Pow(x, p.exponent)
	}
	c := &p.centre[uint8(bits>>(52-mantissaBits))]
	delta := float64(math.Float64frombits(bits&(1<<52-1)|1023<<52)*c.inverse) - 1
	series := 1 + float64(delta*(p.exponent+float64(delta*(p.second+float64(delta*p.third)))))
	return float64(p.octave[e] * c.power * series)
}
