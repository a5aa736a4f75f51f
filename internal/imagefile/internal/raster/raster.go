// Package raster holds what the image decoders share: their result (Picture), their
// limits, their way to refuse a valid file (Unsupported), and the step from deep samples
// to 8 bits (depth.go).
package raster

import (
	"errors"
	"fmt"
	"image"
)

// MaxPixels bounds an image, at 134 megapixels.
const MaxPixels = 1 << 27

// The most bytes that one stored byte can become.
const (
	DeflateRatio = 1032 // 258 bytes from 2 bits
	LZWRatio     = 2731 // 4096 bytes from 12 bits
)

// A Picture is a decoded file: in its own colours, and not yet turned upright.
type Picture struct {
	Image       image.Image
	Orientation int      // as in EXIF
	Notices     []string // choices that the file left open
	Extras
}

// Unsupported refuses a file that is valid but of a kind that is not read.
type Unsupported struct {
	Kind    string // such as "JPEG with arithmetic coding"
	Command string // converts the file {in}; {out} is the new file's path, less its extension
}

func (e *Unsupported) Error() string { return e.Kind + " is not supported" }

// Convert is ImageMagick's command for the first page. It turns the picture upright,
// since the PNG file would lose the orientation.
const Convert = "convert {in}'[0]' -auto-orient -colorspace sRGB {out}.png"

// A Refusal gives its whole cause. Any other error of a decoder is reported as damage.
type Refusal string

func (e Refusal) Error() string { return string(e) }

// CheckSize refuses an empty image and one beyond MaxPixels.
func CheckSize(width, height int) error {
	switch {
	case width < 1 || height < 1:
		return Refusal("the image has no pixels")
	case width > MaxPixels/height:
		return Refusal(fmt.Sprintf("%d×%d pixels exceed the limit of %d", width, height, MaxPixels))
	}
	return nil
}

// CheckClaim refuses a header that needs more bytes than the file has, even at its
// format's best compression. Decoders call it before they take memory for the pixels.
func CheckClaim(width, height int, need, have int64) error {
	if need > have {
		return Refusal(fmt.Sprintf("the file is truncated, or its header is wrong: %d bytes cannot hold %d×%d pixels", have, width, height))
	}
	return nil
}

// ErrPalette tells of a pixel that has no colour.
var ErrPalette = errors.New("a pixel lies beyond its palette")

// Samples is a grey or RGB picture of up to 16 bits a sample, row by row and pixel by pixel.
type Samples struct {
	Width, Height int
	Channels      int // 1 or 3
	Values        []uint16
}

// Levels maps a sample to 8 bits.
type Levels func(sample uint16) uint8

// Image returns the samples as an *image.Gray or an opaque *image.NRGBA.
func (s Samples) Image(level Levels) image.Image {
	bounds := image.Rect(0, 0, s.Width, s.Height)
	if s.Channels == 1 {
		gray := image.NewGray(bounds)
		for i, v := range s.Values {
			gray.Pix[i] = level(v)
		}
		return gray
	}
	rgb := image.NewNRGBA(bounds)
	for i := range s.Width * s.Height {
		from, to := s.Values[3*i:], rgb.Pix[4*i:]
		to[0], to[1], to[2], to[3] = level(from[0]), level(from[1]), level(from[2]), 0xFF
	}
	return rgb
}

// Bits returns the n-bit number that starts at a bit of row, high bit first. n is at most 32.
func Bits(row []byte, at, n int) uint32 {
	var window uint64
	end := (at + n + 7) / 8
	for _, b := range row[at/8 : end] {
		window = window<<8 | uint64(b)
	}
	return uint32(window >> (8*end - at - n) & (1<<n - 1))
}
