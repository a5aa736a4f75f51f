// Package imagefile decodes image files into upright 8-bit grey pictures.
package imagefile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"
)

const (
	// MaxPixels bounds an image, at 134 megapixels.
	MaxPixels = 1 << 27

	// Formats names what Decode reads, for messages.
	Formats = "PNG, JPEG, BMP, TIFF, WebP, GIF, PGM or PPM"
)

type format struct {
	name   string
	magics []string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	exif   func(*io.SectionReader) *io.SectionReader // nil if the format has none
}

var formats = []format{
	{"PNG", []string{"\x89PNG"}, png.DecodeConfig, png.Decode, pngEXIF},
	{"JPEG", []string{"\xFF\xD8"}, jpeg.DecodeConfig, jpeg.Decode, jpegEXIF},
	{"BMP", []string{"BM"}, bmp.DecodeConfig, bmp.Decode, nil},
	{"TIFF", []string{"II*\x00", "MM\x00*"}, tiff.DecodeConfig, tiff.Decode, rewound},
	{"WebP", []string{"RIFF"}, webp.DecodeConfig, decodeWebP, webpEXIF},
	{"GIF", []string{"GIF8"}, gif.DecodeConfig, gif.Decode, nil},
	{"PGM or PPM", []string{"P2", "P3", "P5", "P6"}, netpbmConfig, decodeNetpbm, nil},
}

// The last row cannot be read. It is listed so that such a photo stops a run
// with an error, and does not drop out of its dataset unseen.
var extensions = strings.Fields(`
	.png .jpg .jpeg .jpe .jfif .bmp .tif .tiff .webp .gif .pgm .ppm .pnm
	.heic .heif .avif .jxl .jp2 .pbm`)

// IsImageName reports whether a folder's file of that name is meant as an image.
func IsImageName(name string) bool {
	return !strings.HasPrefix(name, ".") && slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

// Decode tells the format from the content. It also reports whether any pixel had colour.
func Decode(file *io.SectionReader) (gray *image.Gray, colour bool, err error) {
	f, err := sniff(file)
	if err != nil {
		return nil, false, err
	}
	config, err := f.config(rewound(file))
	if err != nil {
		return nil, false, f.unreadable(err)
	}
	if config.Width < 1 || config.Height < 1 {
		return nil, false, fmt.Errorf("the %s image has no pixels", f.name)
	}
	if config.Width > MaxPixels/config.Height {
		return nil, false, fmt.Errorf("%d×%d pixels exceed the limit of %d", config.Width, config.Height, MaxPixels)
	}
	var fields tags
	if f.exif != nil {
		fields = readTags(f.exif(file))
	}
	var r io.Reader = bufio.NewReaderSize(rewound(file), 1<<16)
	if f.name == "TIFF" {
		if fields.planar == separatePlanes && fields.samples > 1 { // the decoder would take them for interleaved
			return nil, false, errors.New("TIFF with separate colour planes is not supported; convert it to PNG")
		}
		r = rewound(file) // read at offsets, not buffered whole
	}
	decoded, err := f.decode(r)
	if err != nil {
		return nil, false, f.unreadable(err)
	}
	if decoded.Bounds().Empty() {
		return nil, false, fmt.Errorf("the %s image has no pixels", f.name)
	}
	gray, colour = toGray(decoded)
	return upright(gray, fields.orientation), colour, nil
}

// DecodeBytes is like Decode for a file in memory.
func DecodeBytes(data []byte) (*image.Gray, error) {
	gray, _, err := Decode(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
	return gray, err
}

func sniff(file *io.SectionReader) (format, error) {
	start := make([]byte, 64)
	n, err := file.ReadAt(start, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return format{}, err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(start[:n], []byte(magic)) }
	for _, f := range formats {
		if slices.ContainsFunc(f.magics, starts) {
			return f, nil
		}
	}
	switch {
	case n == 0:
		return format{}, errors.New("the file is empty")
	case starts("version https://git-lfs"):
		return format{}, errors.New("this is a Git LFS pointer, not the image; run git lfs pull")
	}
	return format{}, errors.New("this is not a " + Formats + " image")
}

func (f format) unreadable(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s image is truncated", f.name)
	}
	return fmt.Errorf("the %s image is damaged or of an unsupported kind: %w", f.name, err)
}

func rewound(file *io.SectionReader) *io.SectionReader {
	return io.NewSectionReader(file, 0, file.Size())
}

// decodeWebP widens lossy WebP's luma from 16..235, which the decoder leaves as it is.
func decodeWebP(r io.Reader) (image.Image, error) {
	decoded, err := webp.Decode(r)
	if withAlpha, ok := decoded.(*image.NYCbCrA); ok {
		decoded = &withAlpha.YCbCr
	}
	if lossy, ok := decoded.(*image.YCbCr); ok && err == nil {
		for i, y := range lossy.Y {
			lossy.Y[i] = uint8(((min(max(int(y), 16), 235)-16)*255 + 219/2) / 219)
		}
	}
	return decoded, err
}
