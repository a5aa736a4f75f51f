package portable

import "math"

// tableOctaves is the span of a PowerTable.
const tableOctaves = 24

// PowerTable gives the bits of a Power over a range of arguments, with one look-up
// and no call: Of is small enough to be inlined.
type PowerTable struct {
	exponent, second, third float64
	first                   uint64 // the sign, exponent and leading mantissa bits of the first cell
	cells                   []powerCell
}

// powerCell holds the inverse and the power of the centre of a run of arguments.
type powerCell struct{ inverse, power float64 }

// Table tabulates p from about the given argument, which is not negative, to 2²⁴ times that.
func (p *Power) Table(from float64) *PowerTable {
	const lowest = 1023 - octaves
	first := max(math.Float64bits(from)>>52, lowest)
	t := &PowerTable{exponent: p.exponent, second: p.second, third: p.third, first: first << mantissaBits}
	for e := first; e < min(first+tableOctaves, lowest+2*octaves); e++ {
		for _, c := range p.centre {
			t.cells = append(t.cells, powerCell{math.Ldexp(c.inverse, 1023-int(e)), p.octave[e-lowest] * c.power})
		}
	}
	return t
}

// Of returns what Power.Of does, if the table covers x.
func (t *PowerTable) Of(x float64) (power float64, ok bool) {
	i := math.Float64bits(x)>>(52-mantissaBits) - t.first
	if i >= uint64(len(t.cells)) {
		return 0, false
	}
	x = float64(x*t.cells[i].inverse) - 1
	return float64(t.cells[i].power * (1 + float64(x*(t.exponent+float64(x*(t.second+float64(x*t.third))))))), true
}
