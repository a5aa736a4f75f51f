package codec

import (
	"math/bits"

	"gvcsr/internal/entropy"
)

// roughnesses is the number of contexts for the means.
const roughnesses = 6

// medianMeans is the DPCM of version 1 (section 8), whose prediction the Huffman form uses too.
type medianMeans struct {
	columns int
	levels  []int32

	differs [roughnesses]entropy.Prob
	size    [roughnesses]entropy.Magnitude
}

func newMedianMeans(columns, rows int) *medianMeans {
	return &medianMeans{columns: columns, levels: make([]int32, columns*rows)}
}

// code codes the level of patch k's mean, and returns what is decoded.
func (m *medianMeans) code(c entropy.Coder, k int, level int32) int32 {
	prediction, roughness := m.predict(k)
	m.levels[k] = prediction
	if c.Bit(&m.differs[roughness], level != prediction) {
		m.levels[k] += m.size[roughness].Signed(c, level-prediction)
	}
	return m.levels[k]
}

// predict takes the median of left, above and the plane through them,
// in a context from the differences between all four neighbours.
func (m *medianMeans) predict(k int) (prediction int32, roughness int) {
	x := k % m.columns
	switch {
	case k == 0:
		return 0, roughnesses - 1
	case k < m.columns:
		return m.levels[k-1], roughnesses / 2
	case x == 0:
		return m.levels[k-m.columns], roughnesses / 2
	}
	left, corner, above := m.levels[k-1], m.levels[k-m.columns-1], m.levels[k-m.columns]
	beyond := m.levels[k-m.columns+min(1, m.columns-1-x)]
	distance := func(a, b int32) uint32 { return uint32(max(a-b, b-a)) }
	spread := distance(left, corner) + distance(corner, above) + distance(above, beyond)
	return min(max(left+above-corner, min(left, above)), max(left, above)), min(bits.Len32(spread), roughnesses-1)
}
