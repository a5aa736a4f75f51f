package kernel

import (
	"math"
	"slices"
)

// ScreenBatch is the number of vectors that a Batch holds.
const ScreenBatch = blockSignals

// Screen finds the atoms whose dot product with a vector may reach a limit,
// without storing the products. It works in float32, at twice the speed, and
// lowers the limit by a bound on the rounding error, so it never misses an atom.
// Which near misses it also reports depends on the instruction set: the caller
// must decide by the float64 product.
type Screen struct {
	n, m, words int
	panels      []float32
	reach       float64 // the largest norm of an atom
}

// NewScreen copies atoms of length n, stored one after another. Their norms
// must be about 1 or less.
func NewScreen(atoms []float64, n int) *Screen {
	s := &Screen{n: n, m: len(atoms) / n}
	s.panels, s.words = pack[float32](atoms, n, panel32)
	for j := range s.m {
		atom := atoms[j*n : (j+1)*n]
		s.reach = max(s.reach, math.Sqrt(Dot(atom, atom)))
	}
	s.reach *= 1 + 1e-9 // covers the rounding of the norms and of the float64 products
	return s
}

// Reaches reports whether any atom's product with a vector of the given norm
// could reach limit, by the Cauchy-Schwarz inequality.
func (s *Screen) Reaches(norm, limit float64) bool { return norm*s.reach >= limit }

// Batch is one goroutine's batch of vectors for a Screen.
type Batch struct {
	screen  *Screen
	count   int
	vectors []float32
	limits  [ScreenBatch]float32
	sets    []uint64
}

// NewBatch returns an empty batch.
func (s *Screen) NewBatch() *Batch {
	return &Batch{screen: s, vectors: Aligned[float32](ScreenBatch * s.n), sets: make([]uint64, ScreenBatch*s.words)}
}

// Add puts z, whose Euclidean norm is given, into the batch, and returns its slot.
func (b *Batch) Add(z []float64, norm, limit float64) (slot int) {
	n := b.screen.n
	slot, z = b.count, z[:n]
	b.count++
	scale := 1 / max(norm, 1e-150) // unit vectors neither overflow nor vanish in float32
	dst := b.vectors[slot*n : (slot+1)*n]
	if active != plain {
		narrowSIMD(dst, z, scale)
	}
	for i := vectorPart(n); i < n; i++ {
		dst[i] = float32(z[i] * scale)
	}
	// Rounding both factors, n sums and the limit errs by under (n+4)·2⁻²⁴; twice that is allowed.
	b.limits[slot] = float32(min(limit*scale, 4) - float64(n+4)*0x1p-23*max(b.screen.reach, 1))
	return slot
}

// Run screens the batch and empties it. Its results last until the next Run.
func (b *Batch) Run() {
	s := b.screen
	for w := range s.words {
		panel := s.panels[w*panel32*s.n : (w+1)*panel32*s.n]
		for k := 0; k < b.count; k += tileSignals {
			sets, limits, src := b.sets[k*s.words+w:], b.limits[k:], b.vectors[k*s.n:]
			if active != plain {
				screenTileSIMD(sets, s.words, limits, src, panel, s.n)
			} else {
				screenTilePlain(sets, s.words, limits, src, panel, s.n)
			}
		}
	}
	b.count = 0
}

// Found appends to dst, in ascending order, the atoms that passed for a slot,
// except the known ones. It may be called once for each slot.
func (b *Batch) Found(dst []int32, slot int, known []int32) []int32 {
	s := b.screen
	set := b.sets[slot*s.words : (slot+1)*s.words]
	set[s.words-1] &= math.MaxUint64 >> (-s.m & 63) // the padding passes a limit of zero
	if slices.Max(set) == 0 {
		return dst
	}
	for _, j := range known {
		set[j>>6] &^= 1 << (j & 63)
	}
	return appendBits(dst, set, 0)
}
