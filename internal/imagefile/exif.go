package imagefile

import (
	"encoding/binary"
	"image"
	"io"
	"iter"

	"gvcsr/internal/imagefile/internal/tiff"
)

const exifMark = "Exif\x00\x00"

// peek returns n bytes at an offset, or nil if the file ends before them.
func peek(file *io.SectionReader, offset int64, n int) []byte {
	data := make([]byte, n)
	if got, _ := file.ReadAt(data, offset); got < n {
		return nil
	}
	return data
}

// orientation reads an EXIF block, which may be nil.
func orientation(block *io.SectionReader) int {
	if block == nil {
		return 0
	}
	if skip := int64(len(exifMark)); string(peek(block, 0, len(exifMark))) == exifMark {
		block = io.NewSectionReader(block, skip, block.Size()-skip)
	}
	return tiff.Orientation(block)
}

func jpegEXIF(file *io.SectionReader) *io.SectionReader {
	const app1 = 0xE1
	for segment := range jpegSegments(file, app1, exifMark) {
		return segment
	}
	return nil
}

// jpegSegments yields the bodies of the segments before the first scan that have a marker and begin with a mark.
func jpegSegments(file *io.SectionReader, marker byte, mark string) iter.Seq[*io.SectionReader] {
	const fill, startOfScan = 0xFF, 0xDA
	return func(yield func(*io.SectionReader) bool) {
		for at := int64(2); ; {
			segment := peek(file, at, 4)
			if segment == nil || segment[0] != fill || segment[1] == startOfScan {
				return
			}
			if segment[1] == fill {
				at++
				continue
			}
			length := int64(binary.BigEndian.Uint16(segment[2:]))
			if segment[1] == marker && length > 2 && string(peek(file, at+4, len(mark))) == mark && !yield(io.NewSectionReader(file, at+4, length-2)) {
				return
			}
			at += 2 + length
		}
	}
}

func pngChunk(file *io.SectionReader, name string) *io.SectionReader {
	return findChunk(file, 8, name, func(header []byte) (string, int64, int64) {
		return string(header[4:]), int64(binary.BigEndian.Uint32(header)), 4
	})
}

func webpChunk(file *io.SectionReader, name string) *io.SectionReader {
	return findChunk(file, 12, name, func(header []byte) (string, int64, int64) {
		length := int64(binary.LittleEndian.Uint32(header[4:]))
		return string(header[:4]), length, length % 2
	})
}

// findChunk walks chunks that have an 8-byte header, a body and a trailer.
func findChunk(file *io.SectionReader, at int64, want string, parse func(header []byte) (name string, body, trailer int64)) *io.SectionReader {
	for header := peek(file, at, 8); header != nil && header[0]|header[4] != 0; header = peek(file, at, 8) {
		name, body, trailer := parse(header)
		if name == want {
			return io.NewSectionReader(file, at+8, body)
		}
		at += 8 + body + trailer
	}
	return nil
}

// A turn says where an upright picture's pixels lie among the stored ones, in bytes.
type turn struct {
	size               image.Point
	first, right, down int
}

// newTurn follows an EXIF orientation, of which 2 to 8 move pixels.
func newTurn(orientation int, size image.Point, pixelSize, stride int) (t turn, moves bool) {
	t = turn{size, 0, pixelSize, stride}
	if orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8 {
		t.first, t.right = (size.X-1)*t.right, -t.right
	}
	if orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7 {
		t.first, t.down = t.first+(size.Y-1)*t.down, -t.down
	}
	if orientation >= 5 {
		t.size, t.right, t.down = image.Pt(size.Y, size.X), t.down, t.right
	}
	return t, orientation >= 2 && orientation <= 8
}

func upright(src *image.Gray, orientation int) *image.Gray {
	t, moves := newTurn(orientation, src.Rect.Size(), 1, src.Stride)
	if !moves {
		return src
	}
	dst := image.NewGray(image.Rectangle{Max: t.size})
	for y := range t.size.Y {
		for x := range t.size.X {
			dst.Pix[y*dst.Stride+x] = src.Pix[t.first+y*t.down+x*t.right]
		}
	}
	return dst
}

func uprightRGB(src *image.RGBA, orientation int) *image.RGBA {
	t, moves := newTurn(orientation, src.Rect.Size(), 4, src.Stride)
	if !moves {
		return src
	}
	dst := image.NewRGBA(image.Rectangle{Max: t.size})
	for y := range t.size.Y {
		for x := range t.size.X {
			copy(dst.Pix[y*dst.Stride+4*x:][:4], src.Pix[t.first+y*t.down+x*t.right:])
		}
	}
	return dst
}
