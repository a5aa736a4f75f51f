package codecs

import (
	"encoding/binary"
	"image"
	"slices"

	"gvcsr/internal/features"
)

// record is all that a set coder sends for one image. It only ever passes from
// encoder to decoder in memory.
type record struct {
	index, parent int // the parent is −1 for a root
	size          image.Point
	qp            int
	references    []reference
	picture       []byte // HEVC
}

// pictures lists the references last to first, since x265 names the latest picture most cheaply.
func (r *record) pictures(parent *image.Gray) []*image.Gray {
	var pictures []*image.Gray
	for _, ref := range slices.Backward(r.references) {
		pictures = append(pictures, ref.picture(parent, r.size))
	}
	return pictures
}

// syntax passes each number of the side information through field, in order.
// Encoder and decoder share it: one's field writes, the other's reads.
func (r *record) syntax(field func(int) int) {
	for _, v := range []*int{&r.index, &r.parent, &r.size.X, &r.size.Y, &r.qp} {
		*v = field(*v)
	}
	r.references = withLength(r.references, field(len(r.references)))
	for i := range r.references {
		ref := &r.references[i]
		ref.side = field(ref.side)
		ref.warps = withLength(ref.warps, field(len(ref.warps)))
		var previous features.Warp
		for j := range ref.warps {
			for k, term := range ref.warps[j] {
				previous[k] += int32(field(int(term - previous[k])))
			}
			ref.warps[j] = previous
		}
		ref.units = withLength(ref.units, len(ref.areas(r.size)))
		for j, u := range ref.units {
			ref.units[j] = unit{warp: field(u.warp), gain: unitGain + field(u.gain-unitGain), offset: field(u.offset)}
		}
	}
}

func withLength[T any](list []T, n int) []T { return append(list, make([]T, n-len(list))...) }

// marshal ends the side information with the picture's length, so that records could be joined.
func (r *record) marshal() (data []byte) {
	write := func(v int) int {
		data = binary.AppendVarint(data, int64(v))
		return v
	}
	r.syntax(write)
	write(len(r.picture))
	return append(data, r.picture...)
}

func unmarshalRecord(data []byte) (r record) {
	read := func(int) int {
		v, n := binary.Varint(data)
		data = data[n:]
		return int(v)
	}
	r.syntax(read)
	length := read(0)
	r.picture = data[:length]
	return r
}
