package imagefile

import (
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"math/bits"
	"slices"
	"sync"
)

// samples is a grey or RGB picture of up to 16 bits a sample, row by row and pixel by pixel.
type samples struct {
	width, height int
	channels      int // 1 or 3
	values        []uint16
}

// A scale says what samples mean. Those above white count as white.
type scale struct {
	white int

	// shift, unless 0, drops low bits instead of rounding. That undoes both ways of widening
	// an 8-bit image: a shift, and scaling to the full range.
	shift int
}

func (c scale) narrow(v uint16) uint8 {
	level := min(int(v), c.white)
	if c.shift > 0 {
		return uint8(level >> c.shift)
	}
	return uint8((level*math.MaxUint8 + c.white/2) / c.white)
}

func (c scale) widen(v uint16) uint16 {
	white := uint32(c.white)
	return uint16((min(uint32(v), white)*math.MaxUint16 + white/2) / white)
}

// scale is that of samples of which depth bits are in use. It rounds only in colour, and not
// an 8-bit image that was widened by a shift, whose white falls short of the range.
func (r request) scale(s samples, depth int) scale {
	low := uint16(1)<<(depth-8) - 1
	if r.Colour && slices.ContainsFunc(s.values, func(v uint16) bool { return v&low != 0 }) {
		return scale{white: 1<<depth - 1}
	}
	return scale{white: 1<<depth - 1, shift: depth - 8}
}

// setSamples makes the raster's image, and keeps the samples if they are wanted and 8 bits do not hold them.
// It takes over their memory.
func (p *raster) setSamples(s samples, c scale, r request) {
	p.image = s.image(c)
	if !r.whole {
		return
	}
	for i, v := range s.values {
		s.values[i] = c.widen(v)
	}
	if !s.multiplesOf(257) {
		p.deep = s
	}
}

// image returns an *image.Gray or an opaque *image.NRGBA.
func (s samples) image(c scale) image.Image {
	bounds := image.Rect(0, 0, s.width, s.height)
	if s.channels == 1 {
		gray := image.NewGray(bounds)
		for i, v := range s.values {
			gray.Pix[i] = c.narrow(v)
		}
		return gray
	}
	rgb := image.NewNRGBA(bounds)
	for i := range s.width * s.height {
		from, to := s.values[3*i:], rgb.Pix[4*i:]
		to[0], to[1], to[2], to[3] = c.narrow(from[0]), c.narrow(from[1]), c.narrow(from[2]), 0xFF
	}
	return rgb
}

func (s samples) multiplesOf(n uint16) bool {
	return !slices.ContainsFunc(s.values, func(v uint16) bool { return v%n != 0 })
}

// widened reports whether the samples are those of an 8-bit image times 256 or 257.
func (s samples) widened() bool { return s.multiplesOf(256) || s.multiplesOf(257) }

// peak returns the level of the picture's highlights, without hot pixels and dead columns.
// Those are few, fill no 2×2 squares, and stand apart from the other levels.
func (s samples) peak() int {
	brightness := func(x, y int) uint16 {
		pixel := min(y, s.height-1)*s.width + min(x, s.width-1)
		return slices.Max(s.values[pixel*s.channels:][:s.channels])
	}
	// The counts at each level. A square has the level of its darkest pixel.
	pixels, squares := make([]int32, 1<<16), make([]int32, 1<<16)
	for y := range s.height {
		for x := range s.width {
			level := brightness(x, y)
			pixels[level]++
			if x+1 < s.width && y+1 < s.height {
				squares[min(level, brightness(x+1, y), brightness(x, y+1), brightness(x+1, y+1))]++
			}
		}
	}
	count := s.width * s.height
	peak := max(highestBut(pixels, count/50), highestBut(squares, count/1000))
	// Levels close above are highlights too. They never decide that all 16 bits are in use.
	for level := peak + 1; level < 1<<15 && level <= peak+peak/4; level++ {
		if pixels[level] > 0 {
			peak = level
		}
	}
	return peak
}

// highestBut returns the highest level of a histogram, once so many of its highest entries are set aside.
func highestBut(histogram []int32, aside int) int {
	level := len(histogram) - 1
	for ; level > 0 && int(histogram[level]) <= aside; level-- {
		aside -= int(histogram[level])
	}
	return level
}

// A DepthError refuses 16-bit files that stay below half of their range. They may be dark, or come
// from a camera that stores its 12 bits in the low end of each sample.
type DepthError struct {
	Peak int // the level of their highlights
}

func (e *DepthError) Error() string {
	seems := max(8, bits.Len(uint(e.Peak)))
	if seems < 14 { // sensors have even depths
		seems += seems % 2
	}
	return fmt.Sprintf("its depth is ambiguous: apart from a few stray pixels, the 16-bit samples reach only %d, "+
		"so it seems to have %d bits; say so with -depth %[2]d, or in a spec with depth: %[2]d "+
		"(give 16 if the picture really is so dark)", e.Peak, seems)
}

// judge finds the scale of 16-bit samples of which the file does not say how many bits are in use.
func (r request) judge(s samples) (scale, error) {
	if r.Depth == 16 || r.Depth == 0 && s.widened() {
		return r.scale(s, 16), nil
	}
	peak := s.peak()
	used := bits.Len(uint(peak))
	switch {
	case r.Depth != 0 && used > r.Depth:
		return scale{}, refusal(fmt.Sprintf("the depth is stated as %d bits, but the sample %d needs %d",
			r.Depth, peak, used))
	case r.Depth != 0:
		return r.scale(s, r.Depth), nil
	case r.survey || used < 16 && r.Group == nil:
		return scale{}, &DepthError{peak}
	case used < 16:
		peak = max(peak, r.Group.peak())
	}
	if peak < 1<<15 {
		return scale{}, &DepthError{peak}
	}
	return r.scale(s, 16), nil
}

// A Group is files that share one depth, such as a dataset's. If one of them fills 16 bits, the dark ones have 16 too.
type Group struct {
	peak func() int
}

// NewGroup reads nothing. The files are surveyed only once the depth of one is in doubt.
func NewGroup(paths []string) *Group {
	survey := func(o Options, file *io.SectionReader) (raster, error) { return o.raster(file, request{survey: true}) }
	return &Group{sync.OnceValue(func() (peak int) {
		for _, path := range paths {
			_, err := withFile(Options{}, path, survey) // a bad file is reported when its turn comes
			if found, ok := errors.AsType[*DepthError](err); ok {
				peak = max(peak, found.Peak)
			}
			if peak >= 1<<15 {
				break
			}
		}
		return peak
	})}
}
