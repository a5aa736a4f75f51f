package raster

import (
	"fmt"
	"math/bits"
	"slices"
)

// A DepthError refuses a 16-bit file that would be all but black, as when a camera
// stores its 12 bits in the low end of each sample.
type DepthError struct {
	Largest int // of the samples
	Seems   int // the depth: 8, 10, 12 or 14
}

func (e *DepthError) Error() string {
	return fmt.Sprintf("its depth is ambiguous: its 16-bit samples reach only %d, so it seems to have %d bits; "+
		"say so with -depth %[2]d, or in a spec with depth: %[2]d (give 16 if the picture really is so dark)", e.Largest, e.Seems)
}

// TopBits keeps the 8 highest of depth bits. Unlike rounding, that undoes both ways of
// widening an 8-bit image: a shift, and scaling to the full range.
func TopBits(depth int) Levels {
	return func(v uint16) uint8 { return uint8(v >> (depth - 8)) }
}

// Stretch maps black..white to 0..255, rounding. Samples must lie between the two.
func Stretch(black, white int) Levels {
	return func(v uint16) uint8 { return uint8(((int(v)-black)*255 + (white-black)/2) / (white - black)) }
}

// Widened reports whether the samples are those of an 8-bit image times 256 or 257.
func (s Samples) Widened() bool {
	return !slices.ContainsFunc(s.Values, func(v uint16) bool { return v%256 != 0 }) ||
		!slices.ContainsFunc(s.Values, func(v uint16) bool { return v%257 != 0 })
}

// Narrow maps 16-bit samples of which the file does not say how many bits are in use.
//
// No photo stays below 1/16 of white, so samples that fit in 12 bits are refused. A dark
// photo may well stay below 1/4, so those that fit in 14 only get a notice.
func (s Samples) Narrow(r Request) (level Levels, notices []string, err error) {
	stated, largest := r.Depth, slices.Max(s.Values)
	used := bits.Len16(largest)
	doubt := &DepthError{Largest: int(largest), Seems: max(8, used+used%2)}
	switch {
	case stated != 0 && used > stated:
		return nil, nil, Refusal(fmt.Sprintf("the depth is stated as %d bits, but the sample %d needs %d", stated, largest, used))
	case stated != 0:
		return r.Levels(s, stated), nil, nil
	case used > 14 || s.Widened():
		return r.Levels(s, 16), nil, nil
	case used > 12:
		return r.Levels(s, 16), []string{"all 16 bits are taken to count, but " + doubt.Error()}, nil
	}
	return nil, nil, doubt
}
