package imagefile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"image"
	"iter"
	"regexp"
	"slices"
)

// The texts with which application segments begin.
const (
	jfifMark        = "JFIF\x00"
	xmpMark         = "http://ns.adobe.com/xap/1.0/\x00"
	extendedXMPMark = "http://ns.adobe.com/xmp/extension/\x00"
	profileMark     = "ICC_PROFILE\x00"
	mpfMark         = "MPF\x00"
	gainMapMark     = "urn:iso:std:iso:ts:21496:-1\x00"
	photoshopMark   = "Photoshop 3.0\x00"
)

// A jpegStream is the outline of one picture's data.
type jpegStream struct {
	data     []byte // up to its end marker, or to where it breaks off
	size     image.Point
	segments []jpegSegment // application segments and comments
	scanned  bool          // it has pixels
}

type jpegSegment struct {
	marker byte
	body   []byte
}

// outline walks the stream that data starts with. It finds markers as the decoder does, past stray bytes.
func outline(data []byte) jpegStream {
	const maxSegments = 1 << 16
	var s jpegStream
	d := jpegDecoder{rest: skip(data, 2)}
	for {
		marker, err := d.nextMarker()
		if err == nil && marker == soi && !s.scanned && len(s.segments) == 0 || marker >= rst0 && marker <= rst7 {
			continue
		}
		if marker == soi { // the next stream, after one that was cut short
			s.data = data[:len(data)-len(d.rest)-2]
			return s
		}
		if err != nil || marker == eoi || len(d.rest) < 2 {
			s.data = data[:len(data)-len(d.rest)]
			return s
		}
		length := min(max(int(binary.BigEndian.Uint16(d.rest)), 2), len(d.rest))
		body := d.rest[2:length]
		d.rest = d.rest[length:]
		switch {
		case marker == sos:
			s.scanned = true
		case marker >= sof0 && marker <= sof15 && marker != dht && marker != dac && len(body) >= 5:
			s.size = image.Pt(int(binary.BigEndian.Uint16(body[3:])), int(binary.BigEndian.Uint16(body[1:])))
		case marker >= app0 && len(s.segments) < maxSegments:
			s.segments = append(s.segments, jpegSegment{marker, body})
		}
	}
}

// marked returns what follows the mark in each segment that begins with it.
func (s jpegStream) marked(mark string) (bodies [][]byte) {
	for _, segment := range s.segments {
		if body, found := bytes.CutPrefix(segment.body, []byte(mark)); found && segment.marker != com {
			bodies = append(bodies, body)
		}
	}
	return bodies
}

// embeddedJPEGs yields the streams that lie anywhere in data.
func embeddedJPEGs(data []byte) iter.Seq[jpegStream] {
	return func(yield func(jpegStream) bool) {
		for rest := data; ; {
			at := bytes.Index(rest, []byte{0xFF, soi, 0xFF})
			if at < 0 || len(rest) < at+4 {
				return
			}
			rest = rest[at:]
			if first := rest[3]; first < app0 && first != dqt && first != dht && first != sof0 {
				rest = rest[2:]
				continue
			}
			s := outline(rest)
			rest = rest[len(s.data):]
			if s.scanned && s.size.X > 0 && !yield(s) {
				return
			}
		}
	}
}

// eraseJPEGs overwrites the streams in data with zeros, and counts them.
func eraseJPEGs(data []byte) (count int) {
	for s := range embeddedJPEGs(data) {
		clear(s.data)
		count++
	}
	return count
}

func (p *raster) readJPEGTags(data []byte) {
	s := outline(data)
	p.addTag(kindEXIF, s.exif())
	p.readXMPPackets(s.marked(xmpMark))
	p.readExtendedXMP(s.marked(extendedXMPMark))
	p.readProfileParts(s.marked(profileMark))
	p.readResources(slices.Concat(s.marked(photoshopMark)...))
	for _, body := range s.marked(jfifMark) {
		p.readJFIF(body)
	}
	p.readOtherSegments(s)
	p.readTrailer(s, data[len(s.data):])
}

// exif joins a block that runs on through further segments.
func (s jpegStream) exif() (block []byte) {
	for i, part := range s.marked(exifMark) {
		if i > 0 && (bytes.HasPrefix(part, []byte("II*\x00")) || bytes.HasPrefix(part, []byte("MM\x00*"))) {
			break
		}
		block = append(block, part...)
	}
	return block
}

// readXMPPackets joins the packets, since some programs add one of their own.
func (p *raster) readXMPPackets(packets [][]byte) {
	const most = 8
	if len(packets) > most {
		p.lose("it has more than %d XMP packets", most)
		packets = packets[:most]
	}
	var joined []byte
	for _, packet := range packets {
		joined = joinPackets(joined, packet)
	}
	p.addTag(kindXMP, joined)
}

// readExtendedXMP joins the parts that the main packet names. Each gives a digest, the whole length and its offset.
func (p *raster) readExtendedXMP(parts [][]byte) {
	const digestSize, headerSize = 32, 40
	if len(parts) == 0 {
		return
	}
	main := p.tags.Get(kindXMP)
	digest := findProperty(main, noteSpace, "HasExtendedXMP").get(main)
	parts = slices.DeleteFunc(parts, func(part []byte) bool {
		return len(part) < headerSize || string(part[:digestSize]) != digest
	})
	offset := func(part []byte) uint32 { return binary.BigEndian.Uint32(part[digestSize+4:]) }
	slices.SortStableFunc(parts, func(a, b []byte) int { return cmp.Compare(offset(a), offset(b)) })
	var packet []byte
	for _, part := range parts {
		if offset(part) == uint32(len(packet)) {
			packet = append(packet, part[headerSize:]...)
		}
	}
	if len(parts) > 0 && binary.BigEndian.Uint32(parts[0][digestSize:]) != uint32(len(packet)) {
		p.lose("its extended XMP is damaged")
		return
	}
	p.readTag(kindExtendedXMP, bytes.NewReader(packet))
}

// readProfileParts joins the parts of a profile, each of which gives its number and their count (ICC.1, B.4).
func (p *raster) readProfileParts(parts [][]byte) {
	slices.SortStableFunc(parts, func(a, b []byte) int { return bytes.Compare(a[:min(1, len(a))], b[:min(1, len(b))]) })
	parts = slices.CompactFunc(parts, bytes.Equal)
	var profile []byte
	for i, part := range parts {
		if len(part) < 2 || int(part[0]) != i+1 || int(part[1]) != len(parts) {
			p.lose("%v", errDamagedProfile)
			return
		}
		profile = append(profile, part[2:]...)
	}
	p.addTag(kindICC, profile)
}

// readJFIF reads a version, a unit, two densities and a thumbnail's size.
func (p *raster) readJFIF(body []byte) {
	if len(body) < 9 {
		return
	}
	if body[7] > 0 && body[8] > 0 {
		p.previews++
	}
	x, y := float64(binary.BigEndian.Uint16(body[3:])), float64(binary.BigEndian.Uint16(body[5:]))
	switch unit := body[2]; {
	case unit == 1:
		p.addDensity(x/inch, y/inch, true)
	case unit == 2:
		p.addDensity(100*x, 100*y, true)
	case x != y:
		p.addDensity(x, y, false)
	}
}

const inch = 0.0254 // metres

// addDensity takes pixels per metre, or else just their ratio.
func (e *extras) addDensity(x, y float64, perMetre bool) {
	if x < 1 || y < 1 {
		return
	}
	body := make([]byte, 9)
	binary.BigEndian.PutUint32(body, uint32(x+0.5))
	binary.BigEndian.PutUint32(body[4:], uint32(y+0.5))
	if perMetre {
		body[8] = 1
	}
	e.addTag(kindDensity, body)
}

// readOtherSegments keeps comments, and counts the kinds of segment that only a camera's maker can read.
func (p *raster) readOtherSegments(s jpegStream) {
	known := []string{
		jfifMark, exifMark, xmpMark, extendedXMPMark, profileMark, mpfMark, gainMapMark, photoshopMark, "Adobe",
	}
	private := map[byte]bool{}
	for _, segment := range s.segments {
		begins := func(mark string) bool { return bytes.HasPrefix(segment.body, []byte(mark)) }
		if segment.marker == com {
			p.addText("Comment", segment.body)
		} else if !slices.ContainsFunc(known, begins) {
			private[segment.marker] = true
		}
	}
	p.previews += len(private)
}

// Classes of picture in the Multi-Picture Format (CIPA DC-007, 5.2.3.3).
const mpfThumbnail, mpfFrame, mpfGainMap = 1, 2, 5

// mpfClasses lists the classes of the pictures after the first.
func (s jpegStream) mpfClasses() (classes []int) {
	const tagEntries, entrySize = 0xB002, 16
	index, _, _, _ := exifDirectories(slices.Concat(s.marked(mpfMark)...))
	for entries := skip(index.value(tagEntries), entrySize); len(entries) >= entrySize; entries = entries[entrySize:] {
		classes = append(classes, int(index.order().Uint32(entries)>>16&0xFF))
	}
	return classes
}

var mapLabel = regexp.MustCompile(`hdr-gain-map|HDRGainMap|AuxiliaryImageType|depthData|portraitEffectsMatte`)

// isMap reports whether a trailing stream says that it is a gain map, a depth map or a matte. Such may be of full size.
func (s jpegStream) isMap() bool {
	return len(s.marked(gainMapMark)) > 0 || slices.ContainsFunc(s.marked(xmpMark), mapLabel.Match)
}

// readTrailer sorts what follows the picture into further frames, previews and video.
func (p *raster) readTrailer(main jpegStream, trailer []byte) {
	if at := videoStart(trailer); at >= 0 {
		p.lose("it holds a video, as a motion photo does (exiftool -trailer:all= removes that)")
		trailer = trailer[:at]
	}
	classes := main.mpfClasses()
	for s := range embeddedJPEGs(trailer) {
		class := 0
		if len(classes) > 0 {
			class, classes = classes[0], classes[1:]
		}
		fullSize := int64(s.size.X)*int64(s.size.Y) >= int64(main.size.X)*int64(main.size.Y)
		if class == mpfFrame || fullSize && class != mpfThumbnail && class != mpfGainMap && !s.isMap() {
			p.frames++
		} else {
			p.previews++
		}
	}
	p.split = "ffmpeg -f mjpeg -i {in} -c copy {out}-%d.jpg"
}

// videoStart finds the box with which an MP4 or QuickTime file begins, or returns -1.
func videoStart(data []byte) int {
	at := bytes.Index(data, []byte("ftyp")) - 4
	if at < 0 || !bytes.HasPrefix(data[at:], []byte{0, 0, 0}) {
		return -1
	}
	return at
}
