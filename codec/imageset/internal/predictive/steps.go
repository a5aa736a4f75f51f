package predictive

import (
	"image"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/internal/par"
)

const (
	// UnitSide is the side of the squares that share a step.
	UnitSide = dsp.MaxSide
	// NotchesPerOctave is the number of notches that halve a step.
	NotchesPerOctave = 4

	notchBits = 4
	maxNotch  = 1<<notchBits - 1
)

// Units returns the number of units across and down an image.
func Units(size image.Point) image.Point {
	return image.Pt(par.Chunks(size.X, UnitSide), par.Chunks(size.Y, UnitSide))
}

// codeSteps codes by how many notches each unit's step lies below the image's, in raster
// order, and returns the steps (section 6). Notches may be nil.
func codeSteps(c *entropy.Coder, h *Header, notches []int) []int {
	units := Units(h.Size)
	coded := make([]int, units.X*units.Y)
	if c.Bit(notches != nil, anyNotch.At(0, 0, 0)) {
		for i := range coded {
			left, above := coded[max(i-1, 0)], coded[max(i-1, 0)]
			if i >= units.X {
				if above = coded[i-units.X]; i%units.X == 0 {
					left = above
				}
			}
			guess, change := (left+above)/2, 0
			if notches != nil {
				change = min(notches[i], maxNotch) - guess
			}
			coded[i] = dsp.Clamp(guess+c.Signed(change, notchBits, notchChange.At(min(dsp.Abs(left-above), 2), 0, 0)), 0, maxNotch)
		}
	}
	for i, notch := range coded {
		factor := [NotchesPerOctave]int{1024, 861, 724, 609}[notch%NotchesPerOctave]
		coded[i] = max(h.Step*factor>>(10+notch/NotchesPerOctave), container.MinStep)
	}
	return coded
}

// stepAt returns the step of the unit that holds a sample.
func (f *frame) stepAt(x, y int) int {
	return f.steps[y/UnitSide*Units(f.Size).X+x/UnitSide]
}
