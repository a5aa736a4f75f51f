// Package imagefile reads image files into upright 8-bit pictures, and writes PNG and JPEG files.
//
// Start at Options.Decode, which gives the pixels, or at Options.ReadWhole (whole.go), which gives
// all that a file holds. Each format's decoder returns a raster in the file's own colours. depth.go
// takes deep samples to 8 bits, tags.go describes metadata, and refusal.go tells what a file is
// that no decoder reads.
package imagefile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"gvcsr/sparse"
)

// Formats names what is read, for messages.
const Formats = "PNG, JPEG, BMP, TIFF, WebP, GIF, PBM, PGM or PPM"

// A format is known by how its files start. Short marks are checked further, since a text may start with them too.
type format struct {
	name   string
	start  *regexp.Regexp
	decode func(file *io.SectionReader, r request) (raster, error)
}

var formats = []format{
	{"PNG", starts(`\x89PNG`), decodePNG},
	{"JPEG", starts(`\xFF\xD8`), decodeJPEG},
	{"BMP", starts(`BM.{13}\x00\x00\x00`), decodeBMP},
	{"TIFF", starts(`II[*+]\x00|MM\x00[*+]`), decodeTIFF},
	{"WebP", starts(`RIFF....WEBP`), decodeWebP},
	{"GIF", starts(`GIF8[79]a`), decodeGIF},
	{"PBM, PGM or PPM", starts(`P[1-6]\s*(#|\s\d+[\s#]+\d)`), decodeNetpbm},
}

// starts compiles a pattern for the text that head returns.
func starts(pattern string) *regexp.Regexp { return regexp.MustCompile(`(?s)^(?:` + pattern + `)`) }

// head returns a file's first bytes with one character for each, so that patterns can name any byte.
func head(file *io.SectionReader) (string, error) {
	start := make([]byte, 256)
	n, err := file.ReadAt(start, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	return fromLatin1(start[:n]), nil
}

// Options says how a file is read, and what it does not say of itself. The zero value is valid.
type Options struct {
	Colour bool   // keep the colours; deep samples are then rounded, and subsampled chroma is interpolated
	Path   string // for the commands in messages
	Depth  int    // the bits in use in 16-bit samples, from 8 to 16, or 0 if not stated
	Group  *Group // the files with which this one shares its depth, or nil
}

// Decoded is a file's picture, without a name. Gray is always set.
type Decoded struct {
	sparse.Picture
	Colour  bool     // some pixel was not grey
	Notices []string // how the file was read, where the user may expect otherwise
}

// Decode tells the format from the content. It ignores alpha, and all tags but the orientation.
// RGB is set if Colour asks for it, for a grey file too.
func (o Options) Decode(file *io.SectionReader) (Decoded, error) {
	p, err := o.raster(file, request{})
	if err != nil {
		return Decoded{}, err
	}
	var d Decoded
	if o.Colour {
		d.RGB = uprightRGB(toRGB(p.image), p.orientation)
		d.Gray, d.Colour = toGray(d.RGB)
	} else {
		d.Gray, d.Colour = toGray(p.image)
		d.Gray = uprightGray(d.Gray, p.orientation)
	}
	if p.frames > 0 {
		d.Notices = []string{"it has several pages or frames, and only the first is read"}
	}
	return d, nil
}

// DecodeFile is Decode for the file at a path, which its errors name.
func (o Options) DecodeFile(path string) (Decoded, error) { return withFile(o, path, Options.Decode) }

// DecodeBytes is Decode for a file in memory.
func (o Options) DecodeBytes(data []byte) (Decoded, error) { return o.Decode(inMemory(data)) }

func (o Options) raster(file *io.SectionReader, r request) (raster, error) {
	start, err := head(file)
	if err != nil {
		return raster{}, err
	}
	r.Options = o
	for _, f := range formats {
		if !f.start.MatchString(start) {
			continue
		}
		p, err := f.decode(file, r)
		if err == nil {
			err = checkSize(p.image.Bounds().Dx(), p.image.Bounds().Dy())
		}
		if err != nil {
			return raster{}, explain(err, f.name, o.Path)
		}
		p.orientation = cmp.Or(p.orientation, exifOrientation(p.tags.Get(kindEXIF)))
		return p, nil
	}
	return raster{}, explain(identify(start, o.Path), "", o.Path)
}

func withFile[T any](o Options, path string, read func(Options, *io.SectionReader) (T, error)) (T, error) {
	var none T
	info, err := os.Stat(path) // opening a named pipe would block
	if err != nil {
		return none, err
	}
	if !info.Mode().IsRegular() {
		return none, fmt.Errorf("%s: this is not an image file", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return none, err
	}
	defer f.Close()
	o.Path = path
	result, err := read(o, io.NewSectionReader(f, 0, info.Size()))
	if err != nil {
		return none, fmt.Errorf("%s: %w", path, err)
	}
	return result, nil
}

func inMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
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

// peek returns n bytes at an offset, or nil if the file ends before them.
func peek(file *io.SectionReader, offset int64, n int) []byte {
	data := make([]byte, n)
	got, _ := file.ReadAt(data, offset)
	if got < n {
		return nil
	}
	return data
}
