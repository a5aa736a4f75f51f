package imagefile

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"image"
	"regexp"
	"slices"
	"strconv"
)

// An XMP packet is edited as text, so that all that stays keeps its bytes.

// Namespaces, as patterns.
const (
	tiffSpace   = `http://ns\.adobe\.com/tiff/1\.0/`
	exifSpace   = `http://ns\.adobe\.com/exif/1\.0/`
	basicSpace  = `http://ns\.adobe\.com/xap/1\.0/`
	noteSpace   = `http://ns\.adobe\.com/xmp/note/`
	cameraSpace = `http://ns\.google\.com/photos/1\.0/camera/`

	// mapSpaces hold or describe depth maps, gain maps and the files that trail a JPEG stream.
	mapSpaces = `http://ns\.google\.com/photos/(?:1\.0/(?:depthmap|image|container)|dd/1\.0/device)/?|` +
		`http://ns\.adobe\.com/hdr-gain-map/1\.0/|http://ns\.apple\.com/HDRGainMap/1\.0/`
)

const (
	anyName = `[\w.-]+`
	quoted  = `"[^"]*"|'[^']*'`
)

// A property is stated as an attribute or as an element. Each pattern's first group is the name.
type property struct{ attribute, element *regexp.Regexp }

func newProperty(name string) property {
	return property{
		attribute: regexp.MustCompile(`\s(` + name + `)\s*=\s*(` + quoted + `)`),
		element:   regexp.MustCompile(`<(` + name + `)(?:\s(?:[^>"']|` + quoted + `)*?)?(/?)>`),
	}
}

// findProperty looks up the prefixes that a packet gives to a namespace. Both arguments are patterns.
func findProperty(packet []byte, space, name string) property {
	const maxPrefixes = 16
	prefixes := `\x00` // which no packet holds
	declaration := regexp.MustCompile(`xmlns:([\w.-]{1,64})\s*=\s*["'](?:` + space + `)["']`)
	for _, match := range declaration.FindAllSubmatch(packet, maxPrefixes) {
		prefixes += "|" + regexp.QuoteMeta(string(match[1]))
	}
	return newProperty(`(?:` + prefixes + `):(?:` + name + `)`)
}

// edit passes each value to change, and removes the property if that returns nil.
func (p property) edit(packet []byte, change func(value []byte) []byte) []byte {
	packet = p.attribute.ReplaceAllFunc(packet, func(attribute []byte) []byte {
		start, end := bytes.IndexAny(attribute, `"'`)+1, len(attribute)-1
		value := change(attribute[start:end])
		if value != nil {
			return slices.Concat(attribute[:start], value, attribute[end:])
		}
		return nil
	})
	var edited []byte
	for {
		at := p.element.FindSubmatchIndex(packet)
		if at == nil {
			return append(edited, packet...)
		}
		opening, closing := packet[at[0]:at[1]], []byte("</"+string(packet[at[2]:at[3]])+">")
		if at[5] > at[4] { // the element is empty
			closing = nil
		}
		value, rest, closed := bytes.Cut(packet[at[1]:], closing)
		if !closed {
			return append(edited, packet...)
		}
		edited = append(edited, packet[:at[0]]...)
		value = change(value)
		if value != nil {
			edited = append(edited, slices.Concat(opening, value, closing)...)
		}
		packet = rest
	}
}

func (p property) get(packet []byte) (found string) {
	p.edit(packet, func(value []byte) []byte {
		found = string(bytes.TrimSpace(value))
		return value
	})
	return found
}

func (p property) set(packet []byte, value string) []byte {
	return p.edit(packet, func([]byte) []byte { return []byte(value) })
}

func (p property) remove(packet []byte) []byte {
	return p.edit(packet, func([]byte) []byte { return nil })
}

// encodedPicture matches a value that is a JPEG or PNG file in base 64, whichever property holds it.
var encodedPicture = regexp.MustCompile(`(["'>])\s*(?:/9j/|iVBORw0KGgo)[^"'<]{64,}`)

var (
	padding     = regexp.MustCompile(`\s{64,}<\?xpacket end`)
	anyProperty = regexp.MustCompile(`[<\s]([\w.-]+):[\w.-]+(?:\s*=|[\s/>])`)
)

func (e *extras) cleanXMP(orientation int, stored image.Point) {
	for _, kind := range []string{kindXMP, kindExtendedXMP} {
		packet := e.tags.Get(kind)
		if packet == nil {
			continue
		}
		e.previews += len(encodedPicture.FindAllIndex(packet, -1))
		packet = findProperty(packet, basicSpace, "Thumbnails|PageInfo").remove(packet)
		packet = findProperty(packet, mapSpaces, anyName).remove(packet)
		packet = findProperty(packet, cameraSpace, `(?:MotionPhoto|MicroVideo)\w*`).remove(packet)
		packet = encodedPicture.ReplaceAll(packet, []byte("$1"))
		packet = padding.ReplaceAll(packet, []byte("\n<?xpacket end"))
		packet = uprightXMP(bytes.TrimRight(packet, "\x00"), orientation, stored)
		e.tags = e.tags.with(kind, packet)
	}
	main, extension := e.tags.Get(kindXMP), e.tags.Get(kindExtendedXMP)
	link := findProperty(main, noteSpace, "HasExtendedXMP")
	if statesAnything(extension) {
		e.tags = e.tags.with(kindXMP, link.set(main, xmpDigest(extension)))
	} else {
		e.tags = e.tags.with(kindXMP, link.remove(main)).with(kindExtendedXMP, nil)
	}
}

func statesAnything(packet []byte) bool {
	return slices.ContainsFunc(anyProperty.FindAllSubmatch(packet, -1), func(match [][]byte) bool {
		return !slices.Contains([]string{"x", "rdf", "xmlns"}, string(match[1]))
	})
}

func uprightXMP(packet []byte, orientation int, stored image.Point) []byte {
	if turns(orientation) {
		packet = findProperty(packet, tiffSpace, "Orientation").set(packet, "1")
	}
	if !transposes(orientation) {
		return packet
	}
	width, height := strconv.Itoa(stored.X), strconv.Itoa(stored.Y)
	across := findProperty(packet, tiffSpace+"|"+exifSpace, "ImageWidth|PixelXDimension")
	down := findProperty(packet, tiffSpace+"|"+exifSpace, "ImageLength|PixelYDimension")
	if across.get(packet) == width && down.get(packet) == height {
		packet = down.set(across.set(packet, height), width)
	}
	return packet
}

// xmpDigest names an extension (XMP, part 3, 1.1.3.1).
func xmpDigest(extension []byte) string { return fmt.Sprintf("%X", md5.Sum(extension)) }

var descriptions = regexp.MustCompile(`(?s)<rdf:RDF[^>]*>(.*)</rdf:RDF>`)

// joinedXMP returns one packet, for a format that has no extensions.
func joinedXMP(t Tags) []byte {
	main, extension := t.Get(kindXMP), t.Get(kindExtendedXMP)
	if extension == nil {
		return main
	}
	return joinPackets(findProperty(main, noteSpace, "HasExtendedXMP").remove(main), extension)
}

// joinPackets adds the descriptions of the second packet to the first.
func joinPackets(first, second []byte) []byte {
	const end = "</rdf:RDF>"
	before, after, found := bytes.Cut(first, []byte(end))
	if !found {
		return second
	}
	added := descriptions.FindSubmatch(second)
	if added == nil {
		return first
	}
	return slices.Concat(before, added[1], []byte(end), after)
}

// splitXMP returns a packet of at most limit bytes, and its extension if it needs one.
func splitXMP(t Tags, limit int) (main, extension []byte) {
	if len(t.Get(kindXMP)) <= limit {
		return t.Get(kindXMP), t.Get(kindExtendedXMP)
	}
	const link = `<x:xmpmeta xmlns:x="adobe:ns:meta/">` +
		`<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
		`<rdf:Description rdf:about="" xmlns:xmpNote="http://ns.adobe.com/xmp/note/" xmpNote:HasExtendedXMP="%s"/>` +
		`</rdf:RDF></x:xmpmeta>`
	extension = joinedXMP(t)
	return fmt.Appendf(nil, link, xmpDigest(extension)), extension
}
