package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Markers, from Table B.1.
const (
	sof0, sof1, sof2, sof3 = 0xC0, 0xC1, 0xC2, 0xC3
	dht, sof9, sof10       = 0xC4, 0xC9, 0xCA
	dac, sof15             = 0xCC, 0xCF
	rst0, rst7             = 0xD0, 0xD7
	soi, eoi, sos          = 0xD8, 0xD9, 0xDA
	dqt, dri               = 0xDB, 0xDD
	app0, app1, app2       = 0xE0, 0xE1, 0xE2
	app13, app14           = 0xED, 0xEE
	sofLS, com             = 0xF7, 0xFE
)

// Values of decoder.adobe.
const (
	unmarked      = -1
	untransformed = 0
)

var errNoScan = errors.New("it ends before any pixels")

// A block holds quantised coefficients in zigzag order.
type jpegBlock [64]int16

type component struct {
	id, slot      byte // slot is that of its quantisation table
	h, v          int  // sampling factors
	width, height int  // in samples (A.1.1)

	// Set at the component's first scan.
	steps  []byte      // its quantisation table as DQT holds it; later scans may reuse the slot
	blocks []jpegBlock // row by row, padded to whole MCUs
	across int         // blocks in a row
	exact  uint64      // bit k is set once coefficient k has its last bit

	// Set at each scan.
	dcTable, acTable *huffman
	dc               int16 // the prediction
}

type jpegDecoder struct {
	rest []byte // unread
	size int    // of the whole stream

	width, height int
	maxH, maxV    int
	components    []*component
	progressive   bool
	jfif          bool
	adobe         int // the colour transform that APP14 names

	steps    [4][]byte
	tables   huffmanTables
	interval int // MCUs between restart markers, or 0
	scan     scan
}

func newJPEGDecoder(data []byte) *jpegDecoder {
	return &jpegDecoder{rest: data, size: len(data), adobe: unmarked, tables: standardTables()}
}

func unsupportedJPEG(format string, args ...any) error {
	kind := "JPEG with " + fmt.Sprintf(format, args...)
	return &unsupported{Kind: kind, Command: "ffmpeg -i {in} -frames:v 1 {out}.png"}
}

// nextMarker passes over fill bytes and, as libjpeg does, stray ones.
func (d *jpegDecoder) nextMarker() (byte, error) {
	for ; len(d.rest) >= 2; d.rest = d.rest[1:] {
		if marker := d.rest[1]; d.rest[0] == 0xFF && marker != 0 && marker != 0xFF {
			d.rest = d.rest[2:]
			return marker, nil
		}
	}
	return 0, io.EOF
}

// readToScan reads segments up to the next scan's data. It returns errNoScan at the end
// marker, and io.EOF if the stream just stops.
func (d *jpegDecoder) readToScan() error {
	for {
		marker, err := d.nextMarker()
		switch {
		case err != nil:
			return err
		case marker == eoi:
			return errNoScan
		case marker >= rst0 && marker <= soi: // these have no length
			continue
		case len(d.rest) < 2 || len(d.rest) < int(binary.BigEndian.Uint16(d.rest)):
			return io.ErrUnexpectedEOF
		}
		length := binary.BigEndian.Uint16(d.rest)
		if length < 2 {
			return errors.New("a segment is shorter than its own header")
		}
		body := d.rest[2:length]
		d.rest = d.rest[length:]
		if marker == sos {
			return d.readScanHeader(body)
		}
		if err := d.readSegment(marker, body); err != nil {
			return err
		}
	}
}

func (d *jpegDecoder) readSegment(marker byte, body []byte) error {
	switch {
	case marker == sof0 || marker == sof1 || marker == sof2:
		d.progressive = marker == sof2
		return d.readFrameHeader(body)
	case marker == dht:
		return d.tables.read(body)
	case marker == dqt:
		return d.readSteps(body)
	case marker == dri && len(body) == 2:
		d.interval = int(binary.BigEndian.Uint16(body))
	case marker == app0 && len(body) >= 5:
		d.jfif = bytes.HasPrefix(body, []byte("JFIF\x00"))
	case marker == app14 && len(body) >= 12 && bytes.HasPrefix(body, []byte("Adobe")):
		d.adobe = int(body[11])
	case marker == sof9 || marker == sof10 || marker == dac:
		return &unsupported{Kind: "JPEG with arithmetic coding", Command: "jpegtran -copy all -outfile {out}.jpg {in}"}
	case marker == sof3 || marker == sofLS:
		return unsupportedJPEG("lossless coding")
	case marker > sof3 && marker <= sof15:
		return unsupportedJPEG("hierarchical coding")
	case marker < app0:
		return fmt.Errorf("the marker %X is out of place", marker)
	}
	return nil
}

// readFrameHeader follows B.2.2.
func (d *jpegDecoder) readFrameHeader(body []byte) error {
	if d.components != nil || len(body) < 9 || len(body) != 6+3*int(body[5]) || body[5] > 4 {
		return errors.New("its frame header is not valid")
	}
	if body[0] != 8 {
		return unsupportedJPEG("%d-bit samples", body[0])
	}
	d.height, d.width = int(binary.BigEndian.Uint16(body[1:])), int(binary.BigEndian.Uint16(body[3:]))
	if err := checkSize(d.width, d.height); err != nil {
		return err
	}
	for field := range slices.Chunk(body[6:], 3) {
		c := &component{id: field[0], h: int(field[1] >> 4), v: int(field[1] & 15), slot: field[2]}
		if min(c.h, c.v) < 1 || max(c.h, c.v) > 4 || c.slot > 3 || d.component(c.id) != nil {
			return errors.New("its frame header is not valid")
		}
		d.components, d.maxH, d.maxV = append(d.components, c), max(d.maxH, c.h), max(d.maxV, c.v)
	}
	blocks := 0
	for _, c := range d.components {
		c.width, c.height = ceilDiv(d.width*c.h, d.maxH), ceilDiv(d.height*c.v, d.maxV)
		blocks += ceilDiv(c.width, 8) * ceilDiv(c.height, 8)
	}
	return checkClaim(d.width, d.height, int64(blocks/8), int64(d.size)) // each DC takes a bit or more
}

func (d *jpegDecoder) component(id byte) *component {
	for _, c := range d.components {
		if c.id == id {
			return c
		}
	}
	return nil
}

// readSteps follows B.2.4.1.
func (d *jpegDecoder) readSteps(body []byte) error {
	for len(body) > 0 {
		wide, slot := int(body[0]>>4), body[0]&15
		length := 1 + 64*(1+wide)
		if wide > 1 || slot > 3 || len(body) < length {
			return errors.New("a quantisation table is not valid")
		}
		d.steps[slot], body = body[:length], body[length:]
	}
	return nil
}

// readScanHeader follows B.2.3.
func (d *jpegDecoder) readScanHeader(body []byte) error {
	invalid := errors.New("a scan header is not valid")
	if len(body) < 6 || len(body) != 4+2*int(body[0]) {
		return invalid
	}
	s, tail := scan{last: 63}, body[len(body)-3:]
	for field := range slices.Chunk(body[1:len(body)-3], 2) {
		c, dc, ac := d.component(field[0]), field[1]>>4, field[1]&15
		if c == nil || slices.Contains(s.components, c) || dc > 3 || ac > 3 {
			return invalid
		}
		c.dcTable, c.acTable = d.tables[0][dc], d.tables[1][ac]
		s.components = append(s.components, c)
	}
	if d.progressive {
		high := int(tail[2] >> 4)
		s.first, s.last, s.refining, s.shift = int(tail[0]), int(tail[1]), high != 0, int(tail[2]&15)
		if s.first > s.last || s.last > 63 || s.first == 0 && s.last != 0 || s.first != 0 && len(s.components) > 1 ||
			s.refining && high != s.shift+1 || s.shift > 13 {
			return invalid
		}
	}
	d.scan = s
	return nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
