package predictive

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/residual"
)

// leastTermGain is the fall in error, in bits, for which a term is tried.
const leastTermGain = 9

// pursue gives b, which has no terms, a sparse code for what its prediction misses, by
// matching pursuit with quantised weights. It reports whether it found any.
func (e *search) pursue(b *block) bool {
	s, space := &e.site, &e.trialSpace
	prediction, miss := space.prediction.Block(s.W), space.difference.Block(s.W)
	e.predict(prediction, s, b)
	dsp.Subtract(miss, e.source.At(s.x, s.y), prediction, s.Size)
	var energies [lumaAtoms]int64
	for atom := range e.atoms() {
		energies[atom] = e.makeAtom(e.dictionary[atom][:], uint8(atom), prediction, b)
	}
	for b.code.count < maxTerms {
		var best term
		var weight int64
		most := float64(e.lambda * leastTermGain * entropy.OneBit >> residual.ErrorShift)
		for atom, energy := range energies[:e.atoms()] {
			unit := termWeight(1, s.step, energy)
			if energy == 0 || unit == 0 {
				continue
			}
			dot := float64(dsp.Dot(miss, e.dictionary[atom].Block(s.W), s.Size))
			level := int(min(max(math.Round(dot/float64(energy)*(1<<termWeightBits)/float64(unit)), -1<<termBits), 1<<termBits))
			w := termWeight(level, s.step, energy)
			scale := float64(w) / (1 << termWeightBits)
			if gain := scale * (float64(2*dot) - float64(scale*float64(energy))); gain > most {
				best, weight, most = term{uint8(atom), int16(level)}, w, gain
			}
		}
		if best.level == 0 {
			break
		}
		b.code.terms[b.code.count], energies[best.atom] = best, 0
		b.code.count++
		for n, v := range e.dictionary[best.atom][:s.W*s.H] {
			miss.Pix[n] -= int16((weight*int64(v) + 1<<(termWeightBits-1)) >> termWeightBits)
		}
	}
	return b.code.count > 0
}
