package intra

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/neural"
	"gvcsr/codec/imageset/internal/transform"
)

// Learned is the mode of version 2 in which a network predicts the block's lowest frequencies.
const Learned Mode = Modes

const (
	// Kinds is the number of networks: for 4×4, other thin blocks, up to 128 samples, and the rest.
	Kinds = 4
	// depth is the number of lines of neighbours that a network sees.
	depth = 4
	// Facts is the number of inputs, at the end, that are no samples.
	Facts = 4
)

// extents holds the frequencies that each kind predicts, for a block that is no taller than wide.
var extents = [Kinds]dsp.Size{{W: 4, H: 4}, {W: 8, H: 4}, {W: 8, H: 8}, {W: 8, H: 8}}

// Shape returns the numbers of inputs and outputs of a kind.
func Shape(kind int) (in, out int) {
	e := extents[kind]
	return depth*(depth+2*e.W+2*e.H) + Facts, e.W * e.H
}

// A Context is a block's neighbourhood as a network sees it: turned to be no taller
// than wide, reduced along with the block, and less its mean and contrast.
type Context struct {
	Kind   int
	Inputs []int16

	size           dsp.Size
	turned         bool
	mean, contrast int32 // contrast is the sample that an input of 1 stands for

	store        [depth*(depth+32) + Facts]int16
	coefficients [64]int16
	transformer  transform.Transformer
}

// Load reads the neighbours as Predictor.Load does. The step is in samples.
func (c *Context) Load(plane *dsp.Plane, x, y int, size dsp.Size, above, beside, step int) {
	c.size, c.turned = size, size.H > size.W
	all := plane.At(0, 0)
	across, down := 1, all.Stride
	if c.turned {
		x, y, above, beside, across, down, size = y, x, beside, above, down, across, dsp.Size{W: size.H, H: size.W}
	}
	switch {
	case size.H == 4:
		c.Kind = min(size.W/4-1, 1)
	case size.W*size.H <= 128:
		c.Kind = 2
	default:
		c.Kind = 3
	}
	extent := extents[c.Kind]
	wide, high := size.W/extent.W, size.H/extent.H
	c.Inputs = c.store[:0]
	// line appends n means of a run of samples each, from the given one on. Those past last repeat it.
	line := func(origin, stride, from, last, run, n int) {
		for range n {
			sum := run / 2
			for range run {
				sum += int(all.Pix[origin+dsp.Clamp(from, 0, last)*stride])
				from++
			}
			c.Inputs = append(c.Inputs, int16(sum>>dsp.Log2(run)))
		}
	}
	for i := range depth {
		line(max(y-1-i*high, 0)*down, across, x-depth*wide, x+above-1, wide, depth+2*extent.W)
		line(max(x-1-i*wide, 0)*across, down, y, y+beside-1, high, 2*extent.H)
	}

	var sum, spread int32
	for _, side := range [...][]int16{c.Inputs[depth:][:extent.W], c.Inputs[depth+2*extent.W:][:extent.H]} {
		for _, v := range side {
			sum += int32(v)
		}
	}
	c.mean = sum / int32(extent.W+extent.H)
	for _, v := range c.Inputs {
		spread += dsp.Abs(int32(v) - c.mean)
	}
	c.contrast = spread/int32(len(c.Inputs)) + int32(step/8) + 1
	scale := neural.One << 12 / c.contrast
	for i, v := range c.Inputs {
		c.Inputs[i] = dsp.Narrow((int32(v) - c.mean) * scale >> 12)
	}
	c.Inputs = append(c.Inputs, int16(dsp.Log2(wide)*neural.One/2), int16(dsp.Log2(high)*neural.One/2),
		int16(min(above, 2*size.W)*neural.One/size.W-neural.One), int16(min(beside, 2*size.H)*neural.One/size.H-neural.One))
}

// each visits the outputs, with the index of the coefficient that each stands for.
// It returns their extent.
func (c *Context) each(visit func(output, coefficient int)) dsp.Size {
	e := extents[c.Kind]
	for i := range e.W * e.H {
		if c.turned {
			visit(i, i%e.W*e.H+i/e.W)
		} else {
			visit(i, i)
		}
	}
	if c.turned {
		return dsp.Size{W: e.H, H: e.W}
	}
	return e
}

// unit returns the coefficient that an output of 1 stands for, times 256. An output
// is a coefficient of the reduced block, in units of the contrast.
func (c *Context) unit() int64 {
	reduction := c.size.LogArea() - extents[c.Kind].LogArea()
	return int64(c.contrast) * [2]int64{256, 362}[reduction&1] << (reduction/2 + transform.Fraction(c.size)) >> dsp.Fraction
}

// Predict fills dst by the network of c's kind.
func (c *Context) Predict(dst dsp.Block, net *neural.Runner) {
	out, unit := net.Run(c.Inputs), c.unit()
	extent := c.each(func(output, i int) { c.coefficients[i] = dsp.Narrow((int64(out[output])*unit + 1<<15) >> 16) })
	c.transformer.Inverse(dst, dsp.Block{Pix: c.coefficients[:], Stride: extent.W}, c.size, extent, transform.Cosine)
	dsp.Blend(dst, dst, dst, c.size, dsp.Mix{A: 1, Add: c.mean, Max: dsp.White})
}

// Ideal returns the outputs that would predict source best, and the step, given in samples, in their units.
func (c *Context) Ideal(source dsp.Block, step int) (outputs []int16, scaledStep int16) {
	centred, extent, unit := new(dsp.Buffer).Block(c.size.W), c.each(func(int, int) {}), c.unit()
	dsp.Blend(centred, source, source, c.size, dsp.Mix{A: 1, Add: -c.mean, Min: -dsp.White, Max: dsp.White})
	c.transformer.Forward(dsp.Block{Pix: c.coefficients[:], Stride: extent.W}, centred, c.size, extent, transform.Cosine)
	outputs = make([]int16, extent.W*extent.H)
	c.each(func(output, i int) { outputs[output] = dsp.Narrow(int64(c.coefficients[i]) << 16 / unit) })
	return outputs, dsp.Narrow(int64(step)<<(16+transform.Fraction(c.size)-dsp.Fraction)/unit + 1)
}
