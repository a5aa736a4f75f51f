package imagefile

import (
	"encoding/binary"
	"image"
	"io"

	"gvcsr/internal/fileio/imagefile/internal/tiff"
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
	const fill, app1, startOfScan = 0xFF, 0xE1, 0xDA
	for at := int64(2); ; {
		segment := peek(file, at, 4)
		if segment == nil || segment[0] != fill || segment[1] == startOfScan {
			return nil
		}
		length := int64(binary.BigEndian.Uint16(segment[2:]))
		switch {
		case segment[1] == fill:
			at++
		case segment[1] == app1 && length > 2 && string(peek(file, at+4, len(exifMark))) == exifMark:
			return io.NewSectionReader(file, at+4, length-2)
		default:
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

// upright applies an EXIF orientation, of which 2 to 8 move pixels.
func upright(src *image.Gray, orientation int) *image.Gray {
	if orientation < 2 || orientation > 8 {
		return src
	}
	width, height := src.Rect.Dx(), src.Rect.Dy()
	first, right, down := 0, 1, src.Stride // steps in src
	if orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8 {
		first, right = width-1, -right
	}
	if orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7 {
		first, down = first+(height-1)*down, -down
	}
	if orientation >= 5 {
		width, height, right, down = height, width, down, right
	}
	dst := image.NewGray(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			dst.Pix[y*width+x] = src.Pix[first+y*down+x*right]
		}
	}
	return dst
}
