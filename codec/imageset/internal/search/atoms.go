package search

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// leastTermGain is the fall in error, in bits, for which a term is tried.
const leastTermGain = 9

// pursue gives b, which has no terms, a sparse code for what its prediction misses, by matching pursuit with
// quantised weights. It may find no term that is worth its bits.
func (s *searcher) pursue(b *format.Block) {
	prediction, miss := s.scratch.prediction.Block(b.W), s.scratch.difference.Block(b.W)
	s.Predict(prediction, b)
	dsp.Subtract(miss, s.siteSource(), prediction, b.Size)
	var store [format.MaxAtoms]int64
	energies := store[:s.AtomCount()]
	for atom := range energies {
		energies[atom] = s.MakeAtom(s.dictionary[atom].Block(b.W), uint8(atom), prediction, b)
	}
	for b.Code.Count < format.MaxTerms {
		term := s.bestTerm(miss, energies)
		if term.Level == 0 {
			return
		}
		b.Code.Terms[b.Code.Count] = term
		b.Code.Count++

		weight := format.TermWeight(int(term.Level), s.Site.Step, energies[term.Atom])
		for n, v := range s.dictionary[term.Atom][:b.W*b.H] {
			miss.Pix[n] -= int16((weight*int64(v) + 1<<(format.TermWeightBits-1)) >> format.TermWeightBits)
		}
		energies[term.Atom] = 0 // so that it is not chosen again
	}
}

// bestTerm returns the term that lowers the squared miss the most, or the zero term if none does so by enough.
func (s *searcher) bestTerm(miss dsp.Block, energies []int64) (best format.Term) {
	const one = 1 << format.TermWeightBits
	most := float64(s.lambda * leastTermGain * format.OneBit >> errorShift)
	for atom, energy := range energies {
		unit := format.TermWeight(1, s.Site.Step, energy)
		if energy == 0 || unit == 0 {
			continue
		}
		dot := float64(dsp.Dot(miss, s.dictionary[atom].Block(s.Site.W), s.Site.Size))
		ideal := dot / float64(energy) * one / float64(unit)
		level := int(min(max(math.Round(ideal), -format.MaxTermLevel), format.MaxTermLevel))
		// ‖m‖² − ‖m − wa‖² = w·(2·m·a − w·‖a‖²)
		weight := float64(format.TermWeight(level, s.Site.Step, energy)) / one
		gain := weight * (float64(2*dot) - float64(weight*float64(energy)))
		if gain > most {
			best, most = format.Term{Atom: uint8(atom), Level: int16(level)}, gain
		}
	}
	return best
}
