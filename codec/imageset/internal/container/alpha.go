package container

import (
	"compress/flate"
	"fmt"
	"slices"
)

// PackAlpha returns the stored form of an image's alpha, which runs row by row from 0 to 65535.
// It is a plane of the high bytes and, unless the low bytes are the same, a plane of those.
func PackAlpha(alpha []uint16, width int) []byte {
	high := make([]byte, len(alpha))
	low := make([]byte, len(alpha))
	for i, a := range alpha {
		high[i] = byte(a >> 8)
		low[i] = byte(a)
	}
	planes := [][]byte{high, low}
	if slices.Equal(high, low) {
		planes = planes[:1]
	}
	residuals := make([]byte, 0, len(planes)*len(alpha))
	for _, plane := range planes {
		for i, v := range plane {
			residuals = append(residuals, v-predict(plane, i, width))
		}
	}
	return deflate(residuals, nil, flate.DefaultCompression)
}

// predict is the median predictor of LOCO-I. Samples outside the plane are 0.
func predict(plane []byte, i, width int) byte {
	var left, above, corner int
	inside := i%width > 0
	if inside {
		left = int(plane[i-1])
	}
	if i >= width {
		above = int(plane[i-width])
	}
	if inside && i >= width {
		corner = int(plane[i-width-1])
	}
	return byte(min(max(left+above-corner, min(left, above)), max(left, above)))
}

// Alpha returns that of an entry, or nil if it is opaque.
func (f *File) Alpha(e *Entry) ([]uint16, error) {
	at := f.Find(e, AlphaKind)
	if at < 0 {
		return nil, nil
	}
	pixels := e.Size.X * e.Size.Y
	planes, err := f.content(f.Sections[at], 2*pixels)
	if err != nil {
		return nil, err
	}
	if len(planes) != pixels && len(planes) != 2*pixels {
		return nil, fmt.Errorf("its alpha has %d bytes for %d pixels", len(planes), pixels)
	}
	for plane := range slices.Chunk(planes, pixels) {
		for i := range plane {
			plane[i] += predict(plane, i, e.Size.X)
		}
	}
	low := planes[len(planes)-pixels:]
	alpha := make([]uint16, pixels)
	for i := range alpha {
		alpha[i] = uint16(planes[i])<<8 | uint16(low[i])
	}
	return alpha, nil
}
