package container

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"math/bits"

	"gvcsr/internal/features"
)

// Read goes through a file once, and checks every field against the limits, and then the checksum.
// It stops at the first fault, and holds only the index: the blobs refer to file, which must
// give the same bytes as stream by the time that they are read.
func Read(stream io.Reader, file io.ReaderAt) (*File, error) {
	sum := new(trailingSum)
	r := &reader{in: bufio.NewReaderSize(io.TeeReader(stream, sum), 1<<16), file: file}
	start := r.text(len(magic))
	if r.err != nil && !errors.Is(r.err, errCutShort) {
		return nil, r.err
	}
	if start != magic {
		return nil, fmt.Errorf("%w: it does not begin with %q, as a .gvs file does", ErrUnsupported, magic)
	}
	f := &File{Version: int(r.bits(8))}
	switch {
	case r.err != nil:
	case f.Version == 1 || f.Version == 2:
		r.oldFile(f)
	case f.Version == Version:
		r.header(f)
		r.body(f)
	default:
		return nil, fmt.Errorf("%w: its format is version %d, and this program reads versions 1 to %d",
			ErrUnsupported, f.Version, Version)
	}
	r.blob(checksumBytes)

	// Damage is the likeliest cause of any fault, but the end of a long file is not worth waiting for.
	const patience = 16 << 20
	extra, err := r.in.Discard(patience)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if extra < patience && !sum.matches() {
		return nil, fmt.Errorf("%w: the checksum does not match, so the file was cut short or altered", ErrCorrupt)
	}
	if extra > 0 {
		r.fail(errors.New("bytes follow the last image"))
	}
	if r.err != nil {
		return nil, fmt.Errorf("%w: before byte %d: %w", ErrCorrupt, r.offset, r.err)
	}
	f.shareOutRest(r.offset)
	return f, f.checkSupported()
}

// A trailingSum tells whether the last bytes written to it are the checksum of those before.
type trailingSum struct {
	sum  uint32
	held []byte
}

func (t *trailingSum) Write(p []byte) (int, error) {
	t.held = append(t.held, p...)
	settled := max(len(t.held)-checksumBytes, 0)
	t.sum = crc32.Update(t.sum, crc32.IEEETable, t.held[:settled])
	t.held = append(t.held[:0], t.held[settled:]...)
	return len(p), nil
}

func (t *trailingSum) matches() bool {
	return len(t.held) == checksumBytes && binary.BigEndian.Uint32(t.held) == t.sum
}

func (r *reader) header(f *File) {
	f.Mode = Mode(r.number("the mode", smallOrder, 0, math.MaxUint16))
	f.Models.ID = r.number("the models' id", smallOrder, 0, math.MaxUint16)
	if f.Models.ID != 0 {
		f.Models.Hash = uint16(r.bits(modelHashBits))
	}
	if r.flag() {
		f.Sources = r.bits(SourceBits)
	}
	if r.flag() {
		f.PSNR = r.number("the PSNR", psnrOrder, 1, MaxPSNR)
	}
	count := r.number("the number of sections", smallOrder, 0, MaxSections)
	for i := 0; i < count && r.err == nil; i++ {
		f.Sections = append(f.Sections, r.section(f.Sections))
	}
}

func (r *reader) section(earlier []Section) Section {
	s := Section{Base: NoBase}
	s.Kind = r.text(kindBytes)
	r.fail(checkKind(s.Kind))
	s.Required = r.flag()
	if r.flag() {
		s.Base = r.index("a section's base", len(earlier))
		if r.err == nil && earlier[s.Base].Base != NoBase {
			r.fail(errors.New("a section's base has a base of its own"))
		}
	}
	s.Data.length = r.number("the length of a section", sectionOrder, 0, maxStoredSection)
	return s
}

// body reads the entries, and passes over the blobs.
func (r *reader) body(f *File) {
	count := r.number("the number of images", smallOrder, 1, MaxImages)
	previous := Entry{Path: endings[r.bits(endingBits)]}
	for k := 0; k < count && r.err == nil; k++ {
		start := r.bitsRead()
		e := r.entry(k, count, len(f.Sections), &previous)
		e.Share = r.bitsRead()/8 - start/8 + int64(e.Payload.length)
		f.Entries = append(f.Entries, e)
		previous = e
	}
	if r.bits(r.unread) != 0 {
		r.fail(errors.New("the index does not end in zeros"))
	}
	r.checkEntries(f)
	for _, b := range f.blobs() {
		*b = r.blob(b.length)
	}
}

func (r *reader) entry(k, count, sections int, previous *Entry) (e Entry) {
	e.Place = r.index("an image's place", count)
	e.Path = r.path(previous.Path, func(what string, most int) int { return r.number(what, pathOrder, 0, most) })
	e.Size = previous.Size
	if r.flag() {
		e.Size.X = r.number("a width", sideOrder, 1, MaxSide)
		e.Size.Y = r.number("a height", sideOrder, 1, MaxSide)
	}
	e.Step = r.number("a step", stepOrder, MinStep, MaxStep)
	e.Colour = r.flag()
	for range r.number("the number of an image's sections", smallOrder, 0, MaxTags+1) {
		e.Sections = append(e.Sections, r.index("an image's section", sections))
	}
	for range r.number("the number of links", smallOrder, 0, MaxLinks) {
		source := r.index("a link's source", k)
		warp := r.warp(r.bits(warpWidthBits))
		e.Links = append(e.Links, Link{source, warp})
	}
	e.Checksum = uint32(r.bits(checksumBits))
	e.Payload.length = r.number("the length of a payload", payloadOrder, 0, maxPayload(e.Size))
	return e
}

func (r *reader) path(previous string, number func(what string, most int) int) string {
	head := number("the start of a path", len(previous))
	tail := number("the end of a path", len(previous)-head)
	middle := r.text(number("the length of a path", MaxPath))
	return previous[:head] + middle + previous[len(previous)-tail:]
}

func (r *reader) warp(planes uint64) (w features.Warp) {
	for plane := range r.within("the length of a warp", planes, 0, 1+bits.Len(features.MaxWarpTerm)) {
		b := r.bits(8)
		for i := range w {
			w[i] = w[i]<<1 | int32(b>>i&1)
			if plane == 0 {
				w[i] = -w[i]
			}
		}
	}
	return w
}

// checkEntries checks what no single field shows.
func (r *reader) checkEntries(f *File) {
	var census Census
	placed := map[int]bool{}
	for _, e := range f.Entries {
		if r.err != nil {
			return
		}
		r.fail(census.Admit(e.Path, e.Size))
		if placed[e.Place] {
			r.fail(fmt.Errorf("two images have place %d", e.Place))
		}
		placed[e.Place] = true
		if f.Mode == Paper && (e.Colour || len(e.Links) > 1) {
			r.fail(fmt.Errorf("image %q has colour or several links, which paper mode does not allow", e.Path))
		}
	}
}

// checkSupported reports what a later release may have added.
func (f *File) checkSupported() error {
	if f.Mode != Predictive && (f.Mode != Paper || f.Version == 2) {
		return fmt.Errorf("%w: its mode, %d, is unknown in version %d", ErrUnsupported, f.Mode, f.Version)
	}
	for _, s := range f.Sections {
		if s.Required && s.Kind != AlphaKind {
			return fmt.Errorf("%w: it requires a section %q, which this program does not know", ErrUnsupported, s.Kind)
		}
	}
	return nil
}

// shareOutRest charges each section to the first entry that has it, and what remains to the first entry.
func (f *File) shareOutRest(length int64) {
	charged := make([]bool, len(f.Sections))
	for k := range f.Entries {
		e := &f.Entries[k]
		for _, i := range e.Sections {
			if !charged[i] {
				e.Share += int64(f.Sections[i].Data.length)
				charged[i] = true
			}
		}
		length -= e.Share
	}
	f.Entries[0].Share += length
}
