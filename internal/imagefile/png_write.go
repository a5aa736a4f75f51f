package imagefile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
)

// WritePNG writes the pixels of RGB, or else of Gray, with the picture's alpha and tags.
// Wholly transparent pixels are black. The file has 16 bits a sample only if its alpha needs them.
func WritePNG(w io.Writer, p Whole) error {
	const headerEnd = 33 // of the signature and IHDR
	tags := p.Tags
	if p.RGB == nil {
		tags = tags.ForGrey()
	}
	_, err := w.Write(slices.Insert(p.encodePNG(), headerEnd, pngTagChunks(tags)...))
	return err
}

// encodePNG does without image/png, which cannot write grey with alpha, and so would void a profile for grey.
// With one filter for all rows it is also twice as fast, for a few percent more bytes.
func (p Whole) encodePNG() []byte {
	const hasColour, hasAlpha, filterUp = 2, 4, 2
	size := p.Size()
	colourType, sampleSize := byte(0), 1
	if p.RGB != nil {
		colourType |= hasColour
	}
	if p.Alpha != nil {
		colourType |= hasAlpha
	}
	if !(samples{values: p.Alpha}).multiplesOf(257) {
		sampleSize = 2
	}
	var pixels bytes.Buffer
	packer, _ := zlib.NewWriterLevel(&pixels, zlib.BestSpeed) // the level is valid
	var row, above []byte
	for y := range size.Y {
		if p.Alpha == nil {
			row = p.appendOpaqueRow(row[:0], y)
		} else {
			row = p.appendAlphaRow(row[:0], y, sampleSize)
		}
		if y == 0 {
			above = make([]byte, len(row))
		}
		for i, v := range row {
			above[i] = v - above[i]
		}
		_, _ = packer.Write([]byte{filterUp}) // a buffer takes every byte
		_, _ = packer.Write(above)
		row, above = above, row
	}
	_ = packer.Close()

	header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(size.X)), uint32(size.Y))
	header = append(header, byte(8*sampleSize), colourType, 0, 0, 0)
	file := appendChunk([]byte("\x89PNG\r\n\x1A\n"), "IHDR", header)
	for part := range slices.Chunk(pixels.Bytes(), 1<<20) {
		file = appendChunk(file, "IDAT", part)
	}
	return appendChunk(file, "IEND")
}

func (p Whole) appendOpaqueRow(row []byte, y int) []byte {
	width := p.Size().X
	if p.RGB == nil {
		return append(row, p.Gray.Pix[y*p.Gray.Stride:][:width]...)
	}
	for pixel := range slices.Chunk(p.RGB.Pix[y*p.RGB.Stride:][:4*width], 4) {
		row = append(row, pixel[0], pixel[1], pixel[2])
	}
	return row
}

func (p Whole) appendAlphaRow(row []byte, y, sampleSize int) []byte {
	width, channels := p.Size().X, 1
	if p.RGB != nil {
		channels = 3
	}
	for x, alpha := range p.Alpha[y*width:][:width] {
		for c := range channels {
			level := p.level(x, y, c) * byte(min(alpha, 1))
			row = append(row, []byte{level, level}[:sampleSize]...)
		}
		row = append(row, []byte{byte(alpha >> 8), byte(alpha)}[:sampleSize]...)
	}
	return row
}

func (p Whole) level(x, y, channel int) uint8 {
	if p.RGB != nil {
		return p.RGB.Pix[y*p.RGB.Stride+4*x+channel]
	}
	return p.Gray.Pix[y*p.Gray.Stride+x]
}

func pngTagChunks(t Tags) (chunks []byte) {
	const plainText = "\x00\x00\x00\x00\x00" // ends an iTXt keyword: not compressed, and in no language
	for _, tag := range slices.Concat(t.Colours(), t.only(kindDensity, kindEXIF, kindXMP, kindIPTC, kindText)) {
		switch tag.Kind {
		case kindICC:
			chunks = appendChunk(chunks, "iCCP", []byte("ICC profile\x00\x00"), compress(tag.Data))
		case kindEXIF:
			chunks = appendChunk(chunks, "eXIf", tag.Data)
		case kindXMP:
			chunks = appendChunk(chunks, "iTXt", []byte(xmpKeyword+plainText), joinedXMP(t))
		case kindIPTC:
			packed := compress(rawProfile(tag.Data))
			chunks = appendChunk(chunks, "zTXt", []byte("Raw profile type iptc\x00\x00"), packed)
		case kindText:
			keyword, text := cutString(tag.Data)
			chunks = appendChunk(chunks, "iTXt", []byte(keyword+plainText), text)
		default:
			chunks = appendChunk(chunks, tag.Kind, tag.Data)
		}
	}
	return chunks
}

// rawProfile writes IPTC records as ImageMagick and ExifTool do, since PNG has no chunk for them.
func rawProfile(records []byte) []byte {
	resource := iptcResource(records)
	text := fmt.Appendf(nil, "\nIPTC profile\n%8d\n", len(resource))
	for line := range slices.Chunk(resource, 36) {
		text = append(hex.AppendEncode(text, line), '\n')
	}
	return text
}

// appendChunk puts a chunk's name and body between their length and their checksum.
func appendChunk(file []byte, name string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	file = binary.BigEndian.AppendUint32(file, uint32(len(body)))
	start := len(file)
	file = append(append(file, name...), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}

func compress(data []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(data) // a buffer takes every byte
	_ = w.Close()
	return packed.Bytes()
}
