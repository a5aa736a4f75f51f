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
	// enoughPatches is the most that are needed to price the atoms.
	enoughPatches = 1024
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

// means returns each band's mean saving, drawn towards its prior where uses are few.
func (t *tally) means(prior [bands]float64) (mean [bands]float64) {
	for b, guess := range prior {
		mean[b] = max(1, (t.saved[b]+float64(priorUses*guess))/(t.uses[b]+priorUses))
	}
	return mean
}

// perAtom gives each atom the value of its band.
func perAtom(byBand [bands]float64, atoms int32) []float64 {
	values := make([]float64, atoms)
	for j := range atoms {
		values[j] = byBand[band(j, atoms)]
	}
	return values
}

// priceAtoms leaves each atom in turn out of each of the patches, or of an even sample of them.
func (e *Estimate) priceAtoms(patches []int, patch func(k int) (index, level []int32)) {
	var all tally
	var byClass [classes]tally
	var fewerIndex, fewerLevel []int32
	rate := e.NewRate()
	for i := 0; i < len(patches); i += 1 + len(patches)/enoughPatches {
		k := patches[i]
		index, level := patch(k)
		c := class(len(index))
		rate.Seek(k)
		whole := rate.Bits(index, level)
		for at, atom := range index {
			fewerIndex = slices.Delete(append(fewerIndex[:0], index...), at, at+1)
			fewerLevel = slices.Delete(append(fewerLevel[:0], level...), at, at+1)
			b, saved := band(atom, e.model.atoms), whole-rate.Bits(fewerIndex, fewerLevel)
			all.add(b, saved)
			byClass[c].add(b, saved)
		}
	}
	flat := num.Log2(float64(e.model.atoms)) + 2 // a position, a sign and a level
	pooled := all.means([bands]float64(slices.Repeat([]float64{flat}, bands)))
	e.pooled = perAtom(pooled, e.model.atoms)
	for c := range byClass {
		e.atomBits[c] = perAtom(byClass[c].means(pooled), e.model.atoms)
	}
}

// AtomBits returns what each atom adds, on average, to the code length of patches
// with about as many nonzeros as patch k had. Busy patches pay less for rough atoms.
func (e *Estimate) AtomBits(k int) []float64 {
	if k >= len(e.count) {
		return e.pooled
	}
	return e.atomBits[class(int(e.count[k]))]
}

// ForOthers returns the estimate for patches other than those it was fitted to, whose counts it cannot know.
func (e *Estimate) ForOthers() *Estimate {
	others := *e
	others.count = nil
	return &others
}
