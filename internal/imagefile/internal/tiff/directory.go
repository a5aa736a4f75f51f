package tiff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// The tags that bear on pixels. TIFF 6.0 defines them, but for SubIFDs and JPEGTables,
// which come from its Technical Notes 1 and 2.
const (
	tagSubfileType, tagWidth, tagHeight, tagBits          = 254, 256, 257, 258
	tagCompression, tagPhotometric, tagFillOrder          = 259, 262, 266
	tagStripOffsets, tagOrientation, tagSamples           = 273, 274, 277
	tagRowsPerStrip, tagStripBytes, tagMin, tagMax        = 278, 279, 280, 281
	tagPlanar, tagT4Options, tagT6Options, tagPredictor   = 284, 292, 293, 317
	tagColorMap, tagTileWidth, tagTileHeight              = 320, 322, 323
	tagTileOffsets, tagTileBytes, tagSubIFDs              = 324, 325, 330
	tagExtraSamples, tagSampleFormat, tagSMin, tagSMax    = 338, 339, 340, 341
	tagJPEGTables, tagLumaWeights, tagSubsampling, tagRef = 347, 529, 530, 532
)

const typeRational = 5

// wordSizes gives the bytes of each type of whole number. A rational is two words.
var wordSizes = map[uint16]int{1: 1, 3: 2, 4: 4, typeRational: 4, 6: 1, 7: 1, 8: 2, 9: 4, 13: 4, 16: 8, 17: 8, 18: 8}

// A directory describes one page. Reading a bad value sets err and gives the default, so
// that callers check once.
type directory struct {
	file      *io.SectionReader
	bigEndian bool
	wide      int // bytes of an offset: 4, or 8 in BigTIFF
	entries   map[uint16][]byte
	next      uint64 // the offset of the next page, or 0
	err       error
}

func (d *directory) word(data []byte) (value uint64) {
	for i := range data {
		if !d.bigEndian {
			i = len(data) - 1 - i
		}
		value = value<<8 | uint64(data[i])
	}
	return value
}

func (d *directory) order() binary.ByteOrder {
	if d.bigEndian {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// read takes no memory for bytes that the file lacks.
func (d *directory) read(offset, n uint64) ([]byte, error) {
	if size := uint64(d.file.Size()); offset > size || n > size-offset {
		return nil, io.ErrUnexpectedEOF
	}
	data := make([]byte, n)
	_, err := io.ReadFull(io.NewSectionReader(d.file, int64(offset), int64(n)), data)
	return data, err
}

func firstDirectory(file *io.SectionReader) (*directory, error) {
	const bigTIFF = 43
	d := &directory{file: file, wide: 4}
	header, err := d.read(0, 4)
	if err != nil {
		return nil, err
	}
	if d.bigEndian = header[0] == 'M'; d.word(header[2:]) == bigTIFF {
		d.wide = 8
	}
	offset, err := d.read(uint64(d.wide), uint64(d.wide))
	if err != nil {
		return nil, err
	}
	d.next = d.word(offset)
	return d.following()
}

// following reads the next directory. Of one that is cut short it returns the whole
// entries along with the error.
func (d *directory) following() (*directory, error) {
	countSize, entrySize := uint64(2), uint64(4+2*d.wide)
	if d.wide == 8 {
		countSize = 8
	}
	count, err := d.read(d.next, countSize)
	if err != nil {
		return nil, err
	}
	if d.word(count) > 1<<16 {
		return nil, errors.New("a directory has more entries than there are tags")
	}
	page := &directory{file: d.file, bigEndian: d.bigEndian, wide: d.wide, entries: map[uint16][]byte{}}
	at := d.next + countSize
	for range d.word(count) {
		entry, err := d.read(at, entrySize)
		if err != nil {
			return page, err
		}
		page.entries[d.order().Uint16(entry)], at = entry, at+entrySize
	}
	if next, err := d.read(at, uint64(d.wide)); err == nil { // some writers stop before it
		page.next = d.word(next)
	}
	return page, nil
}

func (d *directory) has(tag uint16) bool { return d.entries[tag] != nil }

func (d *directory) isWhole(tag uint16) bool {
	return d.has(tag) && wordSizes[d.order().Uint16(d.entries[tag][2:])] > 0
}

// words returns up to limit words of a tag as they are stored, and the size of one.
func (d *directory) words(tag uint16, limit int) (data []byte, size int) {
	entry := d.entries[tag]
	if entry == nil {
		return nil, 1
	}
	kind, count, value := d.order().Uint16(entry[2:]), min(d.word(entry[4:][:d.wide]), 1<<40), entry[4+d.wide:]
	if size = wordSizes[kind]; size == 0 {
		d.err = fmt.Errorf("tag %d does not hold whole numbers", tag)
		return nil, 1
	}
	if kind == typeRational {
		count *= 2
	}
	length := min(count, uint64(limit)) * uint64(size)
	if count*uint64(size) <= uint64(d.wide) {
		return value[:length], size
	}
	data, err := d.read(d.word(value), length)
	if err != nil {
		d.err = err
	}
	return data, size
}

func (d *directory) list(tag uint16, limit int) []uint64 {
	data, size := d.words(tag, limit)
	values := make([]uint64, len(data)/size)
	for i := range values {
		values[i] = d.word(data[i*size:][:size])
	}
	return values
}

// number returns a tag's first value, capped so that it fits an int everywhere.
func (d *directory) number(tag uint16, absent int) int {
	if values := d.list(tag, 1); len(values) > 0 {
		return int(min(values[0], 1<<31-1))
	}
	return absent
}

// Orientation reads that tag from an EXIF block, which has TIFF's layout. It takes a
// damaged block for an empty one, as viewers do.
func Orientation(block *io.SectionReader) int {
	if d, _ := firstDirectory(block); d != nil {
		return d.number(tagOrientation, 0)
	}
	return 0
}
