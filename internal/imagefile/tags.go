package imagefile

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// The kinds of tag. Stored sets hold these names, so they never change.
const (
	kindEXIF        = "EXIF" // a block in TIFF's layout, from its byte order mark on
	kindXMP         = "XMP " // a packet
	kindExtendedXMP = "XMPx" // the second packet of a JPEG file
	kindICC         = "ICC " // a profile
	kindIPTC        = "IPTC" // IIM records
	kindText        = "TEXT" // a keyword in Latin-1, a zero, and a text in UTF-8; it alone may repeat

	// The bodies of the PNG chunks of these names.
	kindGamma, kindPrimaries, kindSRGB, kindCICP = "gAMA", "cHRM", "sRGB", "cICP"
	kindDisplay, kindLight, kindDensity          = "mDCV", "cLLI", "pHYs"
)

// maxTagBytes bounds the tags of one file, with the payloads that are then taken out of them.
const maxTagBytes = 32 << 20

const maxTags = 1000

// A Tag is one piece of a picture's metadata.
type Tag struct {
	Kind string // four ASCII characters
	Data []byte
}

// Tags is a picture's metadata. It describes the upright picture, and holds no thumbnail.
type Tags []Tag

// Get returns the first tag of a kind, or nil.
func (t Tags) Get(kind string) []byte {
	for _, tag := range t {
		if tag.Kind == kind {
			return tag.Data
		}
	}
	return nil
}

// Names lists the kinds for a user, each once.
func (t Tags) Names() (names []string) {
	for _, tag := range t {
		if name := kindName(tag.Kind); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func kindName(kind string) string {
	switch kind {
	case kindExtendedXMP:
		return "XMP"
	case kindText:
		return "text"
	}
	return strings.TrimSpace(kind)
}

// Colours returns only the tags that say what the pixels' numbers mean.
// A colour space that only EXIF names is restated as gAMA and cHRM.
func (t Tags) Colours() Tags {
	colours := t.only(kindICC, kindGamma, kindPrimaries, kindSRGB, kindCICP)
	if len(colours) == 0 && statesAdobeRGB(t.Get(kindEXIF)) {
		return adobeRGB()
	}
	return append(colours, t.only(kindDisplay, kindLight)...)
}

// ForGrey returns the tags that still hold once the picture is grey.
// A profile for RGB gives way to one for grey with the same tone curve.
func (t Tags) ForGrey() Tags {
	profile := t.Get(kindICC)
	if profile == nil || isGreyProfile(profile) {
		return t
	}
	return slices.Clone(t).with(kindICC, greyProfileOf(profile))
}

func (t Tags) only(kinds ...string) Tags {
	return slices.DeleteFunc(slices.Clone(t), func(tag Tag) bool { return !slices.Contains(kinds, tag.Kind) })
}

// with replaces a tag that is there, or removes it if data is empty.
func (t Tags) with(kind string, data []byte) Tags {
	for i := range t {
		if t[i].Kind == kind {
			t[i].Data = data
		}
	}
	return slices.DeleteFunc(t, func(tag Tag) bool { return len(tag.Data) == 0 })
}

// extras is what a file holds beside its picture.
type extras struct {
	tags     Tags     // as stored
	tagBytes int      // read so far
	previews int      // thumbnails, maps and makers' private blocks
	losses   []string // what cannot be kept
}

func (e *extras) lose(format string, args ...any) {
	loss := fmt.Sprintf(format, args...)
	if len(e.losses) < 10 && !slices.Contains(e.losses, loss) {
		e.losses = append(e.losses, loss)
	}
}

// addTag passes over a second tag of one kind, as viewers do.
func (e *extras) addTag(kind string, data []byte) {
	if kind == kindEXIF {
		data = bytes.TrimPrefix(data, []byte(exifMark))
	}
	switch {
	case len(data) == 0 || kind != kindText && e.tags.Get(kind) != nil:
	case len(e.tags) >= maxTags && kind == kindText:
		e.lose("it has more than %d texts", maxTags)
	default:
		e.tags = append(e.tags, Tag{kind, slices.Clone(data)})
	}
}

func (e *extras) addText(keyword string, text []byte) {
	text = bytes.ReplaceAll(text, []byte{0}, nil)
	if !utf8.Valid(text) {
		text = []byte(fromLatin1(text))
	}
	if keyword != "" && len(text) > 0 {
		e.addTag(kindText, append([]byte(keyword+"\x00"), text...))
	}
}

func (e *extras) readTag(kind string, r io.Reader) { e.addTag(kind, e.readBounded(kind, r)) }

// readBounded notes a loss and returns nil if the tag is damaged or too large.
func (e *extras) readBounded(kind string, r io.Reader) []byte {
	data, err := io.ReadAll(io.LimitReader(r, int64(maxTagBytes-e.tagBytes)+1))
	e.tagBytes += len(data)
	switch {
	case e.tagBytes > maxTagBytes:
		e.lose("its tags exceed the limit of %d MiB", maxTagBytes>>20)
	case err != nil:
		e.lose("its %s tag is damaged", kindName(kind))
	default:
		return data
	}
	return nil
}

// clean makes the stored tags fit the upright picture, and takes out the pictures within them.
func (e *extras) clean(orientation int, stored image.Point, colour bool) {
	if block := e.tags.Get(kindEXIF); block != nil {
		resetOrientation(block, orientation, stored)
		block, thumbnails := withoutThumbnails(block)
		e.tags = e.tags.with(kindEXIF, block)
		e.previews += thumbnails
	}
	e.cleanXMP(orientation, stored)
	if records := e.tags.Get(kindIPTC); records != nil {
		e.previews += eraseJPEGs(records)
	}
	if density := e.tags.Get(kindDensity); density != nil && transposes(orientation) {
		e.tags = e.tags.with(kindDensity, slices.Concat(density[4:8], density[:4], density[8:]))
	}
	if profile := e.tags.Get(kindICC); profile != nil {
		profile, err := checkProfile(profile, colour)
		if err != nil {
			e.lose("%v", err)
		}
		e.tags = e.tags.with(kindICC, profile)
	}
}

func fromLatin1(text []byte) string {
	characters := make([]rune, len(text))
	for i, b := range text {
		characters[i] = rune(b)
	}
	return string(characters)
}
