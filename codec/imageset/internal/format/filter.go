package format

import (
	"context"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/par"
)

// The learned loop filter works on quads of 2×2 samples, in units of a quarter of the local step, so that one
// network serves every step (section 10).

const (
	// FilterOutputs is the number of the filter's outputs that are used: a correction for each sample of a quad.
	FilterOutputs = 4
	// UnitFilterGain is the gain that adds the correction as it is.
	UnitFilterGain = 5
	// MaxFilterGain is the largest gain.
	MaxFilterGain = 1<<filterGainBits - 1

	filterGainBits = 3
	filterBand     = 64 // the rows of quads in a task
	maxFilterInput = 24 * dsp.One
	quadFacts      = 8 // the inputs that are no samples
)

// FilterInputs returns the number of inputs for each quad of a plane.
func FilterInputs(plane int) int { return quadFacts + 4*(3+2*min(plane, 1)) }

// HasFilter reports whether the learned filter is in use.
func (p *Picture) HasFilter() bool { return p.Models.Filters[min(p.Plane, 1)] != nil }

// CodeFilterGain codes the gain by which the correction is scaled.
func (p *Picture) CodeFilterGain(gain int) int { return p.Coder.Raw(gain, filterGainBits) }

// FilterCorrection returns what the learned filter would add to the deblocked plane.
func (p *Picture) FilterCorrection(ctx context.Context, deblocked *dsp.Plane) (*dsp.Plane, error) {
	net := p.Models.Filters[min(p.Plane, 1)]
	correction := dsp.NewPlane(deblocked.Size, 0)
	fill := func(row int, in []int16) { p.FillFilterInputs(in, deblocked, row) }
	use := func(row int, out []int16) {
		const shift = 2 + 8 + 6 - dsp.Fraction // undoes FilterScale
		for x := 0; x < deblocked.W; x += 2 {
			step, to := int64(p.StepAt(x, 2*row)), correction.At(x, 2*row)
			for i, v := range out[x/2*dsp.PanelWidth:][:FilterOutputs] {
				change := (int64(v)*step + 1<<(shift-1)) >> shift
				to.Pix[i/2*to.Stride+i%2] = int16(dsp.Clamp(change, -dsp.White, dsp.White))
			}
		}
	}
	err := par.Ranges(ctx, deblocked.H/2, filterBand, func(_, lo, hi int) error {
		net.Convolve(deblocked.W/2, deblocked.H/2, lo, hi, fill, use)
		return nil
	})
	return correction, err
}

// AddCorrection adds gain/UnitFilterGain times the correction to plane.
func AddCorrection(plane, correction *dsp.Plane, gain int) {
	all := plane.At(0, 0)
	sum := dsp.Mix{A: 256, B: int16(256 * gain / UnitFilterGain), Add: 128, Shift: 8, Max: dsp.White}
	dsp.Blend(all, all, correction.At(0, 0), plane.Size, sum)
}

// A FilterScale takes differences of samples to the filter's units.
type FilterScale int64

// NewFilterScale returns the scale for a step.
func NewFilterScale(step int) FilterScale {
	return 4 * dsp.One << (12 + 6 - dsp.Fraction) / FilterScale(step)
}

// Apply returns v in the filter's units.
func (s FilterScale) Apply(v int16) int16 {
	return int16(dsp.Clamp((int64(v)*int64(s)+1<<11)>>12, -maxFilterInput, maxFilterInput))
}

// Quad returns the 2×2 samples at (x, y), in raster order.
func Quad(plane *dsp.Plane, x, y int) [4]int16 {
	b := plane.At(x, y)
	return [4]int16{b.Pix[0], b.Pix[1], b.Pix[b.Stride], b.Pix[b.Stride+1]}
}

// localMean returns the mean of the 6×6 samples around a quad.
func localMean(plane *dsp.Plane, x, y int) int16 {
	b := plane.At(x-2, y-2)
	sum := int32(18)
	for row := range 6 {
		v := (*[6]int16)(b.Pix[row*b.Stride:])
		sum += int32(v[0] + v[1] + v[2] + v[3] + v[4] + v[5])
	}
	return int16(sum / 36)
}

// FillFilterInputs fills in the inputs for one row of quads: facts of the block, the deblocked detail, what
// deblocking changed, the prediction (and so, in a set, the warped reference), and the guides' detail.
func (p *Picture) FillFilterInputs(inputs []int16, deblocked *dsp.Plane, row int) {
	const one = dsp.One
	y, size := 2*row, FilterInputs(p.Plane)
	var step int
	var scale FilterScale
	for x := 0; x < deblocked.W; x += 2 {
		if x%UnitSide == 0 {
			step = p.StepAt(x, y)
			scale = NewFilterScale(step)
		}
		in := inputs[x/2*size:]
		b, mean := p.BlockAt(x, y), localMean(deblocked, x, y)
		*(*[quadFacts]int16)(in) = [quadFacts]int16{
			dsp.Flag(b.X == x),
			dsp.Flag(b.Y == y),
			dsp.Flag(b.Inter()),
			int16(b.Density) * one / 4,
			int16(b.LogArea()-8) * one / 4,
			dsp.Log(step) - 3*one,
			(mean - dsp.White/2) / 2,
			dsp.Flag(b.Motion.Count == 2 || p.Plane == 2),
		}

		in = in[quadFacts:]
		raw, predicted := Quad(p.Samples, x, y), Quad(p.predicted, x, y)
		for i, v := range Quad(deblocked, x, y) {
			in[i] = scale.Apply(v - mean)
			in[4+i] = scale.Apply(2 * (raw[i] - v))
			in[8+i] = scale.Apply(predicted[i] - raw[i])
		}
		for k, g := range p.guides {
			guideMean := localMean(g.plane, x, y)
			for i, v := range Quad(g.plane, x, y) {
				in[12+4*k+i] = (scale / 2).Apply(v - guideMean)
			}
		}
	}
}
