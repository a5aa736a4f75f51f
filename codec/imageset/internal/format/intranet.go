package format

import "gvcsr/codec/imageset/internal/dsp"

// In the learned intra mode, a network predicts a block's lowest frequencies from its neighbours (section 7).

const (
	// IntraKinds is the number of networks: for 4×4, other thin blocks, up to 128 samples, and the rest.
	IntraKinds = 4
	// IntraFacts is the number of inputs, at the end, that are no samples.
	IntraFacts = 4

	intraLines = 4 // of neighbours that a network sees
)

// intraExtents holds the frequencies that each kind predicts, for a block that is no taller than wide.
var intraExtents = [IntraKinds]dsp.Size{{W: 4, H: 4}, {W: 8, H: 4}, {W: 8, H: 8}, {W: 8, H: 8}}

// IntraShape returns the numbers of inputs and outputs of a kind.
func IntraShape(kind int) (in, out int) {
	e := intraExtents[kind]
	return intraLines*(intraLines+2*e.W+2*e.H) + IntraFacts, e.W * e.H
}

// IntraInputs is a block's neighbourhood as a network sees it: transposed to be no taller than wide, reduced
// along with the block, and less its mean and contrast.
type IntraInputs struct {
	Kind   int
	Values []int16
	Mean   int32

	size       dsp.Size
	transposed bool
	contrast   int32 // the sample that an input of 1 stands for

	store        [intraLines*(intraLines+32) + IntraFacts]int16
	coefficients [64]int16
	transformer  dsp.Transformer
}

// CanUseLearned reports whether the site may use the learned intra mode.
func (p *Picture) CanUseLearned() bool {
	return p.intraNetworks[0] != nil && p.Site.X > 0 && p.Site.Y > 0
}

// IntraInputs returns those of the site, which must touch neither the top nor the left of the picture.
func (p *Picture) IntraInputs() *IntraInputs {
	above, beside := p.available()
	p.intraInputs.load(p.Samples, p.Site.Rect, above, beside, StepInSamples(p.Site.Step))
	return &p.intraInputs
}

// StepInSamples converts a step from 1/64 grey level.
func StepInSamples(step int) int { return step >> (6 - dsp.Fraction) }

func (p *Picture) predictLearned(dst dsp.Block) {
	s := &p.Site
	learned := p.scratch.learned.Block(s.W)
	if !s.learnedMade {
		in := p.IntraInputs()
		in.predict(learned, p.intraNetworks[in.Kind])
		s.learnedMade = true
	}
	dsp.Copy(dst, learned, s.Size)
}

func intraKind(size dsp.Size) int {
	switch {
	case size.H == 4:
		return min(size.W/4-1, 1)
	case size.W*size.H <= 128:
		return 2
	}
	return 3
}

// load reads the neighbours of r, of which the first above and the first beside are decoded.
func (in *IntraInputs) load(plane *dsp.Plane, r Rect, above, beside, step int) {
	in.size, in.transposed = r.Size, r.H > r.W
	all := plane.At(0, 0)
	across, down := 1, all.Stride
	if in.transposed {
		r = NewRect(r.Y, r.X, r.H, r.W)
		above, beside = beside, above
		across, down = down, across
	}
	in.Kind = intraKind(r.Size)
	extent := intraExtents[in.Kind]
	wide, high := r.W/extent.W, r.H/extent.H // the samples that one input stands for

	// appendLine appends n means of a run of samples each, from the given one on. Those past last repeat it.
	appendLine := func(line []int16, stride, from, last, run, n int) {
		for range n {
			sum := run / 2
			for range run {
				sum += int(line[dsp.Clamp(from, 0, last)*stride])
				from++
			}
			in.Values = append(in.Values, int16(sum>>dsp.Log2(run)))
		}
	}
	in.Values = in.store[:0]
	for i := range intraLines {
		row := all.Pix[max(r.Y-1-i*high, 0)*down:]
		appendLine(row, across, r.X-intraLines*wide, r.X+above-1, wide, intraLines+2*extent.W)
		column := all.Pix[max(r.X-1-i*wide, 0)*across:]
		appendLine(column, down, r.Y, r.Y+beside-1, high, 2*extent.H)
	}
	in.normalise(extent, step)
	in.Values = append(in.Values,
		int16(dsp.Log2(wide)*dsp.One/2),
		int16(dsp.Log2(high)*dsp.One/2),
		int16(min(above, 2*r.W)*dsp.One/r.W-dsp.One),
		int16(min(beside, 2*r.H)*dsp.One/r.H-dsp.One))
}

// normalise takes out the mean of the samples that touch the block, and divides by the contrast.
func (in *IntraInputs) normalise(extent dsp.Size, step int) {
	top := in.Values[intraLines:][:extent.W]
	left := in.Values[intraLines+2*extent.W:][:extent.H]
	var sum, spread int32
	for _, side := range [...][]int16{top, left} {
		for _, v := range side {
			sum += int32(v)
		}
	}
	in.Mean = sum / int32(extent.W+extent.H)
	for _, v := range in.Values {
		spread += dsp.Abs(int32(v) - in.Mean)
	}
	// The step keeps quantisation noise in a flat area from being blown up.
	in.contrast = spread/int32(len(in.Values)) + int32(step/8) + 1
	scale := dsp.One << 12 / in.contrast
	for i, v := range in.Values {
		in.Values[i] = dsp.Narrow((int32(v) - in.Mean) * scale >> 12)
	}
}

// Extent returns the frequencies that the outputs stand for, as the block lies.
func (in *IntraInputs) Extent() dsp.Size {
	e := intraExtents[in.Kind]
	if in.transposed {
		return dsp.Size{W: e.H, H: e.W}
	}
	return e
}

// Coefficient returns where an output's coefficient lies within the Extent, in raster order.
func (in *IntraInputs) Coefficient(output int) int {
	if !in.transposed {
		return output
	}
	e := intraExtents[in.Kind]
	return output%e.W*e.H + output/e.W
}

// Unit returns the coefficient that an output of 1 stands for, times 256. An output is a coefficient of the
// reduced block, in units of the contrast.
func (in *IntraInputs) Unit() int64 {
	reduction := in.size.LogArea() - intraExtents[in.Kind].LogArea()
	unit := int64(in.contrast) * [2]int64{256, 362}[reduction&1] // 362 = 256·√2
	return unit << (reduction/2 + dsp.CoefficientFraction(in.size)) >> dsp.Fraction
}

func (in *IntraInputs) predict(dst dsp.Block, network *dsp.Runner) {
	extent, unit := in.Extent(), in.Unit()
	for output, v := range network.Run(in.Values)[:extent.W*extent.H] {
		in.coefficients[in.Coefficient(output)] = dsp.Narrow((int64(v)*unit + 1<<15) >> 16)
	}
	in.transformer.Inverse(dst, dsp.Block{Pix: in.coefficients[:], Stride: extent.W}, in.size, extent, dsp.DCT)
	dsp.Blend(dst, dst, dst, in.size, dsp.Mix{A: 1, Add: in.Mean, Max: dsp.White})
}
