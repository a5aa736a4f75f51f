package codec

import "math/bits"

// roughnesses is the number of contexts for the means.
const roughnesses = 6

// means holds the quantised means of an image's patches, as far as they have been coded.
type means struct {
	columns int
	step    float64
	levels  []int32
}

func newMeans(p *Patches, step float64) *means {
	columns, rows := p.grid()
	return &means{columns: columns, step: p.meanStep(step), levels: make([]int32, columns*rows)}
}

// meanStep gives the flat atom of unit norm, whose coefficient is mean × side, the step of the others.
func (p *Patches) meanStep(step float64) float64 { return step / float64(p.Size) }

func (m *means) value(k int) float64 { return float64(float64(m.levels[k]) * m.step) }

// predict is the DPCM of section 3: the median of left, above and the plane
// through them, in a context from the differences between all four neighbours.
func (m *means) predict(k int) (prediction int32, roughness int) {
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
