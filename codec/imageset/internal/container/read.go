package container

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/bits"

	"gvcsr/internal/features"
)

// Parse checks data's checksum and every field against the limits. It allocates
// nothing in proportion to the sizes claimed; payloads share data's storage.
func Parse(data []byte) (*File, error) {
	const fixed = len(magic) + 2
	if !bytes.HasPrefix(data, []byte(magic)) {
		return nil, fmt.Errorf("%w: it does not begin with %q, as a .gvs file does", ErrUnsupported, magic)
	}
	end := len(data) - checksumBytes
	if end < fixed || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return nil, fmt.Errorf("%w: the checksum does not match, so the file was cut short or altered", ErrCorrupt)
	}
	f := &File{Version: data[len(magic)], Mode: data[fixed-1]}
	if f.Version < 1 || f.Version > Version {
		return nil, fmt.Errorf("%w: its format is version %d, and this program reads versions 1 to %d", ErrUnsupported, f.Version, Version)
	}
	r := &reader{rest: data[fixed:end], version: f.Version}
	f.Entries = r.entries()
	if len(r.rest) > 0 {
		r.fail(errors.New("bytes follow the last image"))
	}
	if r.err != nil {
		return nil, fmt.Errorf("%w: before byte %d: %w", ErrCorrupt, end-len(r.rest), r.err)
	}
	return f, nil
}

// A reader keeps its first error, and returns zeros from then on.
type reader struct {
	rest     []byte
	err      error
	version  byte
	profiles []Profile // so far
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *reader) number(what string, lo, hi int) int {
	if r.err != nil {
		return 0
	}
	v, n := binary.Uvarint(r.rest)
	if n <= 0 {
		r.fail(fmt.Errorf("%s is missing", what))
		return 0
	}
	r.rest = r.rest[n:]
	if v > math.MaxInt32 || int(v) < lo || int(v) > hi {
		r.fail(fmt.Errorf("%s is %d, outside the limits %d to %d", what, v, lo, hi))
		return 0
	}
	return int(v)
}

// bytes reads a length of at most limit, then as many bytes.
func (r *reader) bytes(what string, limit int) []byte {
	n := r.number(what, 0, limit)
	if n > len(r.rest) {
		r.fail(fmt.Errorf("%s is %d, but %d bytes remain", what, n, len(r.rest)))
		return nil
	}
	taken := r.rest[:n:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) entries() (entries []Entry) {
	count := r.number("the number of images", 1, MaxImages)
	placed := make([]bool, count)
	var census Census
	var e Entry
	for i := 0; i < count && r.err == nil; i++ {
		e.Place = r.number("an image's place", 0, count-1)
		if placed[e.Place] {
			r.fail(fmt.Errorf("two images have place %d", e.Place))
		}
		placed[e.Place] = true
		head := r.number("the start of a name", 0, len(e.Name))
		tail := r.number("the end of a name", 0, len(e.Name)-head)
		e.Name = e.Name[:head] + string(r.bytes("the length of a name", MaxName)) + e.Name[len(e.Name)-tail:]
		if width := r.number("a width", 0, MaxSide); width > 0 {
			e.Size.X, e.Size.Y = width, r.number("a height", 1, MaxSide)
		}
		r.fail(census.Admit(e.Name, e.Size))
		e.Step = r.number("a step", MinStep, MaxStep)
		e.Links = make([]Link, r.contents(&e))
		for k := range e.Links {
			e.Links[k] = Link{r.number("a link's source", 0, i-1), r.warp()}
		}
		e.Payload = r.bytes("the length of a payload", math.MaxInt32)
		entries = append(entries, e)
	}
	return entries
}

// contents reads whether e has colour, and its profile, and returns the number of its links.
func (r *reader) contents(e *Entry) (links int) {
	if r.version == 1 {
		return r.number("the number of links", 0, MaxLinks)
	}
	v := r.number("the number for links, colour and profile", 0, (len(r.profiles)+2)*profileUnit-1)
	if v/profileUnit > len(r.profiles) {
		r.profiles = append(r.profiles, Profile(r.bytes("the length of a profile", 2*MaxProfile)))
	}
	if e.Colour, e.Profile = v&colourFlag != 0, ""; v >= profileUnit {
		e.Profile = r.profiles[v/profileUnit-1]
	}
	if links = v % colourFlag; links > MaxLinks {
		r.fail(fmt.Errorf("the number of links is %d, outside the limits 0 to %d", links, MaxLinks))
	}
	return links
}

func (r *reader) warp() (w features.Warp) {
	for plane, b := range r.bytes("the length of a warp", 1+bits.Len(features.MaxWarpTerm)) {
		for i := range w {
			if w[i] = w[i]<<1 | int32(b>>i&1); plane == 0 {
				w[i] = -w[i]
			}
		}
	}
	return w
}
