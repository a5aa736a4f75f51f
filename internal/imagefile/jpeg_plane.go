package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	stdjpeg "image/jpeg"
	"math/bits"
)

// planes reads all scans, and enlarges each component to the image's size by repeating
// samples, as image.YCbCr does, unless smooth applies. A plane's stride is its width.
func (d *jpegDecoder) planes(smooth bool) ([]*image.Gray, error) {
	if err := d.readScans(); err != nil {
		return nil, err
	}
	var planes []*image.Gray
	for _, c := range d.components {
		decoded, err := stdjpeg.Decode(bytes.NewReader(c.greyFile()))
		small, ok := decoded.(*image.Gray)
		if err != nil || !ok {
			return nil, errors.New("a coefficient is too large")
		}
		c.blocks = nil
		atMostHalved := (c.h == d.maxH || 2*c.h == d.maxH) && (c.v == d.maxV || 2*c.v == d.maxV)
		if smooth && atMostHalved && c.h*c.v < d.maxH*d.maxV {
			size := image.Pt(d.width, d.height)
			planes = append(planes, interpolate(small.Pix, small.Stride, d.maxH/c.h, d.maxV/c.v, size))
			continue
		}
		plane := image.NewGray(image.Rect(0, 0, d.width, d.height))
		for y := range d.height {
			from, to := small.Pix[y*c.v/d.maxV*small.Stride:], plane.Pix[y*d.width:][:d.width]
			if c.h == d.maxH {
				copy(to, from)
				continue
			}
			for x := range to {
				to[x] = from[x*c.h/d.maxH]
			}
		}
		planes = append(planes, plane)
	}
	return planes, nil
}

// greyFile writes the component as a sequential file (F.1.2), in which each Huffman
// symbol is its own 8-bit code.
func (c *component) greyFile() []byte {
	w := bitWriter{data: []byte{0xFF, soi}}
	w.segment(dqt, append([]byte{c.steps[0] & 0xF0}, c.steps[1:]...))
	w.segment(sof1, []byte{8, byte(c.height >> 8), byte(c.height), byte(c.width >> 8), byte(c.width), 1, 1, 0x11, 0})
	for class := range byte(2) {
		table := []byte{0: class << 4, 8: 255, 16: 0}
		for symbol := range byte(255) {
			table = append(table, symbol)
		}
		w.segment(dht, table)
	}
	w.segment(sos, []byte{1, 1, 0, 0, 63, 0})
	dc := 0
	for y := range ceilDiv(c.height, 8) {
		for x := range ceilDiv(c.width, 8) {
			b := &c.blocks[y*c.across+x]
			w.coefficient(0, int(b[0])-dc)
			w.ac(b)
			dc = int(b[0])
		}
	}
	w.put(0x7F, 7) // completes the last byte
	return append(w.data, 0xFF, eoi)
}

type bitWriter struct {
	data    []byte
	pending uint64 // its low n bits are not yet in data
	n       int
}

func (w *bitWriter) segment(marker byte, body []byte) {
	w.data = append(binary.BigEndian.AppendUint16(append(w.data, 0xFF, marker), uint16(2+len(body))), body...)
}

func (w *bitWriter) put(value, n int) {
	w.pending = w.pending<<n | uint64(value&(1<<n-1))
	for w.n += n; w.n >= 8; w.n -= 8 {
		b := byte(w.pending >> (w.n - 8))
		w.data = append(w.data, b)
		if b == 0xFF {
			w.data = append(w.data, 0)
		}
	}
}

func (w *bitWriter) coefficient(zeros, value int) {
	size := bits.Len(uint(max(value, -value)))
	if value < 0 {
		value--
	}
	w.put(zeros<<4|size, 8)
	w.put(value, size)
}

func (w *bitWriter) ac(b *jpegBlock) {
	zeros := 0
	for _, value := range b[1:] {
		if value == 0 {
			zeros++
			continue
		}
		for ; zeros > 15; zeros -= 16 {
			w.coefficient(15, 0)
		}
		w.coefficient(zeros, int(value))
		zeros = 0
	}
	if zeros > 0 {
		w.coefficient(0, 0) // the end of the block
	}
}
