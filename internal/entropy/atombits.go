package entropy

import (
	"math/bits"
	"slices"

	"gvcsr/internal/num"
)

const (
	// bands part the atoms into eighths, and the first eighth into four octaves.
	bands = 11
	// priorUses is how many uses of an atom the prior estimate of its bits is worth.
	priorUses = 4
)

func band(atom, atoms int32) int {
	share := uint(int64(atom) * 64 / int64(atoms))
	if share < 8 {
		return bits.Len(share)
	}
	return 3 + int(share/8)
}

// tally sums the bits that leaving out an atom saved, in each band.
type tally struct{ saved, uses [bands]float64 }

func (t *tally) add(band int, saved float64) {
	t.saved[band] += saved
	t.uses[band]++
}

// means returns each atom's mean saving, drawn towards its prior where uses are few.
func (t *tally) means(prior []float64) []float64 {
	mean := make([]float64, len(prior))
	for j, guess := range prior {
		b := band(int32(j), int32(len(prior)))
		mean[j] = max(1, (t.saved[b]+float64(priorUses*guess))/(t.uses[b]+priorUses))
	}
	return mean
}

// priceAtoms leaves each atom in turn out of each patch.
func (e *Estimate) priceAtoms(patch func(k int) (index, level []int32)) {
	var all tally
	var byClass [classes]tally
	var fewerIndex, fewerLevel []int32
	rate := e.NewRate()
	for k, c := range e.class {
		index, level := patch(k)
		rate.Seek(k)
		whole := rate.Bits(index, level)
		for i, atom := range index {
			fewerIndex = slices.Delete(append(fewerIndex[:0], index...), i, i+1)
			fewerLevel = slices.Delete(append(fewerLevel[:0], level...), i, i+1)
			b, saved := band(atom, e.model.atoms), whole-rate.Bits(fewerIndex, fewerLevel)
			all.add(b, saved)
			byClass[c].add(b, saved)
		}
	}
	flat := num.Log2(float64(e.model.atoms)) + 2 // a position, a sign and a level
	e.pooled = all.means(slices.Repeat([]float64{flat}, int(e.model.atoms)))
	for c := range byClass {
		e.atomBits[c] = byClass[c].means(e.pooled)
	}
}

// AtomBits returns what each atom adds, on average, to the code length of patches
// with about as many nonzeros as patch k had. Busy patches pay less for rough atoms.
func (e *Estimate) AtomBits(k int) []float64 {
	if k >= len(e.class) {
		return e.pooled
	}
	return e.atomBits[e.class[k]]
}

// ForOthers returns the estimate for patches other than those it was fitted to, whose counts it cannot know.
func (e *Estimate) ForOthers() *Estimate {
	others := *e
	others.class = nil
	return &others
}
