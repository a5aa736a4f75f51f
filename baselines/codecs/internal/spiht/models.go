package spiht

import (
	"math/bits"

	"gvcsr/internal/entropy"
)

// Hints tell how a test relates to the significant set that led to it: one member must be significant.
const (
	retested         = iota // it failed in an earlier pass
	firstSibling            // no sibling has been tested
	laterSibling            // none before it was significant
	lastSibling             // none before it was, and none follows
	afterSignificant        // one before it was significant
	hints
)

const (
	levelClasses = 3
	activities   = 10
)

// models holds the adaptive probabilities, by context.
type models struct {
	pixel      [hints][levelClasses][activities]entropy.Prob
	set        [2][hints][2][5][activities]entropy.Prob
	sign       [4][levelClasses][3][3]entropy.Prob
	refinement [2]entropy.Prob
}

func siblingHint(i, count int) uint8 {
	switch i {
	case 0:
		return firstSibling
	case count - 1:
		return lastSibling
	}
	return laterSibling
}

// class returns a node's orientation (0 in the low band) and whether it is in the
// finest level, the next, or any other.
func (c *passes) class(node int32) (orientation, level int) {
	band := int(c.band[int(node)%c.area()])
	if band == 0 {
		return 0, levelClasses - 1
	}
	return (band-1)%3 + 1, min((band-1)/3, levelClasses-1)
}

// neighbours returns the nodes left, right, above and below, then the diagonal ones.
// It lets rows wrap round, and repeats the node beyond the volume's ends.
func (c *passes) neighbours(node int32) [8]int32 {
	w := int32(c.size.X)
	list := [8]int32{node - 1, node + 1, node - w, node + w, node - w - 1, node - w + 1, node + w - 1, node + w + 1}
	if node <= w || int(node+w+1) >= len(c.flags) {
		for i, other := range list {
			if other < 0 || int(other) >= len(c.flags) {
				list[i] = node
			}
		}
	}
	return list
}

// activity grades the known magnitudes around a node against the threshold 2ⁿ.
// Neighbours along the edges that its band responds to count most.
func (c *passes) activity(node int32, n uint8, own int32) int {
	weights := [4][8]int32{
		{3, 3, 3, 3, 1, 1, 1, 1},
		{2, 2, 4, 4, 1, 1, 1, 1},
		{4, 4, 2, 2, 1, 1, 1, 1},
		{2, 2, 2, 2, 2, 2, 2, 2},
	}
	orientation, _ := c.class(node)
	sum := own * min(c.known[node]>>n, 8)
	for i, other := range c.neighbours(node) {
		sum += weights[orientation][i] * min(c.known[other]>>n, 8)
	}
	// Two grades an octave.
	return min(bits.Len32(uint32(sum*sum)), activities-1)
}

func (c *passes) pixelModel(node int32, n, hint uint8) *entropy.Prob {
	_, level := c.class(node)
	return &c.pixel[hint][level][c.activity(node, n, 0)]
}

func (c *passes) setModel(s set, n uint8) *entropy.Prob {
	mask, grade := uint8(setSignificant), 0
	if s.deep {
		mask = deepSignificant
		var list [16]int32
		for _, child := range c.children(list[:0], s.node) {
			grade += int(min(c.known[child]>>n, 3))
		}
	} else {
		grade = c.activity(s.node, n, 6)
	}
	split := 0
	for i, other := range c.neighbours(s.node) {
		split += flag(c.flags[other]&mask != 0) * (2 - i/4)
	}
	_, level := c.class(s.node)
	return &c.set[flag(s.deep)][s.hint][flag(level > 1)][min((split+1)/2, 4)][min(grade, activities-1)]
}

func (c *passes) signModel(node int32) *entropy.Prob {
	around := c.neighbours(node)
	trend := func(a, b int32) int {
		sum := 0
		for _, other := range []int32{a, b} {
			sum += flag(c.flags[other]&significant != 0) - 2*flag(c.flags[other]&negative != 0)
		}
		return min(max(sum, -1), 1) + 1
	}
	orientation, level := c.class(node)
	return &c.sign[orientation][level][trend(around[0], around[1])][trend(around[2], around[3])]
}
