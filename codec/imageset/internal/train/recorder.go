package main

import (
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// A recorder is the search.Observer that turns what the encoder does into training samples.
type recorder struct {
	*samples
	round round
	plane int // the one being coded
	// weight is that of the image's samples for the filters.
	weight float32
}

func (r *recorder) Bit(contexts []format.Context, bit bool) {
	sample := bitSample{value: bit}
	sample.count = uint8(copy(sample.contexts[:], contexts))
	kind := min(r.plane, 1)
	r.bits[kind] = append(r.bits[kind], sample)
}

func (r *recorder) Inputs(n format.Network, inputs []int16) {
	if r.round.contexts > 0 {
		r.networks[n].start(inputs)
	}
}

func (r *recorder) Outcome(n format.Network, output int, bit bool) {
	if r.round.contexts > 0 {
		r.networks[n].record(output, bit)
	}
}

func (r *recorder) Split(n format.Node, inputs []int16, best format.Split) {
	r.splits.start(inputs)
	for split := format.QuadSplit; split < format.SplitKinds; split++ {
		if n.Allows(split) {
			r.splits.record(int(split), split == best)
		}
	}
}

// Block records the outputs that would have predicted an intra block best. It takes the blocks that lose too,
// since the winners are few.
func (r *recorder) Block(p *format.Picture, b *format.Block, source *dsp.Plane) {
	exploring := r.round.pruner > 0 // that search meets other blocks than the usual one
	if exploring || b.Inter() || b.X == 0 || b.Y == 0 {
		return
	}
	in := p.IntraInputs()
	extent, unit := in.Extent(), in.Unit()
	centred, own := new(dsp.Buffer).Block(b.W), source.At(b.X, b.Y)
	dsp.Blend(centred, own, own, b.Size, dsp.Mix{A: 1, Add: -in.Mean, Min: -dsp.White, Max: dsp.White})
	coefficients := dsp.Block{Pix: make([]int16, extent.W*extent.H), Stride: extent.W}
	new(dsp.Transformer).Forward(coefficients, centred, b.Size, extent, dsp.DCT)

	sample := intraSample{inputs: slices.Clone(in.Values), outputs: make([]int16, len(coefficients.Pix))}
	for output := range sample.outputs {
		sample.outputs[output] = dsp.Narrow(int64(coefficients.Pix[in.Coefficient(output)]) << 16 / unit)
	}
	step := int64(format.StepInSamples(p.Site.Step))
	sample.step = dsp.Narrow(step<<(16+dsp.CoefficientFraction(b.Size)-dsp.Fraction)/unit + 1)
	r.intra[in.Kind] = append(r.intra[in.Kind], sample)
}

// Plane records the weights that a plane ended with, and the correction that its filter should have made.
func (r *recorder) Plane(p *format.Picture, deblocked, source *dsp.Plane) {
	kind := min(p.Plane, 1)
	r.ended[kind] = append(r.ended[kind], p.Coder.Model)
	r.plane = (p.Plane + 1) % p.Planes()

	sample := filterSample{plane: p.Plane, quads: dsp.Size{W: deblocked.W / 2, H: deblocked.H / 2}}
	rowLength := sample.quads.W * format.FilterInputs(p.Plane)
	sample.inputs = make([]int16, rowLength*sample.quads.H)
	for y := 0; y < deblocked.H; y += 2 {
		p.FillFilterInputs(sample.inputs[y/2*rowLength:], deblocked, y/2)
		for x := 0; x < deblocked.W; x += 2 {
			own, scale := format.Quad(deblocked, x, y), format.NewFilterScale(p.StepAt(x, y))
			for i, v := range format.Quad(source, x, y) {
				sample.outputs = append(sample.outputs, scale.Apply(v-own[i]))
			}
		}
	}
	if p.Plane == 0 { // a decibel counts alike in every image
		r.weight = 1 / (meanSquare(sample.outputs) + 0.05)
	}
	sample.weight = r.weight
	if min(sample.quads.W, sample.quads.H) >= filterPatch {
		r.filter[kind] = append(r.filter[kind], sample)
	}
}
