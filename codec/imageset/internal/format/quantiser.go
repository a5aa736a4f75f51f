package format

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
)

// States is the number of the trellis-coded quantiser's states (section 9).
const States = 8

var stateTransitions = [States][2]uint8{{0, 2}, {5, 7}, {1, 3}, {6, 4}, {2, 0}, {4, 6}, {3, 1}, {7, 5}}

// NextState returns the state that a level leads to. The masks spare the checks of bounds.
func NextState(state uint8, level int32) uint8 {
	return stateTransitions[state&(States-1)][level&1] & (States - 1)
}

// Magnitude returns the coefficient that a level k ≥ 0 stands for: 2k spacings in an even state, and 2k − 1 in
// an odd one.
func (r *ResidualCoder) Magnitude(level int32, state uint8) int64 {
	if level == 0 {
		return 0
	}
	spacings := int64(2*level - int32(state&1))
	return min((spacings*r.Spacing+32)>>6, math.MaxInt16)
}

// coefficient is Magnitude for a level with a sign.
func (r *ResidualCoder) coefficient(level int32, state uint8) int32 {
	return int32(r.Magnitude(dsp.Abs(level), state)) * (level>>31 | 1)
}

// dequantise returns the coefficients of the levels, and the extent beyond which all are zero.
func (r *ResidualCoder) dequantise(levels []int16) (coefficients dsp.Block, extent dsp.Size) {
	scan, kept := r.Scan(), dsp.Kept(r.Size)
	coefficients = r.work.Block(kept.W)
	clear(coefficients.Pix[:kept.W*kept.H])
	var state uint8
	for i := len(levels) - 1; i >= 0; i-- {
		level := int32(levels[i])
		if level != 0 {
			x, y := int(scan[i].X), int(scan[i].Y)
			coefficients.Pix[y*kept.W+x] = int16(r.coefficient(level, state))
			extent.W = max(extent.W, (x|3)+1) // the kernels take multiples of 4
			extent.H = max(extent.H, (y|3)+1)
		}
		state = NextState(state, level)
	}
	return coefficients, extent
}
