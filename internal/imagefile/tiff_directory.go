package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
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

const typeShort, typeLong, typeRational, typeDouble = 3, 4, 5, 12

// valueSizes gives the bytes of one value of each type.
var valueSizes = map[uint16]int{
	1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4, 16: 8, 17: 8, 18: 8,
}

// wordSizes gives the bytes of each type of whole number. A rational is two words.
var wordSizes = map[uint16]int{1: 1, 3: 2, 4: 4, typeRational: 4, 6: 1, 7: 1, 8: 2, 9: 4, 13: 4, 16: 8, 17: 8, 18: 8}

// A directory describes one page. Reading a bad value sets err and gives the default, so
// that callers check once.
type directory struct {
	file       *io.SectionReader
	bigEndian  bool
	wide       int // bytes of an offset: 4, or 8 in BigTIFF
	entries    map[uint16][]byte
	places     map[uint16]uint64 // the offset of each entry
	start, end uint64            // of the directory itself
	next       uint64            // the offset of the next page, or 0
	err        error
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
	d.bigEndian = header[0] == 'M'
	if d.word(header[2:]) == bigTIFF {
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
	page.places, page.start = map[uint16]uint64{}, d.next
	at := d.next + countSize
	defer func() { page.end = at + uint64(d.wide) }()
	for range d.word(count) {
		entry, err := d.read(at, entrySize)
		if err != nil {
			return page, err
		}
		tag := d.order().Uint16(entry)
		page.entries[tag], page.places[tag] = entry, at
		at += entrySize
	}
	if next, err := d.read(at, uint64(d.wide)); err == nil { // some writers stop before it
		page.next = d.word(next)
	}
	return page, nil
}

func (d *directory) has(tag uint16) bool { return d.entries[tag] != nil }

func (d *directory) isWhole(tag uint16) bool {
	return d.has(tag) && wordSizes[d.kind(tag)] > 0
}

// words returns up to limit words of a tag as they are stored, and the size of one.
func (d *directory) words(tag uint16, limit int) (data []byte, size int) {
	entry := d.entries[tag]
	if entry == nil {
		return nil, 1
	}
	kind, count, value := d.order().Uint16(entry[2:]), min(d.word(entry[4:][:d.wide]), 1<<40), entry[4+d.wide:]
	size = wordSizes[kind]
	if size == 0 {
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

// successors yields the directories that follow. Damage or a loop ends them.
func (d *directory) successors() iter.Seq[*directory] {
	const most = 64
	return func(yield func(*directory) bool) {
		seen := map[uint64]bool{0: true, d.start: true}
		for last := d; !seen[last.next] && len(seen) < most; {
			seen[last.next] = true
			next, err := last.following()
			if err != nil || !yield(next) {
				return
			}
			last = next
		}
	}
}

// children returns the sound directories that a tag points at.
func (d *directory) children(tag uint16) (found []*directory) {
	const most = 16
	pointer := *d // a fault in this tag must not fail the picture
	for _, offset := range pointer.list(tag, most) {
		pointer.next = offset
		if child, err := pointer.following(); err == nil && offset != 0 {
			found = append(found, child)
		}
	}
	return found
}

// child returns the first of children, or else an empty directory.
func (d *directory) child(tag uint16) *directory {
	return append(d.children(tag), &directory{bigEndian: d.bigEndian})[0]
}

func (d *directory) kind(tag uint16) uint16 { return d.order().Uint16(d.entries[tag][2:]) }

// An extent is a part of a file.
type extent struct{ start, size uint64 }

// of returns as much of the part as the file has.
func (e extent) of(file []byte) []byte {
	rest := file[min(e.start, uint64(len(file))):]
	return rest[:min(e.size, uint64(len(rest)))]
}

// extent returns where a tag's values lie. It is empty if they do not lie within the file.
func (d *directory) extent(tag uint16) extent {
	entry := d.entries[tag]
	if entry == nil {
		return extent{}
	}
	count := min(d.word(entry[4:][:d.wide]), 1<<40)
	e := extent{d.places[tag] + 4 + uint64(d.wide), count * uint64(valueSizes[d.kind(tag)])}
	if e.size > uint64(d.wide) {
		e.start = d.word(entry[4+d.wide:])
	}
	if size := uint64(d.file.Size()); e.start > size || e.size > size-e.start {
		return extent{}
	}
	return e
}

// extents returns where the directory and all its values lie.
func (d *directory) extents() []extent {
	parts := []extent{{d.start, d.end - d.start}}
	for _, tag := range slices.Sorted(maps.Keys(d.entries)) {
		parts = append(parts, d.extent(tag))
	}
	return d.plausible(parts)
}

// plausible drops the parts that follow once they have claimed the file twice over, as only damage makes them.
func (d *directory) plausible(parts []extent) []extent {
	var claimed uint64
	for i, part := range parts[min(1, len(parts)):] {
		claimed += min(part.size, uint64(d.file.Size()))
		if claimed > 2*uint64(d.file.Size()) {
			return parts[:i+1]
		}
	}
	return parts
}

// reader reads a tag's values as they are stored.
func (d *directory) reader(tag uint16) io.Reader {
	if !d.has(tag) {
		return bytes.NewReader(nil)
	}
	e := d.extent(tag)
	if e == (extent{}) {
		return failedReader{io.ErrUnexpectedEOF}
	}
	return io.NewSectionReader(d.file, int64(e.start), int64(e.size))
}

// value returns a tag's values as they are stored, or nil.
func (d *directory) value(tag uint16) []byte {
	data, _ := io.ReadAll(d.reader(tag))
	return data
}
