package entropy

import (
	"math/bits"
	"sync"
)

// The sizes of the tables. A patch beyond them is priced decision by decision.
const (
	tabledCounts = 64
	tabledLevels = 64
	tabledAtoms  = 1 << 12
)

// lengths tabulates what a Meter charges for the parts of a patch under a fixed RunModel.
// Within the tables' sizes each charge is a multiple of 2⁻²³, so sums are exact in any order.
type lengths struct {
	count   [activities][tabledCounts]float64
	run     [2][classes]runLengths
	level   [classes][2][tabledLevels]float64 // by magnitude, with the sign
	uniform *[tabledAtoms + 1]float64         // by the number of choices
}

func measure(code func(*Meter)) float64 {
	var meter Meter
	code(&meter)
	return meter.Bits
}

var uniformLengths = sync.OnceValue(func() *[tabledAtoms + 1]float64 {
	table := new([tabledAtoms + 1]float64)
	for n := 1; n <= tabledAtoms; n++ {
		table[n] = measure(func(c *Meter) { c.Uniform(0, uint32(n)) })
	}
	return table
})

func (l *lengths) fill(m *RunModel) {
	l.uniform = uniformLengths()
	for activity := range l.count {
		var reached float64 // the bits of the unary steps up to n
		for n := range min(tabledCounts, int(m.atoms)+1) {
			l.count[activity][n] = reached
			if n < int(m.atoms) {
				more := &m.count[activity][min(n, countSteps-1)]
				l.count[activity][n] += measure(func(c *Meter) { c.Bit(more, false) })
				reached += measure(func(c *Meter) { c.Bit(more, true) })
			}
		}
	}
	for class := range classes {
		for i := range 2 {
			l.run[i][class].fill(&m.run[i][class])
			for q := int32(1); q < tabledLevels; q++ {
				l.level[class][i][q] = measure(func(c *Meter) { m.level[class][i].Signed(c, q) })
			}
		}
	}
}

// runLengths tabulates what run charges for its modelled halvings.
type runLengths struct {
	// node is for all halvings down to one of the first nodes, the last of which are the eighths of the range.
	node [2 << splitDepth]float64
	// lowest is for all within the first eighth, by how many more lead towards zero, and whether one then leads away.
	lowest [splitNodes - 1<<splitDepth][2]float64
}

func (r *runLengths) fill(splits *[splitNodes]Prob) {
	halving := func(node int, upper bool) float64 { return measure(func(c *Meter) { c.Bit(&splits[node], upper) }) }
	for node := 2; node < len(r.node); node++ {
		r.node[node] = r.node[node/2] + halving(node/2, node%2 == 1)
	}
	sum := r.node[1<<splitDepth]
	for i := range r.lowest {
		r.lowest[i] = [2]float64{sum, sum + halving(1<<splitDepth+i, true)}
		sum += halving(1<<splitDepth+i, false)
	}
}

// runLength is what run charges.
func (l *lengths) runLength(r *runLengths, v, room int) float64 {
	if eighth := room >> splitDepth; v < eighth {
		lower := bits.Len(uint(eighth)) - bits.Len(uint(v)) // too many by at most one
		lower += (eighth>>(lower&63) - 1 - v) >> 31
		room = eighth >> (lower & 63)
		return r.lowest[lower][-((1-room)>>31)] + l.uniform[(room+1)>>1]
	}
	node := 1
	for room > 1 && node < 1<<splitDepth {
		half := room >> 1
		upper := (half - 1 - v) >> 31 // all ones if v ≥ half, which a branch could not predict
		v, room, node = v-half&upper, (room-upper)>>1, 2*node-upper
	}
	return r.node[node] + l.uniform[room]
}

// Rate prices the candidates for one patch at a time, in one goroutine.
type Rate struct {
	estimate *Estimate
	activity int
	meter    Meter

	patch    int
	knownFor uint64 // the counts that have their place in onward
	onward   [tabledCounts]float64
}

// NewRate returns a Rate that is ready for Seek.
func (e *Estimate) NewRate() *Rate { return &Rate{estimate: e} }

// Seek moves to patch k. One beyond those of the estimate counts as having empty neighbours.
func (r *Rate) Seek(k int) {
	r.patch, r.activity, r.knownFor = k, 0, 0
	if k < len(r.estimate.activity) {
		r.activity = int(r.estimate.activity[k])
	}
}

// Onward returns the bits of the counts of the patches right of and below this one,
// whose context it is, if it had count nonzeros and they stayed as they were.
func (r *Rate) Onward(count int) float64 {
	count = min(count, tabledCounts-1) // beyond the last class of activity
	if r.knownFor>>count&1 == 0 {
		r.knownFor |= 1 << count
		r.onward[count] = r.estimate.onward(r.patch, count)
	}
	return r.onward[count]
}

// Bits returns the code length of ascending atoms with their nonzero levels.
// It follows RunModel.Patch, with tables in place of the decisions.
func (r *Rate) Bits(index, level []int32) float64 {
	l, atoms, count := &r.estimate.lengths, int(r.estimate.model.atoms), len(index)
	if count >= tabledCounts || atoms > tabledAtoms {
		return r.metered(index, level)
	}
	sum, levels, runs, next := l.count[r.activity][count], &l.level[class(count)], &l.run[0], 0
	for i, q := range level[:count] {
		atom, left, size, rare := int(index[i]), count-i, max(q, -q), 0
		room := atoms - next - left + 1
		if size >= tabledLevels || room < 1 {
			return r.metered(index, level)
		}
		if atom*commonShare >= atoms {
			rare = 1
		}
		sum += l.runLength(&runs[class(left)], atom-next, room) + levels[rare][size]
		runs, next = &l.run[1], atom+1
	}
	return sum
}

func (r *Rate) metered(index, level []int32) float64 {
	r.meter.Bits = 0
	r.estimate.model.Patch(&r.meter, r.activity, index, level)
	return r.meter.Bits
}

// LevelBits returns, by magnitude, the bits of an atom's level in a patch that has count of them.
func (r *Rate) LevelBits(count int, atom int32) []float64 {
	rare := 0
	if atom*commonShare >= r.estimate.model.atoms {
		rare = 1
	}
	return r.estimate.lengths.level[class(count)][rare][:]
}
