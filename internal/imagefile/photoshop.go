package imagefile

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// Photoshop's image resources carry the IPTC records of most files.
const (
	resourceMark                            = "8BIM"
	resourceIPTC                            = 1028
	resourceOldThumbnail, resourceThumbnail = 1033, 1036
)

// readResources walks blocks of a mark, a number, a name and a body. The last two are padded to even lengths.
func (e *extras) readResources(data []byte) {
	for len(data) >= 12 && bytes.HasPrefix(data, []byte(resourceMark)) {
		number := binary.BigEndian.Uint16(data[4:])
		data = skip(data, 6+(int(data[6])+2)&^1)
		if len(data) < 4 {
			return
		}
		size := int(min(uint64(binary.BigEndian.Uint32(data)), uint64(len(data)-4)))
		switch number {
		case resourceIPTC:
			e.addTag(kindIPTC, data[4:][:size])
		case resourceOldThumbnail, resourceThumbnail:
			e.previews++
		}
		data = skip(data, 4+size+size%2)
	}
}

// iptcResource wraps records in a block without a name.
func iptcResource(records []byte) []byte {
	header := binary.BigEndian.AppendUint16([]byte(resourceMark), resourceIPTC)
	header = binary.BigEndian.AppendUint32(append(header, 0, 0), uint32(len(records)))
	return slices.Concat(header, records, make([]byte, len(records)%2))
}
