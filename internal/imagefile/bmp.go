package imagefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"math/bits"
	"slices"
)

// Values of a BMP header's compression field.
const bmpPlain, bmpRLE8, bmpRLE4, bmpMasks, bmpAlphaMasks = 0, 1, 2, 3, 6

// A bitmap is a BMP file of any of Windows' header versions. golang.org/x/image/bmp reads
// neither run lengths nor colour masks, and does not say so.
type bitmap struct {
	width, height, bits int
	topDown             bool
	compression         uint32
	masks               [3]uint32 // of red, green and blue, if there is no palette
	alpha               uint32    // its mask, or 0
	palette             color.Palette
	pixels              []byte
}

func decodeBMP(file *io.SectionReader, r request) (raster, error) {
	data, err := readAll(file)
	if err != nil {
		return raster{}, err
	}
	b, err := parseBitmap(data)
	if err != nil {
		return raster{}, err
	}
	img, err := b.image()
	if err != nil {
		return raster{}, err
	}
	p := raster{image: img}
	if r.whole {
		p.alpha, p.deep = b.readAlpha(), b.readDeep()
		p.readBMPProfile(file)
	}
	return p, nil
}

// readBMPProfile reads the profile that a header of version 5 points at.
func (p *raster) readBMPProfile(file *io.SectionReader) {
	const fileHeader, v5Header = 14, 124
	header := peek(file, fileHeader, v5Header)
	if header == nil || binary.LittleEndian.Uint32(header) < v5Header {
		return
	}
	word := func(at int) int64 { return int64(binary.LittleEndian.Uint32(header[at:])) }
	switch string(header[56:60]) { // MBED and LINK, low byte first
	case "DEBM":
		p.readTag(kindICC, io.NewSectionReader(file, fileHeader+word(112), word(116)))
	case "KNIL":
		p.lose("its ICC profile lies in another file")
	}
}

func parseBitmap(data []byte) (*bitmap, error) {
	const fileHeader, coreHeader, infoHeader, os2Header = 14, 12, 40, 64
	var header [fileHeader + infoHeader + 16]byte // with the masks
	copy(header[:], data)
	u16 := func(at int) int { return int(binary.LittleEndian.Uint16(header[at:])) }
	u32 := func(at int) uint32 { return binary.LittleEndian.Uint32(header[at:]) }
	start, headerSize := int64(u32(10)), int64(u32(14))
	if size := int64(len(data)); size < fileHeader+max(headerSize, coreHeader) || size < start {
		return nil, io.ErrUnexpectedEOF
	}
	b := &bitmap{width: int(int32(u32(18))), height: int(int32(u32(22))), bits: u16(28), compression: u32(30)}
	colours, entrySize := u32(46), 4
	if headerSize == coreHeader {
		b, colours, entrySize = &bitmap{width: u16(18), height: u16(20), bits: u16(24)}, 0, 3
	}
	b.topDown, b.height, b.pixels = b.height < 0, max(b.height, -b.height), data[start:]
	switch masked := (b.compression == bmpMasks || b.compression == bmpAlphaMasks) && headerSize != os2Header; {
	case headerSize != coreHeader && headerSize < infoHeader || start < fileHeader+headerSize:
		return nil, errors.New("its header is not valid")
	case masked && (b.bits == 16 || b.bits == 24 || b.bits == 32):
		b.masks = [3]uint32{u32(54), u32(58), u32(62)}
		if headerSize >= infoHeader+16 || b.compression == bmpAlphaMasks {
			b.alpha = u32(66)
		}
	case b.compression == bmpPlain && b.bits == 16:
		b.masks = [3]uint32{0x7C00, 0x3E0, 0x1F}
	case b.compression == bmpPlain && (b.bits == 24 || b.bits == 32):
		b.masks = [3]uint32{0xFF0000, 0xFF00, 0xFF}
		if b.bits == 32 {
			b.alpha = 0xFF000000
		}
	case b.compression == bmpPlain && b.bits > 0 && 8%b.bits == 0,
		b.compression == bmpRLE8 && b.bits == 8, b.compression == bmpRLE4 && b.bits == 4:
		if colours == 0 || colours > 1<<b.bits {
			colours = 1 << b.bits
		}
		b.palette = color.Palette{}
		table := data[fileHeader+headerSize : start]
		for ; len(table) >= entrySize && len(b.palette) < int(colours); table = table[entrySize:] {
			b.palette = append(b.palette, color.NRGBA{R: table[2], G: table[1], B: table[0], A: 0xFF})
		}
	default:
		kind := fmt.Sprintf("BMP with compression %d at %d bits a pixel", b.compression, b.bits)
		return nil, &unsupported{Kind: kind, Command: convertCommand}
	}
	return b, checkSize(b.width, b.height)
}

func (b *bitmap) image() (image.Image, error) {
	runs := b.compression == bmpRLE8 || b.compression == bmpRLE4
	rowSize := b.rowSize()
	need := rowSize * int64(b.height)
	if runs {
		need = int64(b.width*b.height) / 128 // two bytes make up to 255 pixels
	}
	if err := checkClaim(b.width, b.height, need, int64(len(b.pixels))); err != nil {
		return nil, err
	}
	bounds := image.Rect(0, 0, b.width, b.height)
	if b.palette == nil {
		img := image.NewNRGBA(bounds)
		for y := range b.height {
			b.unmask(b.row(img.Pix, img.Stride, y), b.pixels[y*int(rowSize):])
		}
		return img, nil
	}
	img := image.NewPaletted(bounds, b.palette)
	if runs {
		if err := b.expand(img); err != nil {
			return nil, err
		}
	}
	for y := range b.height {
		row := b.row(img.Pix, img.Stride, y)
		for x := range row {
			if !runs {
				row[x] = uint8(bitsAt(b.pixels[y*int(rowSize):], x*b.bits, b.bits))
			}
			if int(row[x]) >= len(b.palette) {
				return nil, errPalette
			}
		}
	}
	return img, nil
}

func (b *bitmap) rowSize() int64 { return (int64(b.width)*int64(b.bits) + 31) / 32 * 4 }

// readAlpha takes an alpha that is zero throughout for padding, as viewers do.
func (b *bitmap) readAlpha() []uint16 {
	if b.alpha == 0 {
		return nil
	}
	alpha := b.fields(b.alpha)
	if slices.Max(alpha) == 0 || slices.Min(alpha) == math.MaxUint16 {
		return nil
	}
	return alpha
}

func (b *bitmap) readDeep() samples {
	if bits.OnesCount32(b.masks[1]) <= 8 {
		return samples{}
	}
	return samples{b.width, b.height, 3, b.fields(b.masks[:]...)}
}

// fields returns the masked parts of each pixel from the top row down, scaled to 16 bits.
func (b *bitmap) fields(masks ...uint32) []uint16 {
	values := make([]uint16, 0, b.width*b.height*len(masks))
	for y := range b.height {
		row := b.row(b.pixels, int(b.rowSize()), y) // turning the rows over is its own inverse
		for x := range b.width {
			for _, mask := range masks {
				values = append(values, uint16(b.field(row, x, mask, math.MaxUint16)))
			}
		}
	}
	return values
}

// field scales the masked part of a pixel to the range from 0 to white.
func (b *bitmap) field(row []byte, x int, mask uint32, white uint64) uint64 {
	var word [4]byte
	copy(word[:], row[x*(b.bits/8):][:b.bits/8])
	shift := bits.TrailingZeros32(mask)
	v, full := uint64(binary.LittleEndian.Uint32(word[:])&mask>>shift), uint64(max(mask>>shift, 1))
	if full == white {
		return v
	}
	return (v*white + full/2) / full
}

// row returns the image's row that is stored yth.
func (b *bitmap) row(pix []uint8, stride, y int) []uint8 {
	if !b.topDown {
		y = b.height - 1 - y
	}
	return pix[y*stride:][:stride]
}

func (b *bitmap) unmask(row []uint8, stored []byte) {
	for x := range b.width {
		for c, mask := range b.masks {
			row[4*x+c] = uint8(b.field(stored, x, mask, math.MaxUint8))
		}
		row[4*x+3] = 0xFF
	}
}

// expand reads run lengths. Runs may reach into a row's padding, and skipped pixels keep index 0.
func (b *bitmap) expand(img *image.Paletted) error {
	const endOfRow, endOfImage, skip = 0, 1, 2
	data, x, y := b.pixels, 0, 0
	put := func(count int, from []byte) {
		for i := 0; i < count && x < b.width; i, x = i+1, x+1 {
			b.row(img.Pix, img.Stride, y)[x] = uint8(bitsAt(from, i*b.bits%(8*len(from)), b.bits))
		}
	}
	for y < b.height && (y < b.height-1 || x < b.width) {
		if len(data) < 2 {
			return io.ErrUnexpectedEOF
		}
		count, code := int(data[0]), int(data[1])
		literal := (code*b.bits + 15) / 16 * 2 // bytes, if code counts pixels that follow
		data = data[2:]
		switch {
		case count > 0:
			put(count, []byte{byte(code)})
		case code == endOfRow:
			x, y = 0, y+1
		case code == endOfImage:
			return nil
		case len(data) < literal:
			return io.ErrUnexpectedEOF
		case code == skip:
			x, y, data = min(x+int(data[0]), b.width), y+int(data[1]), data[2:]
		default:
			put(code, data[:literal])
			data = data[literal:]
		}
	}
	return nil
}
