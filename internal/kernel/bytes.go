package kernel

import "math"

const (
	byteSignals = 4  // vectors that one pass over the panels serves
	bytePanel   = 32 // atoms in a panel
	byteOffset  = 64 // is added to a vector's levels, which the instruction takes as unsigned
	// byteSlack is the largest share of a limit that may go to rounding error. With more,
	// checking the near misses costs what the bytes save.
	byteSlack = 0.3
)

// ByteScreen is a Screen that multiplies 8-bit integers, at twice the speed of float32.
// It too never misses an atom, but it reports more near misses. A vector whose limit is
// small beside its norm goes to the Screen, as all do where there is no assembly.
//
// An atom d and a vector z are scaled, and rounded to integers q = d + e and u = z + f with each |fᵢ| ≤ ½.
// Then qᵀu − dᵀz = eᵀz + qᵀf, which is at most ‖e‖‖z‖ + ‖q‖₁/2. The limit is lowered by that much,
// which for 8×8 patches is about 4% of ‖z‖.
type ByteScreen struct {
	*Screen
	// A panel is a row of int16 that takes byteOffset out of its atoms' sums, and
	// then a row for each pair of elements, with two levels an atom.
	levels    []int8
	scale     float64 // levels in a unit of an atom
	rounding  float64 // the largest norm of an atom's rounding error, in levels
	sum       float64 // the largest sum of the magnitudes of an atom's levels
	vectorMax float64 // the largest norm of a vector, in levels, whose products fit an int16
}

// NewByteScreen is NewScreen for a length n that is a multiple of eight.
func NewByteScreen(atoms []float64, n int) *ByteScreen {
	s := &ByteScreen{Screen: NewScreen(atoms, wholeVectors(n))}
	s.scale = min(math.MaxInt8/MaxAbs(atoms), 181/max(s.reach, 1)) // 181² fills an int16
	size := (n + 2) * bytePanel
	s.levels = make([]int8, 2*s.words*size)
	for j := range s.m {
		lane := j&0x13 | j&4<<1 | j&8>>1 // the order in which the kernel gathers signs
		column := s.levels[j/bytePanel*size+2*lane:]
		var total int
		var sum, squares float64
		for i, v := range atoms[j*n : (j+1)*n] {
			level := math.RoundToEven(v * s.scale)
			column[(1+i/8*4+i%4)*2*bytePanel+i/4%2] = int8(level)
			total += int(level)
			sum += math.Abs(level)
			squares += (level - v*s.scale) * (level - v*s.scale)
		}
		start := -byteOffset * total // sums may wrap on the way
		column[0], column[1] = int8(start), int8(start>>8)
		s.sum, s.rounding = max(s.sum, sum), max(s.rounding, math.Sqrt(squares))
	}
	s.vectorMax = (math.MaxInt16 - 1 - s.sum/2) / (s.scale*s.reach + s.rounding)
	return s
}

// ByteBatch is one goroutine's batch of up to ScreenBatch vectors for a ByteScreen.
type ByteBatch struct {
	screen *ByteScreen
	single *Batch // the vectors that go to the Screen
	bytes  Batch  // the count and the results of the others
	levels []uint64
	limits [ScreenBatch]uint32 // one int16, twice
	places [ScreenBatch]struct {
		in   *Batch
		slot int
	}
}

// NewBatch returns an empty batch.
func (s *ByteScreen) NewBatch() *ByteBatch {
	return &ByteBatch{
		screen: s, single: s.Screen.NewBatch(), levels: make([]uint64, ScreenBatch*s.n/2),
		bytes: Batch{screen: s.Screen, sets: make([]uint64, ScreenBatch*s.words)},
	}
}

// Len returns the number of vectors waiting in the batch.
func (b *ByteBatch) Len() int { return b.single.count + b.bytes.count }

// Add puts z, whose Euclidean norm is given, into the batch, and returns its slot.
func (b *ByteBatch) Add(z []float64, norm, limit float64) (slot int) {
	s, slot := b.screen, b.Len()
	z, place := z[:s.n], &b.places[slot]
	if active != plain && norm > 1e-100 { // a smaller norm may have underflowed
		scale := min((byteOffset-1)/MaxAbs(z), s.vectorMax/norm)
		exact, slack := limit*scale*s.scale, s.rounding*scale*norm+s.sum/2+2
		if scale > 0 && slack <= byteSlack*exact {
			place.in, place.slot = &b.bytes, b.bytes.count
			b.bytes.count++
			quantiseSIMD(b.levels[place.slot*s.n/2:][:s.n/2], z, scale)
			b.limits[place.slot] = uint32(min(exact-slack, math.MaxInt16)) * (1 + 1<<16)
			return slot
		}
	}
	place.in, place.slot = b.single, b.single.Add(z, norm, limit)
	return slot
}

// Run screens the batch and empties it. Its results last until the next Add.
func (b *ByteBatch) Run() {
	s := b.screen
	panels, pairs := (s.m+bytePanel-1)/bytePanel, s.n/2
	for k := 0; k < b.bytes.count; k += byteSignals {
		byteTileSIMD(b.bytes.sets[k*s.words:], s.words, b.limits[k:], b.levels[k*s.n/2:], s.levels, panels, pairs)
	}
	b.bytes.count = 0
	b.single.Run()
}

// Found appends to dst, in ascending order, the atoms that passed for a slot,
// except the known ones. It may be called once for each slot.
func (b *ByteBatch) Found(dst []int32, slot int, known []int32) []int32 {
	return b.places[slot].in.Found(dst, b.places[slot].slot, known)
}
