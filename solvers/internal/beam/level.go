package beam

import (
	"math"
	"math/bits"
)

// candidate is a support that competes for a place in the beam.
type candidate struct {
	cost         float64 // the squared error plus the atoms' prices
	key          uint64  // see Space.keys
	parent, atom int32
}

// level collects the best distinct supports of one size.
type level struct {
	kept []candidate // best first, and ties in the order offered; its capacity is the width
	seen []uint64    // a bit for each kept key's hash, which spares most searches for a duplicate
}

func newLevel(width int) level {
	return level{kept: make([]candidate, 0, width), seen: make([]uint64, 1<<bits.Len(uint(width)))}
}

func (l *level) reset() {
	l.kept = l.kept[:0]
	clear(l.seen)
}

func (l *level) full() bool { return len(l.kept) == cap(l.kept) }

// worst returns the cost that a candidate must beat once the level is full.
func (l *level) worst() float64 { return l.kept[len(l.kept)-1].cost }

// keep puts c in its place, unless it is too costly or its support is there already.
func (l *level) keep(c candidate) (kept bool) {
	full := l.full()
	if full && c.cost >= l.worst() {
		return false
	}
	at := l.place(c.cost)
	word, bit := &l.seen[c.key>>6&uint64(len(l.seen)-1)], uint64(1)<<(c.key&63)
	if *word&bit != 0 && l.holds(c.key, at) {
		return false
	}
	*word |= bit
	if !full {
		l.kept = append(l.kept, c)
	}
	copy(l.kept[at+1:], l.kept[at:])
	l.kept[at] = c
	return true
}

// place returns how many kept candidates cost no more than cost. The sign of a
// difference steers the bisection, since a branch would be mispredicted half the time.
func (l *level) place(cost float64) int {
	kept, at := l.kept, 0
	for n := len(kept); n > 0; n >>= 1 {
		at += (n + 1) >> 1 &^ int(int64(math.Float64bits(cost-kept[at+n>>1].cost))>>63)
	}
	return at
}

// holds looks for a key outwards from a place, since two orders of one support differ in cost only by rounding.
func (l *level) holds(key uint64, near int) bool {
	for down, up := near-1, near; down >= 0 || up < len(l.kept); down, up = down-1, up+1 {
		if down >= 0 && l.kept[down].key == key || up < len(l.kept) && l.kept[up].key == key {
			return true
		}
	}
	return false
}
