package container

import (
	"bufio"
	"bytes"
	"compress/flate"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// The kinds of section that the codec itself knows.
const (
	AlphaKind   = "ALPH"
	ProfileKind = "ICC "

	kindBytes = 4
)

// The limits of sections.
const (
	MaxSections      = 1 << 18
	MaxTags          = 1023     // of one image
	MaxTagBytes      = 32 << 20 // of all the tags of one image, once inflated
	maxStoredSection = 1 << 28
)

// NoBase is the Base of a section that stands alone.
const NoBase = -1

// A Section holds anything but coded pixels. Images may share it, and one that no image has belongs to the set.
type Section struct {
	Kind string
	// Required tells a reader that does not know the kind to refuse the file, and not to skip the section.
	Required bool
	// Base is the index of an earlier section whose content this one may copy from.
	Base int
	Data Blob // deflated
}

// A Tag is the content of a section that is carried and not interpreted.
type Tag struct {
	Kind string
	Data []byte
}

func checkKind(kind string) error {
	if len(kind) != kindBytes || strings.ContainsFunc(kind, func(c rune) bool { return c < ' ' || c > '~' }) {
		return fmt.Errorf("the kind %q is not %d printable ASCII characters", kind, kindBytes)
	}
	return nil
}

// CheckTags reports why an image cannot have these tags.
func CheckTags(tags []Tag) error {
	total := int64(0)
	for _, t := range tags {
		if err := checkKind(t.Kind); err != nil {
			return err
		}
		if t.Kind == AlphaKind {
			return fmt.Errorf("the kind %q is not for tags", t.Kind)
		}
		total += int64(len(t.Data))
	}
	if len(tags) > MaxTags || total > MaxTagBytes {
		return fmt.Errorf("it has %d tags of %d bytes; the limits are %d and %d",
			len(tags), total, MaxTags, MaxTagBytes)
	}
	return nil
}

// Find returns the index of an entry's first section of a kind, or −1.
func (f *File) Find(e *Entry, kind string) int {
	for _, i := range e.Sections {
		if f.Sections[i].Kind == kind {
			return i
		}
	}
	return -1
}

// Tags returns those of an entry, in their order.
func (f *File) Tags(e *Entry) (tags []Tag, err error) {
	room := MaxTagBytes
	for _, i := range e.Sections {
		s := f.Sections[i]
		if s.Kind == AlphaKind {
			continue
		}
		data, err := f.content(s, room)
		if err != nil {
			return nil, err
		}
		room -= len(data)
		tags = append(tags, Tag{s.Kind, data})
	}
	return tags, nil
}

// Deflate looks back only 32 KiB, and a camera's EXIF may be twice as long. So a section with a base is
// deflated in pieces, each with the part of the base around its own position for a dictionary.
const (
	pieceBytes = 16 << 10
	pieceSlack = 8 << 10
)

func dictionary(base []byte, position int) []byte {
	end := min(position+pieceBytes+pieceSlack, len(base))
	return base[min(max(position-pieceSlack, 0), end):end]
}

// content inflates a section to at most limit bytes.
func (f *File) content(s Section, limit int) ([]byte, error) {
	var base []byte
	if s.Base != NoBase {
		var err error
		base, err = f.content(f.Sections[s.Base], MaxTagBytes)
		if err != nil {
			return nil, err
		}
	}
	in := bufio.NewReader(s.Data.reader()) // from which flate takes no byte beyond its stream
	var content bytes.Buffer
	for {
		piece := flate.NewReaderDict(in, dictionary(base, content.Len()))
		n, err := content.ReadFrom(io.LimitReader(piece, int64(limit+1-content.Len())))
		if err != nil {
			return nil, fmt.Errorf("its section %q cannot be decompressed: %w", s.Kind, err)
		}
		if content.Len() > limit {
			return nil, fmt.Errorf("its section %q exceeds the limit of %d bytes", s.Kind, limit)
		}
		_, err = in.Peek(1)
		if errors.Is(err, io.EOF) {
			return content.Bytes(), nil
		}
		if s.Base == NoBase || n != pieceBytes {
			return nil, fmt.Errorf("bytes follow the end of its section %q", s.Kind)
		}
	}
}

// deflate returns one stream, which may refer to the dictionary. Writing to a bytes.Buffer cannot fail.
func deflate(content, dictionary []byte, level int) []byte {
	var out bytes.Buffer
	w, _ := flate.NewWriter(&out, level)
	if len(dictionary) > 0 {
		// Not flate.NewWriterDict, which may copy the dictionary into a stored block.
		_, _ = w.Write(dictionary)
		_ = w.Flush()
		out.Reset()
	}
	_, _ = w.Write(content)
	_ = w.Close()
	return out.Bytes()
}

func deflateAgainst(content, base []byte) (stored []byte) {
	for position := 0; position == 0 || position < len(content); position += pieceBytes {
		piece := content[position:min(position+pieceBytes, len(content))]
		stored = append(stored, deflate(piece, dictionary(base, position), flate.BestCompression)...)
	}
	return stored
}

// A Packer adds sections to a file, and stores what they share only once.
type Packer struct {
	file  *File
	known map[sectionKey]int
	bases map[string][]base // of each kind, the latest few that stand alone
}

type sectionKey struct {
	kind string
	hash [sha256.Size]byte
}

type base struct {
	index   int
	content []byte
}

// NewPacker returns a Packer that also draws on the sections that the entries of f have.
func NewPacker(f *File) (*Packer, error) {
	p := &Packer{file: f, known: map[sectionKey]int{}, bases: map[string][]base{}}
	used := make([]bool, len(f.Sections))
	for _, e := range f.Entries {
		for _, i := range e.Sections {
			used[i] = true
		}
	}
	for i, s := range f.Sections {
		if !used[i] {
			continue
		}
		var content []byte
		var err error
		if s.Kind == AlphaKind {
			content, err = s.Data.Bytes()
		} else {
			content, err = f.content(s, MaxTagBytes)
		}
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrCorrupt, err)
		}
		p.remember(i, content)
	}
	return p, nil
}

func (p *Packer) remember(i int, content []byte) {
	const maxBases = 4 // cameras in one set, roughly
	s := p.file.Sections[i]
	p.known[sectionKey{s.Kind, sha256.Sum256(content)}] = i
	if s.Base == NoBase && s.Kind != AlphaKind {
		bases := slices.Insert(p.bases[s.Kind], 0, base{i, content})
		p.bases[s.Kind] = bases[:min(len(bases), maxBases)]
	}
}

func (p *Packer) add(s Section, content []byte) int {
	i := len(p.file.Sections)
	p.file.Sections = append(p.file.Sections, s)
	p.remember(i, content)
	return i
}

// Tag returns the index of a section that holds t.
func (p *Packer) Tag(t Tag) int {
	if i, ok := p.known[sectionKey{t.Kind, sha256.Sum256(t.Data)}]; ok {
		return i
	}
	alone := deflate(t.Data, nil, flate.BestCompression)
	s := Section{Kind: t.Kind, Base: NoBase, Data: NewBlob(alone)}
	// A tag that gains little from a base is of more use as one.
	shortest := len(alone) * 2 / 3
	for _, b := range p.bases[t.Kind] {
		stored := deflateAgainst(t.Data, b.content)
		if len(stored) < shortest {
			shortest = len(stored)
			s.Base = b.index
			s.Data = NewBlob(stored)
		}
	}
	return p.add(s, t.Data)
}

// Alpha returns the index of a section that holds what PackAlpha returned.
func (p *Packer) Alpha(packed []byte) int {
	if i, ok := p.known[sectionKey{AlphaKind, sha256.Sum256(packed)}]; ok {
		return i
	}
	return p.add(Section{Kind: AlphaKind, Required: true, Base: NoBase, Data: NewBlob(packed)}, packed)
}
