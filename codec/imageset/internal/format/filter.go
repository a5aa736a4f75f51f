package format

import (
	"context"
	"math"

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
	filterBand     = 2 * UnitSide // the rows in a task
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
	correction := dsp.NewPlane(deblocked.Size, 0)
	err := par.Ranges(ctx, deblocked.H, filterBand, func(_, lo, hi int) error {
		p.correctRows(correction, deblocked, lo, hi)
		return nil
	})
	return correction, err
}

// filterReach returns how many rows of samples beyond its own correctRows looks at.
func (p *Picture) filterReach() int {
	const localMean = 2
	return 2*p.Models.Filters[min(p.Plane, 1)].Reach() + localMean
}

// correctRows fills rows lo to hi of the correction. Both are even.
func (p *Picture) correctRows(correction, deblocked *dsp.Plane, lo, hi int) {
	fill := func(row int, in []int16) { p.FillFilterInputs(in, deblocked, row) }
	use := func(row int, out []int16) {
		const shift = 2 + 8 + 6 - dsp.Fraction // undoes FilterScale
		upper, lower := correction.Row(2*row), correction.Row(2*row+1)
		var step int64
		change := func(v int16) int16 {
			return int16(dsp.Clamp((int64(v)*step+1<<(shift-1))>>shift, -dsp.White, dsp.White))
		}
		for x := 0; x < deblocked.W; x += 2 {
			if x%UnitSide == 0 {
				step = int64(p.StepAt(x, 2*row))
			}
			v := out[x/2*dsp.PanelWidth:][:FilterOutputs]
			upper[x], upper[x+1], lower[x], lower[x+1] = change(v[0]), change(v[1]), change(v[2]), change(v[3])
		}
	}
	p.Models.Filters[min(p.Plane, 1)].Convolve(deblocked.W/2, deblocked.H/2, lo/2, hi/2, fill, use)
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

// A quadRow holds the two rows of samples that a unit's width of quads covers.
type quadRow [2 * UnitSide]int16

func (q *quadRow) block() dsp.Block { return dsp.Block{Pix: q[:], Stride: UnitSide} }

// localMeans sets each pair of means to that of the 6×6 samples around a quad. The block serves both rows.
func localMeans(means []int16, plane *dsp.Plane, x, y int) dsp.Block {
	var columns [UnitSide + 4]int16
	around, ones := plane.At(x-2, y-2), [6]int16{1, 1, 1, 1, 1, 1}
	dsp.Filter(dsp.Block{Pix: columns[:]}, around, dsp.Size{W: len(means) + 4, H: 1}, ones[:], around.Stride, 0)
	for i := 0; i < len(means); i += 2 {
		c := (*[6]int16)(columns[i:])
		mean := int16((uint32(c[0]+c[1]+c[2]) + uint32(c[3]+c[4]+c[5]) + 18) / 36)
		means[i], means[i+1] = mean, mean
	}
	return dsp.Block{Pix: means}
}

// fillDifferences sets four inputs of each quad, the first of them at in[0], to Apply(a − b).
func (s FilterScale) fillDifferences(in []int16, stride int, a, b dsp.Block, width int) {
	var q quadRow
	all, size := q.block(), dsp.Size{W: width, H: 2}
	dsp.Subtract(all, a, b, size)
	if s < 1<<19 {
		// The scale takes two factors of 16 bits, and the product fits 32.
		var high quadRow
		dsp.Blend(high.block(), all, all, size, dsp.Mix{A: 16, Min: math.MinInt16, Max: math.MaxInt16})
		scale := dsp.Mix{
			A: int16(s / 16), B: int16(s % 16), Add: 1 << 11, Shift: 12, Min: -maxFilterInput, Max: maxFilterInput,
		}
		dsp.Blend(all, high.block(), all, size, scale)
	} else {
		for i, v := range q {
			q[i] = s.Apply(v)
		}
	}
	for x := 0; x < width; x += 2 {
		to := in[x/2*stride:][:4]
		*(*[2]int16)(to), *(*[2]int16)(to[2:]) = [2]int16(q[x:]), [2]int16(q[UnitSide+x:])
	}
}

// FillFilterInputs fills in the inputs for one row of quads: facts of the block, the deblocked detail, what
// deblocking changed, the prediction (and so, in a set, the warped reference), and the guides' detail.
func (p *Picture) FillFilterInputs(inputs []int16, deblocked *dsp.Plane, row int) {
	y, stride := 2*row, FilterInputs(p.Plane)
	var store [UnitSide]int16
	for x := 0; x < deblocked.W; x += UnitSide {
		width := min(UnitSide, deblocked.W-x)
		in, means, scale := inputs[x/2*stride:], store[:width], NewFilterScale(p.StepAt(x, y))
		own, raw := deblocked.At(x, y), p.Samples.At(x, y)
		scale.fillDifferences(in[quadFacts:], stride, own, localMeans(means, deblocked, x, y), width)
		p.fillFacts(in, stride, x, y, means)
		(2 * scale).fillDifferences(in[quadFacts+4:], stride, raw, own, width)
		scale.fillDifferences(in[quadFacts+8:], stride, p.predicted.At(x, y), raw, width)
		for k, g := range p.guides {
			guideMeans := localMeans(means, g.plane, x, y)
			(scale / 2).fillDifferences(in[quadFacts+12+4*k:], stride, g.plane.At(x, y), guideMeans, width)
		}
	}
}

// fillFacts sets the inputs that are no samples, for the quads of one unit from (x, y) on.
func (p *Picture) fillFacts(in []int16, stride, x, y int, means []int16) {
	const one = dsp.One
	step := dsp.Log(p.StepAt(x, y)) - 3*one
	for i := 0; i < len(means); {
		b := p.BlockAt(x+i, y)
		facts := [quadFacts]int16{
			0, // whether the quad is at the block's left edge
			dsp.Flag(b.Y == y),
			dsp.Flag(b.Inter()),
			int16(b.Density) * one / 4,
			int16(b.LogArea()-8) * one / 4,
			step,
			0, // the mean
			dsp.Flag(b.Motion.Count == 2 || p.Plane == 2),
		}
		for first, end := i, i+b.W; i < end; i += 2 {
			to := (*[quadFacts]int16)(in[i/2*stride:])
			*to = facts
			to[0], to[6] = dsp.Flag(i == first), (means[i]-dsp.White/2)/2
		}
	}
}
