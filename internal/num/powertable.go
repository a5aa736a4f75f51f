package num

import (
	"math"

	"gvcsr/internal/kernel"
)

// tableOctaves is the span of a table.
const tableOctaves = 24

// Table gives p's bits with one look-up, from about the given argument, which is not negative, to 2²⁴ times that.
func (p *Power) Table(from float64) *kernel.PowerTable {
	const lowest = 1023 - octaves
	first := max(math.Float64bits(from)>>52, lowest)
	t := &kernel.PowerTable{Series: [...]float64{p.exponent, p.second, p.third}, First: first << mantissaBits}
	for e := first; e < min(first+tableOctaves, lowest+2*octaves); e++ {
		for _, c := range p.centre {
			t.Cells = append(t.Cells, math.Ldexp(c.inverse, 1023-int(e)), p.octave[e-lowest]*c.power)
		}
	}
	return t
}
