package container

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"math/bits"
	"path"
	"slices"

	"gvcsr/internal/features"
)

// endings stand in for the path before the first.
var endings = [4]string{"", ".png", ".jpg", ".JPG"}

const (
	endingBits    = 2
	modelHashBits = 16
	warpWidthBits = 5
	checksumBits  = 32
)

// Write writes f in the latest version.
func (f *File) Write(w io.Writer) error {
	sum := crc32.NewIEEE()
	summed := io.MultiWriter(w, sum)
	if _, err := summed.Write(f.index()); err != nil {
		return err
	}
	for _, b := range f.blobs() {
		if _, err := io.CopyN(summed, b.reader(), int64(b.length)); err != nil {
			return err
		}
	}
	return binary.Write(w, binary.BigEndian, sum.Sum32())
}

// Len returns the number of bytes that Write writes.
func (f *File) Len() int64 {
	length := int64(len(f.index()) + checksumBytes)
	for _, b := range f.blobs() {
		length += int64(b.length)
	}
	return length
}

// blobs lists what follows the index.
func (f *File) blobs() (all []*Blob) {
	for i := range f.Sections {
		all = append(all, &f.Sections[i].Data)
	}
	for k := range f.Entries {
		all = append(all, &f.Entries[k].Payload)
	}
	return all
}

// index returns the start of the file, up to the blobs.
func (f *File) index() []byte {
	w := new(bitWriter)
	w.text(magic)
	w.bits(Version, 8)
	w.number(int(f.Mode), smallOrder)
	w.number(f.Models.ID, smallOrder)
	if f.Models.ID != 0 {
		w.bits(uint64(f.Models.Hash), modelHashBits)
	}
	w.flag(f.Sources != 0)
	if f.Sources != 0 {
		w.bits(f.Sources, SourceBits)
	}
	w.flag(f.PSNR != 0)
	if f.PSNR != 0 {
		w.number(f.PSNR, psnrOrder)
	}

	w.number(len(f.Sections), smallOrder)
	for i, s := range f.Sections {
		w.section(s, i)
	}

	w.number(len(f.Entries), smallOrder)
	ending := max(slices.Index(endings[:], path.Ext(f.Entries[0].Path)), 0)
	w.bits(uint64(ending), endingBits)
	previous := Entry{Path: endings[ending]}
	for k, e := range f.Entries {
		w.entry(f, k, &previous)
		previous = e
	}
	return w.data
}

func (w *bitWriter) section(s Section, i int) {
	w.text(s.Kind)
	w.flag(s.Required)
	w.flag(s.Base != NoBase)
	if s.Base != NoBase {
		w.bits(uint64(s.Base), widthFor(i))
	}
	w.number(s.Data.length, sectionOrder)
}

func (w *bitWriter) entry(f *File, k int, previous *Entry) {
	e := &f.Entries[k]
	w.bits(uint64(e.Place), widthFor(len(f.Entries)))
	w.path(e.Path, previous.Path)
	w.flag(e.Size != previous.Size)
	if e.Size != previous.Size {
		w.number(e.Size.X, sideOrder)
		w.number(e.Size.Y, sideOrder)
	}
	w.number(e.Step, stepOrder)
	w.flag(e.Colour)
	w.number(len(e.Sections), smallOrder)
	for _, i := range e.Sections {
		w.bits(uint64(i), widthFor(len(f.Sections)))
	}
	w.links(e.Links, k)
	w.bits(uint64(e.Checksum), checksumBits)
	w.number(e.Payload.length, payloadOrder)
}

func (w *bitWriter) links(links []Link, k int) {
	w.number(len(links), smallOrder)
	for _, link := range links {
		w.bits(uint64(link.Source), widthFor(k))
		w.warp(link.Warp)
	}
}

// LinkBits returns what the links of entry k take in the index.
func LinkBits(links []Link, k int) int {
	w := new(bitWriter)
	w.links(links, k)
	return w.count
}

// path stores only what lies between the start and the end that p shares with the path before.
func (w *bitWriter) path(p, previous string) {
	most := min(len(p), len(previous))
	tail := 0
	for tail < most && p[len(p)-1-tail] == previous[len(previous)-1-tail] {
		tail++
	}
	head := 0
	for head+tail < most && p[head] == previous[head] {
		head++
	}
	middle := p[head : len(p)-tail]
	w.number(head, pathOrder)
	w.number(tail, pathOrder)
	w.number(len(middle), pathOrder)
	w.text(middle)
}

// warp stores the eight terms as bit planes, the signs first.
func (w *bitWriter) warp(warp features.Warp) {
	planes := 0
	for _, term := range warp {
		if term != 0 {
			planes = max(planes, 1+bits.Len32(uint32(max(term, ^term))))
		}
	}
	w.bits(uint64(planes), warpWidthBits)
	for plane := planes - 1; plane >= 0; plane-- {
		var b uint64
		for i, term := range warp {
			b |= uint64(term>>plane&1) << i
		}
		w.bits(b, 8)
	}
}
