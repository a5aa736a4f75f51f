package codec

import (
	"math"
	"math/bits"

	"gvcsr/internal/entropy"
)

const (
	meanBits     = 6 // means are kept in fixed point, with so many binary digits below the step
	meanUnit     = 1 << meanBits
	maxMean      = entropy.MaxMagnitude / 2 * meanUnit
	meanContexts = 24 // half octaves of the activity
	maxActivity  = 1<<(meanContexts/2) - 1

	// meanRounding is below ½, since an error that is nearer to zero takes fewer bits.
	meanRounding = 0.42
)

// linearMeans is the DPCM of section 3.
type linearMeans struct {
	columns int
	means   []decodedMean

	differs [meanContexts]entropy.Prob
	size    [meanContexts]entropy.Magnitude
}

// A decodedMean has its value in fixed point, and the size of the error that was coded for it in steps.
type decodedMean struct{ value, error int64 }

func newLinearMeans(columns, rows int) *linearMeans {
	m := &linearMeans{columns: columns, means: make([]decodedMean, columns*rows)}
	for context := range meanContexts {
		typical := (2 + context%2) << (context / 2) // twice its activity
		m.differs[context], m.size[context] = entropy.Odds(typical, 8, 8), entropy.Expecting(typical, 20, 8)
	}
	return m
}

// code codes the mean of patch k, which has count nonzeros, and returns what is decoded. Both are in steps.
func (m *linearMeans) code(c entropy.Coder, k, count int, mean float64) float64 {
	prediction, context := m.predict(k, count)
	miss := mean - float64(float64(prediction)/meanUnit)
	rounded, level := int32(miss+math.Copysign(meanRounding, miss)), int32(0)
	if c.Bit(&m.differs[context], rounded != 0) {
		level = m.size[context].Signed(c, rounded)
	}
	value := prediction + int64(level)*meanUnit
	m.means[k] = decodedMean{value, int64(max(level, -level))}
	return float64(value) / meanUnit
}

func (m *linearMeans) predict(k, count int) (prediction int64, context int) {
	if k == 0 {
		return 0, meanContexts - 1
	}
	left, corner, above, beyond := m.neighbours(k)
	prediction = (11*left.value - 5*corner.value + 7*above.value + 3*beyond.value + 8) >> 4

	distance := func(a, b decodedMean) int64 { return max(a.value-b.value, b.value-a.value) }
	spread := distance(left, corner) + distance(corner, above) + distance(above, beyond)
	errors := 2*left.error + corner.error + 2*above.error + beyond.error
	activity := min(1+errors/2+2*int64(count)+3*spread/(4*meanUnit), maxActivity)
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
