package imagefile

import (
	"bytes"
	"compress/zlib"
	"encoding/hex"
	"io"
	"strings"
)

const xmpKeyword = "XML:com.adobe.xmp"

// pngKinds are the chunks whose bodies are tags as they stand, with their lengths.
var pngKinds = map[string]int64{
	kindGamma: 4, kindPrimaries: 32, kindSRGB: 1, kindCICP: 4, kindDisplay: 24, kindLight: 8, kindDensity: 9,
}

func (p *raster) readPNGTags(file *io.SectionReader) {
	for name, body := range pngChunks(file) {
		switch name {
		case "eXIf":
			p.readTag(kindEXIF, body)
		case "iCCP":
			_, packed := cutString(p.readBounded(kindICC, body))
			p.readTag(kindICC, inflate(skip(packed, 1))) // the byte names zlib
		case "tEXt", "zTXt", "iTXt":
			p.readPNGText(name, p.readBounded(kindText, body))
		case "gdAT": // a gain map
			p.previews++
		default:
			if length, known := pngKinds[name]; known && length == body.Size() {
				p.readTag(name, body)
			}
		}
	}
}

// readPNGText follows section 11.3.3 of the standard.
func (p *raster) readPNGText(chunk string, body []byte) {
	keyword, text := cutString(body)
	switch chunk {
	case "zTXt":
		text = p.readBounded(kindText, inflate(skip(text, 1)))
	case "iTXt":
		packed := len(text) > 0 && text[0] != 0
		_, text = cutString(skip(text, 2)) // the language
		_, text = cutString(text)          // the keyword in that language
		if packed {
			text = p.readBounded(kindText, inflate(text))
		}
	}
	switch name, raw := strings.CutPrefix(keyword, "Raw profile type "); {
	case keyword == xmpKeyword:
		p.addTag(kindXMP, text)
	case raw:
		p.readRawProfile(strings.ToLower(name), text)
	case keyword == "exif:Orientation", keyword == "tiff:Orientation", strings.HasPrefix(keyword, "exif:thumbnail:"):
		// ImageMagick's copies of EXIF fields, which would no longer hold.
	default:
		p.addText(keyword, text)
	}
}

// readRawProfile reads ImageMagick's form of a tag: its name, its length, and its bytes in hexadecimal.
func (p *raster) readRawProfile(name string, text []byte) {
	for range 2 {
		_, text, _ = bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	}
	data, err := hex.AppendDecode(nil, bytes.ReplaceAll(text, []byte("\n"), nil))
	packet, isXMP := bytes.CutPrefix(data, []byte(xmpMark))
	switch {
	case err != nil:
		p.lose("its text chunk for %q is damaged", name)
	case name == "xmp" || isXMP:
		p.addTag(kindXMP, packet)
	case name == "exif" || name == "app1":
		p.addTag(kindEXIF, data)
	case name == "icc" || name == "icm":
		p.addTag(kindICC, data)
	case name == "8bim" || name == "iptc" && bytes.HasPrefix(data, []byte(resourceMark)):
		p.readResources(data)
	case name == "iptc":
		p.addTag(kindIPTC, data)
	default:
		p.previews++
	}
}

// cutString splits off a text that a zero ends.
func cutString(data []byte) (text string, rest []byte) {
	before, rest, _ := bytes.Cut(data, []byte{0})
	return string(before), rest
}

func skip(data []byte, n int) []byte { return data[min(n, len(data)):] }

// inflate returns a reader that fails if the data is no zlib stream.
func inflate(data []byte) io.Reader {
	r, err := zlib.NewReader(bytes.NewReader(data))
	if err != nil {
		return failedReader{err}
	}
	return r
}

type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }
