package predictive

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/neural"
)

// The learned filter works on quads of 2×2 samples, in units of a quarter of the local step, so
// that one network serves every step (section 10).

const (
	// FilterOutputs is the number of the filter's outputs that are used: a correction for each sample of a quad.
	FilterOutputs = 4

	filterBand     = 64 // the rows of quads in a task
	maxFilterInput = 24 * neural.One
	quadFacts      = 8
)

// FilterInputs returns the number of inputs for each quad of a plane.
func FilterInputs(plane int) int { return quadFacts + 4*(3+2*min(plane, 1)) }

// normalise takes a difference of samples to the filter's units, by the scale that filterScale gave.
func normalise(v int16, scale int64) int16 {
	return int16(dsp.Clamp((int64(v)*scale+1<<11)>>12, -maxFilterInput, maxFilterInput))
}

func filterScale(step int) int64 { return 4 * neural.One << (12 + 6 - dsp.Fraction) / int64(step) }

func quad(plane *dsp.Plane, x, y int) [4]int16 {
	b := plane.At(x, y)
	return [4]int16{b.Pix[0], b.Pix[1], b.Pix[b.Stride], b.Pix[b.Stride+1]}
}

// localMean returns the mean of the 6×6 samples around a quad.
func localMean(plane *dsp.Plane, x, y int) int16 {
	b, sum := plane.At(x-2, y-2), int32(18)
	for row := range 6 {
		v := (*[6]int16)(b.Pix[row*b.Stride:])
		sum += int32(v[0] + v[1] + v[2] + v[3] + v[4] + v[5])
	}
	return int16(sum / 36)
}

// filterInputs fills in the inputs for one row of quads: the deblocked detail, what deblocking
// changed, the prediction (and so, in a set, the warped reference), the guides' detail, and the block.
func (p *picture) filterInputs(in []int16, deblocked *dsp.Plane, row int) {
	const one = neural.One
	y, size := 2*row, FilterInputs(p.plane)
	var step int
	var scale int64
	for x := 0; x < deblocked.W; x, in = x+2, in[size:] {
		if x%UnitSide == 0 {
			step = p.stepAt(x, y)
			scale = filterScale(step)
		}
		own, raw, predicted, mean := quad(deblocked, x, y), quad(p.samples, x, y), quad(p.predicted, x, y), localMean(deblocked, x, y)
		for i, v := range own {
			in[quadFacts+i], in[quadFacts+4+i], in[quadFacts+8+i] = normalise(v-mean, scale), normalise(2*(raw[i]-v), scale), normalise(predicted[i]-raw[i], scale)
		}
		for k, g := range p.guides {
			mean := localMean(g.plane, x, y)
			for i, v := range quad(g.plane, x, y) {
				in[quadFacts+12+4*k+i] = normalise(v-mean, scale/2)
			}
		}
		b := p.at(x, y)
		*(*[quadFacts]int16)(in) = [quadFacts]int16{
			neural.Flag(b.x == x), neural.Flag(b.y == y), neural.Flag(b.inter()), int16(b.density) * one / 4,
			int16(b.LogArea()-8) * one / 4, neural.Log(step) - 3*one, (mean - dsp.White/2) / 2, neural.Flag(b.motion.count == 2 || p.plane == 2),
		}
	}
}

// filter sets rows lo to hi of the correction's quads.
func (p *picture) filter(correction, deblocked *dsp.Plane, net *neural.Net, lo, hi int) {
	fill := func(row int, in []int16) { p.filterInputs(in, deblocked, row) }
	net.Convolve(deblocked.W/2, deblocked.H/2, lo, hi, fill, func(row int, out []int16) {
		for x := 0; x < deblocked.W; x, out = x+2, out[dsp.PanelWidth:] {
			const shift = 2 + 8 + 6 - dsp.Fraction // undoes normalise
			step, to := int64(p.stepAt(x, 2*row)), correction.At(x, 2*row)
			for i, v := range out[:FilterOutputs] {
				to.Pix[i/2*to.Stride+i%2] = int16(dsp.Clamp((int64(v)*step+1<<(shift-1))>>shift, -dsp.White, dsp.White))
			}
		}
	})
}
