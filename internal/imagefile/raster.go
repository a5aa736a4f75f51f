package imagefile

import (
	"errors"
	"fmt"
	"image"
)

// MaxPixels bounds an image, at 134 megapixels.
const MaxPixels = 1 << 27

// The most bytes that one stored byte can become.
const (
	deflateRatio = 1032 // 258 bytes from 2 bits
	lzwRatio     = 2731 // 4096 bytes from 12 bits
)

// A request says how a file is to be read.
type request struct {
	Options
	whole  bool // alpha and deep samples will be kept
	survey bool // only the peak of 16-bit samples is wanted, which comes as a DepthError
}

// A raster is a decoded file: in its own colours, and not yet turned upright.
type raster struct {
	image       image.Image // of 8 bits; its alpha is ignored
	orientation int         // as in EXIF
	frames      int         // further pages or frames
	split       string      // a command, as in unsupported, that makes a file of each
	extras

	// Only on request, and as in Whole.
	alpha []uint16
	deep  samples
}

// unsupported refuses a file that is valid but of a kind that is not read.
type unsupported struct {
	Kind    string // such as "JPEG with arithmetic coding"
	Command string // converts the file {in}; {out} is the new file's path, less its extension
}

func (e *unsupported) Error() string { return e.Kind + " is not supported" }

// convertCommand is ImageMagick's command for the first page. It turns the picture upright,
// since the PNG file would lose the orientation.
const convertCommand = "convert {in}'[0]' -auto-orient -colorspace sRGB {out}.png"

// A refusal gives its whole cause. Any other error of a decoder is reported as damage.
type refusal string

func (e refusal) Error() string { return string(e) }

// checkSize refuses an empty image and one beyond MaxPixels.
func checkSize(width, height int) error {
	switch {
	case width < 1 || height < 1:
		return refusal("the image has no pixels")
	case width > MaxPixels/height:
		return refusal(fmt.Sprintf("%d×%d pixels exceed the limit of %d", width, height, MaxPixels))
	}
	return nil
}

// checkClaim refuses a header that needs more bytes than the file has, even at its
// format's best compression. Decoders call it before they take memory for the pixels.
func checkClaim(width, height int, need, have int64) error {
	if need > have {
		return refusal(fmt.Sprintf("the file is truncated, or its header is wrong: %d bytes cannot hold %d×%d pixels",
			have, width, height))
	}
	return nil
}

// errPalette tells of a pixel that has no colour.
var errPalette = errors.New("a pixel lies beyond its palette")

// bitsAt returns the n-bit number that starts at a bit of row, high bit first. n is at most 32.
func bitsAt(row []byte, at, n int) uint32 {
	var window uint64
	end := (at + n + 7) / 8
	for _, b := range row[at/8 : end] {
		window = window<<8 | uint64(b)
	}
	return uint32(window >> (8*end - at - n) & (1<<n - 1))
}
