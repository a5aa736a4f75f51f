package raster

import (
	"fmt"
	"image"
	"slices"
)

// MaxProfile bounds an ICC profile, in bytes.
const MaxProfile = 4 << 20

// ErrLargeProfile tells of a profile beyond MaxProfile.
var ErrLargeProfile = fmt.Errorf("it exceeds the limit of %d MiB", MaxProfile>>20)

// A Request says how a file is to be read.
type Request struct {
	Depth int // the bits in use in 16-bit samples, or 0 if the user has not stated it

	// Colour says that the colours will be kept. Deep samples are then rounded, subsampled
	// chroma is interpolated, and the decoder fills in the picture's Extras.
	Colour bool
}

// Extras tells what a file holds beside 8-bit colours.
type Extras struct {
	Profile      []byte // ICC, as stored and not yet checked
	ProfileFault error  // why a profile that is there could not be read
	Transparent  bool   // some pixel is not opaque
	Deep         bool   // a sample has more than 8 bits
}

// Levels maps samples of which depth bits are in use. It rounds only on request, and not
// those of an 8-bit image that was widened by a shift, whose white falls short of the range.
func (r Request) Levels(s Samples, depth int) Levels {
	low := uint16(1)<<(depth-8) - 1
	if r.Colour && slices.ContainsFunc(s.Values, func(v uint16) bool { return v&low != 0 }) {
		return Stretch(0, 1<<depth-1)
	}
	return TopBits(depth)
}

// IsTransparent reports whether a decoded image has a pixel that is not opaque.
func IsTransparent(img image.Image) bool {
	m, ok := img.(interface{ Opaque() bool })
	return ok && !m.Opaque()
}

// Interpolate enlarges a plane, whose samples each cover across×down pixels, to the given size.
// Both factors are 1 or 2. Like libjpeg and libwebp, it takes a sample to lie amid its pixels,
// and so weighs the nearer of two by 3/4.
func Interpolate(pix []uint8, stride, across, down int, size image.Point) *image.Gray {
	neighbours := func(i, factor, length int) (near, far int) {
		if factor == 1 {
			return i, i
		}
		return i / 2, min(max(i/2+i%2*2-1, 0), (length-1)/2)
	}
	plane := image.NewGray(image.Rectangle{Max: size})
	for y := range size.Y {
		near, far := neighbours(y, down, size.Y)
		a, b, row := pix[near*stride:], pix[far*stride:], plane.Pix[y*size.X:][:size.X]
		for x := range row {
			i, j := neighbours(x, across, size.X)
			row[x] = uint8((9*int(a[i]) + 3*(int(a[j])+int(b[i])) + int(b[j]) + 8 - x%2) / 16) // halves go up and down in turn
		}
	}
	return plane
}
