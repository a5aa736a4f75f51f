package container

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"math/bits"
	"slices"

	"gvcsr/internal/features"
)

// Marshal returns the file's bytes, and each entry's share of them. The first
// entry's share includes the file's header and checksum.
func (f *File) Marshal() (data []byte, shares []int) {
	data = append([]byte(magic), f.Version, f.Mode)
	data = appendNumbers(data, len(f.Entries))
	shares = make([]int, len(f.Entries))
	var previous Entry
	profiles := []Profile{""}
	end := -checksumBytes
	for i, e := range f.Entries {
		data = appendNumbers(data, e.Place)
		data = appendName(data, e.Name, previous.Name)
		data = appendSize(data, e.Size, previous.Size)
		data = appendContents(appendNumbers(data, e.Step), e, &profiles)
		for _, link := range e.Links {
			data = appendWarp(appendNumbers(data, link.Source), link.Warp)
		}
		data = append(appendNumbers(data, len(e.Payload)), e.Payload...)
		shares[i], end, previous = len(data)-end, len(data), e
	}
	return Seal(data), shares
}

// Seal appends the checksum of data to it.
func Seal(data []byte) []byte { return binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)) }

func appendNumbers(data []byte, numbers ...int) []byte {
	for _, n := range numbers {
		data = binary.AppendUvarint(data, uint64(n))
	}
	return data
}

// appendContents counts an entry's links, and gives its colour and its profile, which follows if it is new.
func appendContents(data []byte, e Entry, profiles *[]Profile) []byte {
	v := len(e.Links)
	if e.Colour {
		v += colourFlag
	}
	if i := slices.Index(*profiles, e.Profile); i >= 0 {
		return appendNumbers(data, v+i*profileUnit)
	}
	data = appendNumbers(data, v+len(*profiles)*profileUnit, len(e.Profile))
	*profiles = append(*profiles, e.Profile)
	return append(data, e.Profile...)
}

// appendName stores only what lies between the start and the end that name shares
// with the one before.
func appendName(data []byte, name, previous string) []byte {
	head, tail, most := 0, 0, min(len(name), len(previous))
	for head < most && name[head] == previous[head] {
		head++
	}
	for head+tail < most && name[len(name)-1-tail] == previous[len(previous)-1-tail] {
		tail++
	}
	return append(appendNumbers(data, head, tail, len(name)-head-tail), name[head:len(name)-tail]...)
}

func appendSize(data []byte, size, previous image.Point) []byte {
	if size == previous {
		return append(data, 0)
	}
	return appendNumbers(data, size.X, size.Y)
}

// appendWarp stores the eight terms as bit planes, a byte each, the sign first.
func appendWarp(data []byte, w features.Warp) []byte {
	planes := 0
	for _, term := range w {
		if term != 0 {
			planes = max(planes, 1+bits.Len32(uint32(max(term, ^term))))
		}
	}
	data = append(data, byte(planes))
	for plane := planes - 1; plane >= 0; plane-- {
		var b byte
		for i, term := range w {
			b |= byte(term>>plane&1) << i
		}
		data = append(data, b)
	}
	return data
}
