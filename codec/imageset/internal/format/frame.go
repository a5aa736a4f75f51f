package format

import (
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/par"
)

const (
	// UnitSide is the side of the squares that are split into blocks, and that share a step.
	UnitSide = dsp.MaxSide
	// DeltaQPPerOctave is the delta QP that halves a step.
	DeltaQPPerOctave = 4

	deltaQPBits = 4
	maxDeltaQP  = 1<<deltaQPBits - 1
)

// Tools is a set of the parts of the codec that can be switched off, to measure what they give.
type Tools uint

// The tools that a payload can do without.
const (
	Mixing Tools = 1 << iota // of the context networks' odds
	LearnedFilter
	LearnedIntra
	Atoms

	// CodedTools is their number. Higher bits are the encoder's own, and are not written.
	CodedTools = 4
)

// A Preamble is what a payload holds before its planes.
type Preamble struct {
	Without Tools
	// DeltaQP lowers the step of each unit, in raster order. It may be nil.
	DeltaQP []int
	Basis   ColourBasis
}

// A Frame is an image in the course of being coded, one plane after another.
type Frame struct {
	Header
	Coder   *Coder
	Decoded *Decoded // the planes that are finished
	Luma    *Picture // whose blocks the chroma planes follow

	without Tools
	steps   []int // of each unit
	guides  []guide
}

// NewFrame codes the preamble. A reader passes an empty one.
func NewFrame(h Header, c *Coder, preamble Preamble) *Frame {
	f := &Frame{Header: h, Coder: c, Decoded: &Decoded{Size: h.Size}}
	f.without = codeTools(c, preamble.Without)
	f.Models = h.Models.without(f.without)
	for _, deltaQP := range codeDeltaQPs(c, Units(h.Size), preamble.DeltaQP) {
		f.steps = append(f.steps, lowerStep(h.Step, deltaQP))
	}
	if len(h.Links) > 0 {
		f.Decoded.Basis = h.Links[0].Source.Basis
	}
	if h.Colour {
		f.Decoded.Basis = codeColourBasis(c, preamble.Basis, f.Decoded.Basis)
	}
	return f
}

// Planes returns 1 for a grey image and 3 for a colour one.
func (h *Header) Planes() int { return 1 + 2*dsp.Int(h.Colour) }

// Units returns the number of units across and down an image.
func Units(size image.Point) image.Point {
	return image.Pt(par.Chunks(size.X, UnitSide), par.Chunks(size.Y, UnitSide))
}

// StepAt returns the step of the unit that holds a sample.
func (f *Frame) StepAt(x, y int) int {
	return f.steps[y/UnitSide*Units(f.Size).X+x/UnitSide]
}

// StartingModel returns the weights that a plane starts from: those that the same plane of the parent ended
// with, or else the prior.
func (h *Header) StartingModel(plane int) ContextModel {
	if len(h.Links) > 0 && plane < len(h.Links[0].Source.adapted) {
		return slices.Clone(h.Links[0].Source.adapted[plane])
	}
	// The second half holds the mixers' corrections, which start at zero.
	return NewContextModel(h.Models.Priors[min(plane, 1)], 2*ContextCount)
}

func codeTools(c *Coder, without Tools) Tools {
	without &= 1<<CodedTools - 1
	if !c.Bit(without != 0, anyToolOff.At(0, 0, 0)) {
		return 0
	}
	return Tools(c.Raw(int(without), CodedTools))
}

// codeDeltaQPs codes each unit's delta QP as its change from the mean of those to its left and above (section 6).
func codeDeltaQPs(c *Coder, units image.Point, deltaQPs []int) []int {
	coded := make([]int, units.X*units.Y)
	if !c.Bit(deltaQPs != nil, anyDeltaQP.At(0, 0, 0)) {
		return coded
	}
	for i := range coded {
		left := coded[max(i-1, 0)]
		above := left
		if i >= units.X {
			above = coded[i-units.X]
		}
		if i%units.X == 0 {
			left = above
		}
		predicted := (left + above) / 2
		change := 0
		if deltaQPs != nil {
			change = min(deltaQPs[i], maxDeltaQP) - predicted
		}
		disagreement := min(dsp.Abs(left-above), 2)
		change = c.Signed(change, deltaQPBits, deltaQPChange.At(disagreement, 0, 0))
		coded[i] = dsp.Clamp(predicted+change, 0, maxDeltaQP)
	}
	return coded
}

// lowerStep returns step·2^(−deltaQP/4), but no less than the finest step.
func lowerStep(step, deltaQP int) int {
	factor := [DeltaQPPerOctave]int{1024, 861, 724, 609}[deltaQP%DeltaQPPerOctave]
	return max(step*factor>>(10+deltaQP/DeltaQPPerOctave), container.MinStep)
}
