package entropy

import (
	"math/bits"
	"slices"
)

const (
	activities  = 12 // classes of the neighbours' counts
	countSteps  = 40 // unary steps with a probability of their own
	classes     = 7  // of counts
	splitDepth  = 3  // halvings of a run's range that are modelled everywhere
	splitNodes  = 1<<splitDepth + 16
	commonShare = 32 // the first 1/32 of the atoms have their own level models
)

// RunModel holds the adaptive probabilities for one image.
type RunModel struct {
	atoms int32
	count [activities][countSteps]Prob
	run   [2][classes][splitNodes]Prob
	level [classes][2]Magnitude
}

// NewRunModel returns a model that knows nothing yet, for a dictionary of m atoms.
func NewRunModel(m int) *RunModel { return &RunModel{atoms: int32(m)} }

// Activity classes the counts of the patches left of and above patch k. Columns
// is the number of patches in a row, or 0 if they form no image.
func Activity(count func(k int) int, k, columns int) int {
	left, above := k > 0 && (columns == 0 || k%columns > 0), columns > 0 && k >= columns
	var sum int
	switch {
	case left && above:
		sum = count(k-1) + count(k-columns)
	case left:
		sum = 2 * count(k-1)
	case above:
		sum = 2 * count(k-columns)
	}
	return activityOf[min(sum, len(activityOf)-1)]
}

var (
	activityOf = classify(1, 2, 3, 5, 7, 10, 14, 19, 26, 36, 50)
	classOf    = classify(2, 3, 4, 6, 9, 14)
)

// classify tabulates, for each value up to the last bound, how many bounds it reaches.
func classify(bounds ...int) []int {
	table := make([]int, slices.Max(bounds)+1)
	for v := range table {
		table[v], _ = slices.BinarySearch(bounds, v+1)
	}
	return table
}

func class(count int) int { return classOf[min(count, len(classOf)-1)] }

// Patch codes one patch: ascending atoms and their nonzero levels. A decoder
// passes empty slices, whose storage the results use.
func (m *RunModel) Patch(c Coder, activity int, index, level []int32) ([]int32, []int32) {
	count := m.Count(c, activity, len(index))
	index, level = slices.Grow(index, count-len(index))[:count], slices.Grow(level, count-len(level))[:count]
	next := int32(0)
	for i := range index {
		left := count - i
		splits := &m.run[min(i, 1)][class(left)]
		index[i] = next + run(c, splits, index[i]-next, m.atoms-next-int32(left)+1)
		level[i] = m.Level(c, count, index[i], level[i])
		next = index[i] + 1
	}
	return index, level
}

// Count codes a patch's number of nonzeros, in unary.
func (m *RunModel) Count(c Coder, activity, count int) int {
	n := 0
	for n < int(m.atoms) && c.Bit(&m.count[activity][min(n, countSteps-1)], n < count) {
		n++
	}
	return n
}

// Level codes the level of an atom in a patch that has count of them.
func (m *RunModel) Level(c Coder, count int, atom, level int32) int32 {
	rare := 0
	if atom*commonShare >= m.atoms {
		rare = 1
	}
	return m.level[class(count)][rare].Signed(c, level)
}

// run codes v in [0, room) by halving the range. The first halvings are
// adaptive, and so are all that lead towards zero, where short runs crowd.
func run(c Coder, splits *[splitNodes]Prob, v, room int32) int32 {
	lo, node := int32(0), uint32(1)
	for room > 1 && (node < 1<<splitDepth || lo == 0) {
		context := node
		if node >= 1<<splitDepth {
			context = uint32(1<<splitDepth + bits.Len32(node) - splitDepth - 1)
		}
		half := room / 2
		upper := int32(one(c.Bit(&splits[context], v-lo >= half)))
		lo += upper * half
		room = half + upper&room // the upper half has the odd one
		node = 2*node + uint32(upper)
	}
	return lo + int32(c.Uniform(uint32(v-lo), uint32(room)))
}
