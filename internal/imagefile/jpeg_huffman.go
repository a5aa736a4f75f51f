package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	stdjpeg "image/jpeg"
	"io"
	"sync"
)

// A huffman table lists its symbols in the order of their codes (Annex C).
type huffman struct {
	counts  []byte // of the codes of 1 to 16 bits
	symbols []byte
}

// huffmanTables is indexed by class (DC, AC) and slot.
type huffmanTables [2][4]*huffman

// read follows B.2.4.2.
func (t *huffmanTables) read(body []byte) error {
	for len(body) > 0 {
		length := 17
		for _, count := range body[1:min(17, len(body))] {
			length += int(count)
		}
		class, slot := body[0]>>4, body[0]&15
		if class > 1 || slot > 3 || len(body) < length {
			return errors.New("a Huffman table is not valid")
		}
		t[class][slot], body = &huffman{body[1:17], body[17:length]}, body[length:]
	}
	return nil
}

// standardTables returns those of Annex K.3, which Motion JPEG leaves out of its files.
// image/jpeg writes them into every colour file, so they need no copy here.
var standardTables = sync.OnceValue(func() (tables huffmanTables) {
	var file bytes.Buffer
	_ = stdjpeg.Encode(&file, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil) // a buffer cannot fail
	_, segment, _ := bytes.Cut(file.Bytes(), []byte{0xFF, dht})
	_ = tables.read(segment[2:binary.BigEndian.Uint16(segment)])
	return tables
})

// A bitReader reads entropy-coded data. After its first error it returns zeros.
type bitReader struct {
	rest    []byte
	current byte
	left    int // unread bits, at the low end of current
	err     error
}

func (r *bitReader) fail(cause string) {
	if r.err == nil {
		r.err = errors.New(cause)
	}
}

func (r *bitReader) bit() int {
	if r.left == 0 && !r.fill() {
		return 0
	}
	r.left--
	return int(r.current >> r.left & 1)
}

func (r *bitReader) fill() bool {
	switch {
	case r.err != nil:
	case len(r.rest) > 0 && r.rest[0] != 0xFF:
		r.current, r.left, r.rest = r.rest[0], 8, r.rest[1:]
	case len(r.rest) < 2:
		r.err = io.ErrUnexpectedEOF
	case r.rest[1] == 0: // stuffed (F.1.2.3)
		r.current, r.left, r.rest = 0xFF, 8, r.rest[2:]
	default:
		r.fail("a scan ends before its last block")
	}
	return r.err == nil
}

func (r *bitReader) bits(n int) (value int) {
	for range n {
		value = value<<1 | r.bit()
	}
	return value
}

// signed is RECEIVE and EXTEND of F.2.2.1.
func (r *bitReader) signed(size int) int16 {
	value := r.bits(size)
	if size > 0 && value < 1<<(size-1) {
		value -= 1<<size - 1
	}
	return int16(value)
}

// symbol is DECODE of F.2.2.3.
func (r *bitReader) symbol(h *huffman) int {
	if h == nil {
		r.fail("a scan uses a Huffman table that is missing")
		return 0
	}
	// rank is the code less the first code of its length, and start that code's index.
	rank, start := 0, 0
	for _, count := range h.counts {
		rank = rank<<1 | r.bit()
		if rank < int(count) {
			return int(h.symbols[start+rank])
		}
		rank, start = rank-int(count), start+int(count)
	}
	r.fail("a code is in no Huffman table")
	return 0
}
