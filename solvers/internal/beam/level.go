package beam

import "math/bits"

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
// Most candidates only just beat the worst, so both searches start from that end.
func (l *level) keep(c candidate) bool {
	full := l.full()
	if full && c.cost >= l.worst() {
		return false
	}
	word, bit := &l.seen[c.key>>6&uint64(len(l.seen)-1)], uint64(1)<<(c.key&63)
	if *word&bit != 0 && l.holds(c.key) {
		return false
	}
	*word |= bit
	if !full {
		l.kept = l.kept[:len(l.kept)+1]
	}
	kept, at := l.kept, len(l.kept)-1
	for ; at > 0 && kept[at-1].cost > c.cost; at-- {
		kept[at] = kept[at-1]
	}
	kept[at] = c
	return true
}

func (l *level) holds(key uint64) bool {
	for i := len(l.kept) - 1; i >= 0; i-- {
		if l.kept[i].key == key {
			return true
		}
	}
	return false
}
