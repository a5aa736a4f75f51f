package entropy

import (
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
	run     [2][classes][splitNodes][2]float64 // of a halving, by its outcome
	level   [classes][2][tabledLevels]float64  // by magnitude, with the sign
	uniform *[tabledAtoms + 1]float64          // by the number of choices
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
		for n := range tabledCounts {
			l.count[activity][n] = measure(func(c *Meter) { m.Count(c, activity, n) })
		}
	}
	for class := range classes {
		for i := range 2 {
			for node := range splitNodes {
				for outcome := range 2 {
					l.run[i][class][node][outcome] = measure(func(c *Meter) { c.Bit(&m.run[i][class][node], outcome == 1) })
				}
			}
			for q := int32(1); q < tabledLevels; q++ {
				l.level[class][i][q] = measure(func(c *Meter) { m.level[class][i].Signed(c, q) })
			}
		}
	}
}

// runLength is what run charges.
func (l *lengths) runLength(splits *[splitNodes][2]float64, v, room int) (sum float64) {
	node := 1
	for room > 1 && node < 1<<splitDepth {
		half := room >> 1
		upper := (half - 1 - v) >> 31 // all ones if v ≥ half, which a branch could not predict
		sum += splits[node][upper&1]
		v, room, node = v-half&upper, (room-upper)>>1, 2*node-upper
	}
	if node == 1<<splitDepth { // every halving so far led towards zero
		for ; room > 1 && v < room>>1; node++ {
			sum, room = sum+splits[node][0], room>>1
		}
		if room > 1 {
			sum, room = sum+splits[node][1], (room+1)>>1
		}
	}
	return sum + l.uniform[room]
}

// Rate prices the candidates for one patch at a time, in one goroutine.
type Rate struct {
	estimate *Estimate
	activity int
	meter    Meter
}

// NewRate returns a Rate that is ready for Seek.
func (e *Estimate) NewRate() *Rate { return &Rate{estimate: e} }

// Seek moves to patch k. One beyond those of the estimate counts as having empty neighbours.
func (r *Rate) Seek(k int) {
	r.activity = 0
	if k < len(r.estimate.activity) {
		r.activity = int(r.estimate.activity[k])
	}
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
