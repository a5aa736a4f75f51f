package imagefile

import (
	"bytes"
	"image"
	"maps"
	"slices"
)

// An EXIF block is changed in place, never laid out anew: makers' notes hold offsets that only their makers know.

const exifMark = "Exif\x00\x00"

// Tags of Exif 2.32.
const (
	tagXResolution, tagYResolution       = 282, 283
	tagThumbnail, tagThumbnailBytes      = 513, 514
	tagEXIF, tagGPS, tagInterop          = 34665, 34853, 40965
	tagColourSpace, tagPixelX, tagPixelY = 40961, 40962, 40963
	tagFocalPlaneX, tagFocalPlaneY       = 41486, 41487
	tagInteropIndex                      = 1
)

// exifDirectories returns the directories that describe the picture itself. Absent or damaged ones are empty.
func exifDirectories(block []byte) (main, exif, gps, interop *directory) {
	main, _ = firstDirectory(inMemory(block))
	if main == nil {
		main = new(directory)
	}
	exif = main.child(tagEXIF)
	return main, exif, main.child(tagGPS), exif.child(tagInterop)
}

// exifOrientation takes a damaged block for an empty one, as viewers do.
func exifOrientation(block []byte) int {
	main, _, _, _ := exifDirectories(block)
	return main.number(tagOrientation, 0)
}

// statesAdobeRGB knows the mark of the Design rule for Camera File system, and the one that some makers use instead.
func statesAdobeRGB(block []byte) bool {
	const sRGB, adobeRGB = 1, 2
	_, exif, _, interop := exifDirectories(block)
	space := exif.number(tagColourSpace, 0)
	return space == adobeRGB || space != sRGB && bytes.HasPrefix(interop.value(tagInteropIndex), []byte("R03"))
}

// resetOrientation makes a block describe the upright picture.
func resetOrientation(block []byte, orientation int, stored image.Point) {
	main, exif, _, _ := exifDirectories(block)
	if !turns(orientation) || main.wide != 4 {
		return
	}
	// body is an entry's type, count and value.
	body := func(d *directory, tag uint16) []byte { return block[d.places[tag]+2:][:10] }
	if main.has(tagOrientation) {
		entry := body(main, tagOrientation)
		clear(entry)
		main.order().PutUint16(entry, typeShort)
		main.order().PutUint32(entry[2:], 1)
		main.order().PutUint16(entry[6:], 1)
	}
	if !transposes(orientation) {
		return
	}
	swap := func(d *directory, x, y uint16) {
		if d.has(x) && d.has(y) {
			copy(body(d, x), d.entries[y][2:])
			copy(body(d, y), d.entries[x][2:])
		}
	}
	swap(main, tagXResolution, tagYResolution)
	swap(exif, tagFocalPlaneX, tagFocalPlaneY)
	// Some writers give the upright size already.
	if (main.number(tagWidth, 0) > main.number(tagHeight, 0)) == (stored.X > stored.Y) {
		swap(main, tagWidth, tagHeight)
	}
	if (exif.number(tagPixelX, 0) > exif.number(tagPixelY, 0)) == (stored.X > stored.Y) {
		swap(exif, tagPixelX, tagPixelY)
	}
}

// withoutThumbnails erases the directories that follow the first, with their pictures, and any JPEG
// stream in a maker's note or left behind by an editor. It returns the block without the zeros at its end.
func withoutThumbnails(block []byte) (rest []byte, thumbnails int) {
	main, exif, gps, interop := exifDirectories(block)
	if main.wide != 4 {
		return block, eraseJPEGs(block)
	}
	erased := slices.Clone(block)
	for d := range main.successors() {
		for _, part := range slices.Concat(d.extents(), d.pictureExtents()) {
			clear(part.of(erased))
		}
		thumbnails++
	}
	end := uint64(8) // of the header
	for _, d := range []*directory{main, exif, gps, interop} {
		for _, part := range d.extents() { // a thumbnail may share values with the picture, or claim too much
			copy(part.of(erased), part.of(block))
			end = max(end, part.start+uint64(len(part.of(block))))
		}
	}
	clear(extent{main.end - 4, 4}.of(erased)) // the link to the thumbnail's directory
	thumbnails += eraseJPEGs(erased)
	end = max(min(end, uint64(len(erased))), uint64(len(bytes.TrimRight(erased, "\x00"))))
	return erased[:end], thumbnails
}

// pictureExtents returns where a thumbnail's pixels lie.
func (d *directory) pictureExtents() (parts []extent) {
	const maxStrips = 1 << 10
	for _, tags := range [][2]uint16{{tagThumbnail, tagThumbnailBytes}, {tagStripOffsets, tagStripBytes}} {
		starts, sizes := d.list(tags[0], maxStrips), d.list(tags[1], maxStrips)
		for i := range min(len(starts), len(sizes)) {
			if starts[i] >= 8 { // past the header
				parts = append(parts, extent{starts[i], sizes[i]})
			}
		}
	}
	return d.plausible(parts)
}

// describesPicture reports whether a tag of a TIFF page belongs in EXIF. The others tell how
// its pixels are stored, point elsewhere in the file, or are tags of another kind.
func describesPicture(tag uint16) bool {
	const copyright, firstPrivate = 33432, 50000
	texts := []uint16{269, 270, 271, 272, 285, 305, 306, 315, 316}
	numbers := []uint16{tagOrientation, tagXResolution, tagYResolution, 296, 301, 318, 319, 18246, 18249}
	others := []uint16{tagIPTC, tagResources, tagProfile, tagLayers}
	return slices.Contains(texts, tag) || slices.Contains(numbers, tag) ||
		tag >= copyright && tag < firstPrivate && !slices.Contains(others, tag)
}

// exifOf gathers the descriptive tags of a TIFF page into a block, or returns nil if it has none.
func (e *extras) exifOf(page *directory) []byte {
	tellsMore := func(tag uint16) bool { return tag != tagOrientation && describesPicture(tag) }
	if !slices.ContainsFunc(slices.Collect(maps.Keys(page.entries)), tellsMore) {
		return nil
	}
	header := "II*\x00\x08\x00\x00\x00"
	if page.bigEndian {
		header = "MM\x00*\x00\x00\x00\x08"
	}
	return e.appendDirectory([]byte(header), page, 0)
}

// appendDirectory copies a directory, and then its values and the directories that it points at.
// pointer is the tag that led to it, or 0 for a page.
func (e *extras) appendDirectory(block []byte, d *directory, pointer uint16) []byte {
	leadsOn := func(tag uint16) bool {
		return pointer == 0 && (tag == tagEXIF || tag == tagGPS) || pointer == tagEXIF && tag == tagInterop
	}
	var tags []uint16
	for _, tag := range slices.Sorted(maps.Keys(d.entries)) {
		readable := d.kind(tag) <= typeDouble && d.extent(tag).size > 0
		if leadsOn(tag) || readable && (pointer != 0 || describesPicture(tag)) {
			tags = append(tags, tag)
		}
	}
	order, start := d.order(), len(block)
	block = append(block, make([]byte, 2+12*len(tags)+4)...)
	order.PutUint16(block[start:], uint16(len(tags)))
	for i, tag := range tags {
		entry := make([]byte, 12)
		order.PutUint16(entry, tag)
		order.PutUint32(entry[8:], uint32(len(block)))
		kind, count := uint16(typeLong), 1
		if leadsOn(tag) {
			block = e.appendDirectory(block, d.child(tag), tag)
		} else {
			value := e.readBounded(kindEXIF, d.reader(tag))
			kind = d.kind(tag)
			count = len(value) / valueSizes[kind]
			if len(value) <= 4 {
				copy(entry[8:], append(value, 0, 0, 0, 0))
			} else {
				block = append(block, value...)
				block = append(block, make([]byte, len(block)%2)...) // offsets are even
			}
		}
		order.PutUint16(entry[2:], kind)
		order.PutUint32(entry[4:], uint32(count))
		copy(block[start+2+12*i:], entry)
	}
	return block
}
