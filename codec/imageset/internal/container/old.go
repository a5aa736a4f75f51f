package container

import (
	"errors"
	"fmt"
	"strings"
)

// In version 2, the number that counts an entry's links also holds these.
const (
	colourFlag  = 16
	profileUnit = 32
)

// oldFile reads versions 1 and 2, in which each entry is followed by its payload.
func (r *reader) oldFile(f *File) {
	f.Mode = Mode(r.bits(8))
	if f.Mode == Predictive {
		f.Models.ID = f.Version
	}
	count := r.varint("the number of images", 1, MaxImages)
	var previous Entry
	for k := 0; k < count && r.err == nil; k++ {
		previous = r.oldEntry(f, count, &previous)
		f.Entries = append(f.Entries, previous)
	}
	r.checkEntries(f)
}

func (r *reader) oldEntry(f *File, count int, previous *Entry) (e Entry) {
	start := r.offset
	e.Place = r.varint("an image's place", 0, count-1)
	e.Path = r.path(previous.Path, func(what string, most int) int { return r.varint(what, 0, most) })
	if strings.Contains(e.Path, "/") {
		r.fail(fmt.Errorf("name %q is a path, not a file's name", e.Path))
	}
	e.Size = previous.Size
	width := r.varint("a width", 0, MaxSide)
	if width > 0 {
		e.Size.X = width
		e.Size.Y = r.varint("a height", 1, MaxSide)
	}
	e.Step = r.varint("a step", MinStep, MaxStep)

	most := MaxLinks
	if f.Version == 2 {
		most = (len(f.Sections)+2)*profileUnit - 1
	}
	contents := r.varint("the number for links, colour and profile", 0, most)
	e.Colour = contents&colourFlag != 0
	profile := contents / profileUnit
	if profile > len(f.Sections) {
		data := r.blob(r.varint("the length of a profile", 0, maxStoredSection))
		f.Sections = append(f.Sections, Section{Kind: ProfileKind, Base: NoBase, Data: data})
		start += int64(data.length) // shareOutRest charges it
	}
	if profile > 0 {
		e.Sections = []int{profile - 1}
	}
	for range r.within("the number of links", uint64(contents%colourFlag), 0, MaxLinks) {
		source := r.varint("a link's source", 0, len(f.Entries)-1)
		warp := r.warp(r.bits(8))
		e.Links = append(e.Links, Link{source, warp})
	}
	e.Payload = r.blob(r.varint("the length of a payload", 0, maxPayload(e.Size)))
	e.Share = r.offset - start
	return e
}

// varint reads an unsigned LEB128 number.
func (r *reader) varint(what string, lo, hi int) int {
	var v uint64
	for shift := 0; shift < 63; shift += 7 {
		b := r.bits(8)
		v |= b & 0x7f << shift
		if b < 0x80 {
			return r.within(what, v, lo, hi)
		}
	}
	r.fail(errors.New(what + " is too long a number"))
	return 0
}
