package codec

import (
	"math/bits"

	"gvcsr/internal/entropy"
)

const (
	maxMean      = entropy.MaxMagnitude / 2
	meanContexts = 24 // half octaves of the activity
	maxActivity  = 1<<(meanContexts/2) - 1
)

// linearMeans is the DPCM of section 3.
type linearMeans struct {
	columns int
	means   []decodedMean

	differs [meanContexts]entropy.Prob
	size    [meanContexts]entropy.Magnitude
}

// A decodedMean has its level, and the size of the error of its prediction.
type decodedMean struct{ level, error int64 }

func newLinearMeans(columns, rows int) *linearMeans {
	m := &linearMeans{columns: columns, means: make([]decodedMean, columns*rows)}
	for context := range meanContexts {
		typical := (2 + context%2) << (context / 2) // twice its activity
		m.differs[context], m.size[context] = entropy.Odds(typical, 8, 8), entropy.Expecting(typical, 20, 8)
	}
	return m
}

// code codes the level of patch k's mean, and returns what is decoded. The patch has count nonzeros.
func (m *linearMeans) code(c entropy.Coder, k, count int, level int32) int32 {
	prediction, context := m.predict(k, count)
	miss, decoded := level-int32(prediction), int32(0)
	if c.Bit(&m.differs[context], miss != 0) {
		decoded = m.size[context].Signed(c, miss)
	}
	m.means[k] = decodedMean{prediction + int64(decoded), int64(max(decoded, -decoded))}
	return int32(m.means[k].level)
}

func (m *linearMeans) predict(k, count int) (prediction int64, context int) {
	if k == 0 {
		return 0, meanContexts - 1
	}
	left, corner, above, beyond := m.neighbours(k)
	prediction = (11*left.level - 5*corner.level + 7*above.level + 3*beyond.level + 8) >> 4

	distance := func(a, b decodedMean) int64 { return max(a.level-b.level, b.level-a.level) }
	spread := distance(left, corner) + distance(corner, above) + distance(above, beyond)
	errors := 2*left.error + corner.error + 2*above.error + beyond.error
	activity := min(1+errors/2+2*int64(count)+3*spread/4, maxActivity)
	return min(max(prediction, -maxMean), maxMean), bits.Len64(uint64(activity*activity)) - 1
}

// neighbours puts the nearest that is there in place of one outside the image.
func (m *linearMeans) neighbours(k int) (left, corner, above, beyond decodedMean) {
	if k < m.columns {
		left = m.means[k-1]
		return left, left, left, left
	}
	x := k % m.columns
	above, beyond = m.means[k-m.columns], m.means[k-m.columns+min(1, m.columns-1-x)]
	if x == 0 {
		return above, above, above, beyond
	}
	return m.means[k-1], m.means[k-m.columns-1], above, beyond
}
