package format

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
)

// A Position is that of a coefficient, with two grades of it that serve as contexts.
type Position struct {
	X, Y uint8
	Band uint8 // the Group of X + Y
	Edge uint8 // which axes it lies on, and which it leans towards
}

// scans lists a block's positions by rising x + y, and within that by falling x. It is indexed by the logarithms
// of the width and the height.
var scans = func() (all [6][6][]Position) {
	for logW := 2; logW < len(all); logW++ {
		for logH := 2; logH < len(all); logH++ {
			all[logW][logH] = diagonalScan(1<<logW, 1<<logH)
		}
	}
	return all
}()

func diagonalScan(w, h int) (scan []Position) {
	for diagonal := range w + h - 1 {
		for x := min(diagonal, w-1); x >= 0 && diagonal-x < h; x-- {
			y := diagonal - x
			axes := dsp.Int(x == 0) + 2*dsp.Int(y == 0)
			lean := dsp.Int(x > 2*y) + 2*dsp.Int(y > 2*x)
			scan = append(scan, Position{uint8(x), uint8(y), uint8(Group(diagonal)), uint8(3*axes + lean)})
		}
	}
	return scan
}

// Scan returns the positions of the site's coefficients. Levels are coded from the last of them to the first.
func (r *ResidualCoder) Scan() []Position {
	kept := dsp.Kept(r.Size)
	return scans[dsp.Log2(kept.W)][dsp.Log2(kept.H)]
}

// ScanIndex returns where in a scan the position (x, y) lies.
func ScanIndex(scan []Position, x, y int) (i int) {
	for int(scan[i].X) != x || int(scan[i].Y) != y {
		i++
	}
	return i
}

// EndsDiagonal reports whether position i is the last of its diagonal to be coded.
func EndsDiagonal(scan []Position, i int) bool {
	return i > 0 && scan[i-1].X+scan[i-1].Y != scan[i].X+scan[i].Y
}

// Group sorts v into 0, 1, 2, 3, 4–5, 6–7, 8–11, 12–15 and so on.
func Group(v int) int {
	if v < 4 {
		return v
	}
	log := dsp.Log2(v)
	return 2*log + v>>(log-1)&1
}

// A LevelHistory is what the levels of a block so far say about the next. It is small, since the encoder's
// trellis copies one for each path.
type LevelHistory struct {
	// These have two bits for each x: the capped levels of this diagonal and of the two before it.
	this, near, far uint64
	activity        int32 // a running mean of the levels
	nonzeros        int16
	State           uint8 // the quantiser's
}

var (
	// farSums adds up three capped levels.
	farSums = func() (sums [64]uint8) {
		for i := range sums {
			sums[i] = uint8(min(i&3+i>>2&3+i>>4, 7))
		}
		return sums
	}()
	activityGrades = func() (grades [256]uint8) {
		for i := range grades {
			grades[i] = uint8(Group(i))
		}
		return grades
	}()
)

// Activity grades the recent levels from 0 to 15.
func (h *LevelHistory) Activity() int { return int(activityGrades[uint8(h.activity>>7)]) }

// Template grades the levels beyond p: the two that touch it, with the state's parity, and the three after those.
func (h *LevelHistory) Template(p Position) (near, far int) {
	shift := 2 * p.X & 63
	return int(h.State&1)<<4 | int(h.near>>shift&15), int(farSums[h.far>>shift&63])
}

// Progress grades the number of nonzero levels so far, with the state's parity.
func (h *LevelHistory) Progress() int {
	return 2*min(bits.Len16(uint16(h.nonzeros)), 6) + int(h.State&1)
}

// Record takes in the magnitude of the level at p.
func (h *LevelHistory) Record(p Position, level int32, endsDiagonal bool) {
	h.this |= uint64(min(level, 3)) << (2 * p.X & 63)
	if endsDiagonal {
		h.this, h.near, h.far = 0, h.this, h.near
	}
	h.activity += (min(level, 15)<<11 - h.activity) >> 4
	h.nonzeros += int16(min(level, 1))
	h.State = stateTransitions[h.State&(States-1)][level&1]
}
