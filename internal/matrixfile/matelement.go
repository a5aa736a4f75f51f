package matrixfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
)

func readTag(r io.Reader, order binary.ByteOrder) (kind uint32, size int64, err error) {
	var tag [tagBytes]byte
	if _, err := io.ReadFull(r, tag[:]); err != nil {
		return 0, 0, readFailure(err)
	}
	return order.Uint32(tag[:]), int64(order.Uint32(tag[4:])), nil
}

// An elementReader reads the data elements within one variable of a MAT-file.
type elementReader struct {
	r       *io.LimitedReader // what is left of the variable
	order   binary.ByteOrder
	stored  int64 // the bytes that the variable takes in the file
	padding int64 // due before the next tag
}

// An element is a run of numbers. They must all be read before the next element is.
type element struct {
	*numberReader
	bytes int64
}

func (e element) count() int64 { return e.bytes / int64(e.size) }

func (v *elementReader) next() (element, error) {
	var buffer [2 * tagBytes]byte
	if _, err := io.ReadFull(v.r, buffer[:v.padding+tagBytes]); err != nil {
		return element{}, readFailure(err)
	}
	tag := buffer[v.padding:][:tagBytes]
	kind, size := v.order.Uint32(tag), int64(v.order.Uint32(tag[4:]))
	data, room := io.Reader(v.r), v.r.N
	v.padding = -size & 7
	if kind>>16 != 0 { // a small element: its type, size and data all fit in the tag
		kind, size, v.padding = kind&0xFFFF, int64(kind>>16), 0
		data, room = bytes.NewReader(tag[4:]), 4
	}
	number, known := numpyTypes[matTypes[kind]]
	if !known {
		return element{}, fmt.Errorf("%w: an element of type %d stands where numbers should", errMAT, kind)
	} else if size > room {
		return element{}, fmt.Errorf("%w: an element claims %d bytes, and %d are there", errMAT, size, room)
	}
	number.bigEndian = v.order == binary.BigEndian
	return element{number.reader(data), size}, nil
}

// numbers reads the next element, which may hold at most so many.
func (v *elementReader) numbers(most int64) ([]float64, error) {
	e, err := v.next()
	if err != nil {
		return nil, err
	}
	return v.contents(e, most)
}

func (v *elementReader) contents(e element, most int64) ([]float64, error) {
	if e.count() > most || e.bytes%int64(e.size) != 0 {
		return nil, fmt.Errorf("%w: an element has the wrong size, %d bytes", errMAT, e.bytes)
	}
	m, err := newMatrix(int(e.count()), 1, v.stored)
	if err != nil {
		return nil, err
	}
	return m.Data, e.read(m.Data)
}
