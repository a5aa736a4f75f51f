// Package imagefile decodes image files into upright 8-bit pictures, grey or RGB.
//
// Start at Options.Decode. Each format's decoder returns the picture in its own colours;
// gray.go and exif.go then make it grey and upright. Options.DecodePhoto (rgb.go, profile.go)
// keeps the colours. A valid file that no decoder reads is
// refused with a command that converts it (refusal.go).
package imagefile

import (
	"bytes"
	"errors"
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/internal/imagefile/internal/jpeg"
	"gvcsr/internal/imagefile/internal/raster"
	"gvcsr/internal/imagefile/internal/tiff"
)

const (
	// MaxPixels bounds an image, at 134 megapixels.
	MaxPixels = raster.MaxPixels

	// Formats names what Decode reads, for messages.
	Formats = "PNG, JPEG, BMP, TIFF, WebP, GIF, PBM, PGM or PPM"
)

// A DepthError refuses a 16-bit file whose samples seem to have fewer bits.
type DepthError = raster.DepthError

type format struct {
	name   string
	magics []string
	decode func(file *io.SectionReader, r raster.Request) (raster.Picture, error)
}

var formats = []format{
	{"PNG", []string{"\x89PNG"}, decodePNG},
	{"JPEG", []string{"\xFF\xD8"}, decodeJPEG},
	{"BMP", []string{"BM"}, decodeBMP},
	{"TIFF", []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, tiff.Decode},
	{"WebP", []string{"RIFF"}, decodeWebP},
	{"GIF", []string{"GIF8"}, decodeGIF},
	{"PBM, PGM or PPM", []string{"P1", "P2", "P3", "P4", "P5", "P6"}, decodeNetpbm},
}

// The last row cannot be read. It is listed so that such a photo stops a run
// with an error, and does not drop out of its dataset unseen.
var extensions = strings.Fields(`
	.png .jpg .jpeg .jpe .jfif .bmp .tif .tiff .webp .gif .pbm .pgm .ppm .pnm
	.heic .heif .avif .jxl .jp2`)

// IsImageName reports whether a folder's file of that name is meant as an image.
func IsImageName(name string) bool {
	return !strings.HasPrefix(name, ".") && slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

// Options holds what a file does not say of itself. The zero value is valid.
type Options struct {
	Path  string // for the commands in messages
	Depth int    // the bits in use in 16-bit samples, from 8 to 16, or 0 if not stated
}

// Decoded is a file's picture.
type Decoded struct {
	Gray    *image.Gray
	Colour  bool     // some pixel was not grey
	Notices []string // choices that the file left open, for the user to check
}

// Decode tells the format from the content.
func (o Options) Decode(file *io.SectionReader) (Decoded, error) {
	picture, err := o.picture(file, false)
	if err != nil {
		return Decoded{}, err
	}
	gray, colour := toGray(picture.Image)
	return Decoded{upright(gray, picture.Orientation), colour, picture.Notices}, nil
}

func (o Options) picture(file *io.SectionReader, colour bool) (raster.Picture, error) {
	start := make([]byte, 64)
	n, err := file.ReadAt(start, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return raster.Picture{}, err
	}
	for _, f := range formats {
		if !slices.ContainsFunc(f.magics, func(magic string) bool { return bytes.HasPrefix(start[:n], []byte(magic)) }) {
			continue
		}
		picture, err := f.decode(file, raster.Request{Depth: o.Depth, Colour: colour})
		if err == nil {
			err = raster.CheckSize(picture.Image.Bounds().Dx(), picture.Image.Bounds().Dy())
		}
		if err != nil {
			return raster.Picture{}, explain(err, f.name, o.Path)
		}
		return picture, nil
	}
	return raster.Picture{}, explain(identify(string(start[:n]), o.Path), "", o.Path)
}

// DecodeBytes is like Decode for a file in memory.
func DecodeBytes(data []byte) (*image.Gray, error) {
	decoded, err := Options{}.Decode(inMemory(data))
	return decoded.Gray, err
}

func inMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func decodeJPEG(file *io.SectionReader, r raster.Request) (raster.Picture, error) {
	data, err := readAll(file)
	if err != nil {
		return raster.Picture{}, err
	}
	img, err := jpeg.Decode(data, r.Colour)
	p := raster.Picture{Image: img, Orientation: orientation(jpegEXIF(file))}
	if r.Colour {
		p.Profile, p.ProfileFault = jpegProfile(file)
	}
	return p, err
}

func rewound(file *io.SectionReader) *io.SectionReader {
	return io.NewSectionReader(file, 0, file.Size())
}

// readAll stops at a size that no image within MaxPixels needs, since other data may trail it.
func readAll(file *io.SectionReader) ([]byte, error) {
	data := make([]byte, min(file.Size(), 8*MaxPixels))
	_, err := io.ReadFull(rewound(file), data)
	return data, err
}
