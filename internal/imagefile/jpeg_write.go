package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	stdjpeg "image/jpeg"
	"io"
	"math"
	"slices"
)

const (
	jpegQuality = 97
	maxJPEGSide = 65500 // libjpeg's limit
	maxSegment  = math.MaxUint16 - 2
)

// CheckJPEG returns the error, if any, that WriteJPEG gives for a picture with these tags.
func CheckJPEG(tags Tags, hasAlpha bool) error {
	if hasAlpha {
		return errors.New("a JPEG file cannot hold its transparency")
	}
	return new(bitWriter).tags(tags, false)
}

// WriteJPEG writes the pixels of RGB, or else of Gray, with the picture's tags. The file is baseline,
// of quality 97, and without subsampling. Colours that PNG's chunks state become an ICC profile.
func WriteJPEG(w io.Writer, p Whole) error {
	size := p.Size()
	if max(size.X, size.Y) > maxJPEGSide {
		return fmt.Errorf("%d×%d pixels exceed JPEG's limit of %d a side", size.X, size.Y, maxJPEGSide)
	}
	if err := CheckJPEG(p.Tags, p.Alpha != nil); err != nil {
		return err
	}
	tags, planes := p.Tags.ForGrey(), []*image.Gray{p.Gray}
	if p.RGB != nil {
		tags, planes = p.Tags, toYCbCr(p.RGB)
	}
	file := bitWriter{data: []byte{0xFF, soi}}
	if err := file.tags(tags, p.RGB == nil); err != nil {
		return err
	}
	if err := file.scans(planes); err != nil {
		return err
	}
	_, err := w.Write(append(file.data, 0xFF, eoi))
	return err
}

func toYCbCr(rgb *image.RGBA) []*image.Gray {
	bounds := image.Rectangle{Max: rgb.Rect.Size()}
	luma, blue, red := image.NewGray(bounds), image.NewGray(bounds), image.NewGray(bounds)
	for i := range luma.Pix {
		pixel := rgb.Pix[i/luma.Stride*rgb.Stride+4*(i%luma.Stride):]
		luma.Pix[i], blue.Pix[i], red.Pix[i] = color.RGBToYCbCr(pixel[0], pixel[1], pixel[2])
	}
	return []*image.Gray{luma, blue, red}
}

// scans writes the frame. image/jpeg always subsamples colour, so it codes each plane
// as a grey file instead, whose data becomes one scan (A.2.2).
func (w *bitWriter) scans(planes []*image.Gray) error {
	for i, plane := range planes {
		var grey bytes.Buffer
		if err := stdjpeg.Encode(&grey, plane, &stdjpeg.Options{Quality: jpegQuality}); err != nil {
			return err
		}
		rest := grey.Bytes()[2 : grey.Len()-2]
		for marker := byte(0); marker != sos; {
			end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
			body := rest[4:end]
			marker, rest = rest[1], rest[end:]
			switch {
			case marker == sos:
				w.segment(sos, []byte{1, byte(i + 1), 0, 0, 63, 0})
			case i > 0: // the tables are those of the first plane
			case marker == sof0:
				header := append(slices.Clone(body[:5]), byte(len(planes))) // after the depth and the size
				for id := range byte(len(planes)) {
					header = append(header, id+1, 0x11, 0)
				}
				w.segment(sof0, header)
			default:
				w.segment(marker, body)
			}
		}
		w.data = append(w.data, rest...)
	}
	return nil
}

func (w *bitWriter) tags(t Tags, grey bool) error {
	be := binary.BigEndian
	profile, err := profileFor(t, grey)
	if err != nil {
		return err
	}
	const maxProfilePart = maxSegment - len(profileMark) - 2
	if len(profile) > maxProfile {
		return errDamagedProfile
	}
	w.segment(app0, jfifSegment(t.Get(kindDensity)))

	block := t.Get(kindEXIF)
	if len(exifMark)+len(block) > maxSegment {
		return fmt.Errorf("its EXIF takes %d bytes, and a JPEG file holds %d", len(block), maxSegment-len(exifMark))
	}
	w.marked(app1, exifMark, block)

	packet, extension := splitXMP(t, maxSegment-len(xmpMark))
	w.marked(app1, xmpMark, packet)
	header := be.AppendUint32([]byte(extendedXMPMark+xmpDigest(extension)), uint32(len(extension)))
	for offset, room := 0, maxSegment-len(header)-4; offset < len(extension); offset += room {
		part := extension[offset:min(offset+room, len(extension))]
		w.segment(app1, slices.Concat(header, be.AppendUint32(nil, uint32(offset)), part))
	}

	parts := slices.Collect(slices.Chunk(profile, maxProfilePart))
	for i, part := range parts {
		w.segment(app2, slices.Concat([]byte(profileMark), []byte{byte(i + 1), byte(len(parts))}, part))
	}
	if records := t.Get(kindIPTC); records != nil {
		w.marked(app13, photoshopMark, iptcResource(records))
	}
	for _, tag := range t.only(kindText) {
		keyword, text := cutString(tag.Data)
		if keyword != "Comment" {
			text = append([]byte(fromLatin1([]byte(keyword))+": "), text...)
		}
		w.marked(com, "", text)
	}
	return nil
}

// marked writes data in as many segments as it needs, each of which begins with the mark.
func (w *bitWriter) marked(marker byte, mark string, data []byte) {
	for part := range slices.Chunk(data, maxSegment-len(mark)) {
		w.segment(marker, append([]byte(mark), part...))
	}
}

// jfifSegment takes the body of a pHYs chunk, or nil.
func jfifSegment(density []byte) []byte {
	be := binary.BigEndian
	unit, x, y := byte(0), 1.0, 1.0
	if len(density) == 9 {
		unit, x, y = min(density[8], 1), float64(be.Uint32(density)), float64(be.Uint32(density[4:]))
	}
	if unit == 1 { // which is the metre there, and the inch here
		x, y = x*inch, y*inch
	}
	if min(x, y) < 1 || max(x, y) > math.MaxUint16 {
		unit, x, y = 0, 1, 1
	}
	body := append([]byte(jfifMark), 1, 2, unit)
	body = be.AppendUint16(body, uint16(math.Round(x)))
	body = be.AppendUint16(body, uint16(math.Round(y)))
	return append(body, 0, 0) // no thumbnail
}
