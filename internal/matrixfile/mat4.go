package matrixfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
)

// A MAT-file of version 4, "Level 4" in MathWorks's MAT-File Format, is a run of variables.
// Each is five integers, its name, and its numbers by columns.
const mat4HeaderBytes = 20

// A header4 holds those integers.
type header4 struct {
	// Type has four decimal digits: the byte order, a zero, the type of the numbers, and the class.
	Type, Rows, Cols, Imaginary, NameBytes uint32
}

const (
	textClass4   = 1
	sparseClass4 = 2
)

var mat4Types = [...]string{"f8", "f4", "i4", "i2", "u2", "u1"}

// parseHeader4 reports whether head starts with a header. The format has no other signature.
func parseHeader4(head []byte) (h header4, ok bool) {
	for digit, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if _, err := binary.Decode(head, order, &h); err != nil {
			return h, false
		}
		inOrder := h.Type/100 == uint32(10*digit)
		knownType := h.Type/10%10 < uint32(len(mat4Types)) && h.class() <= sparseClass4
		if inOrder && knownType && h.Imaginary <= 1 && h.NameBytes >= 1 && h.NameBytes <= maxName {
			return h, true
		}
	}
	return h, false
}

func (h header4) class() uint32 { return h.Type % 10 }

func (h header4) number() numberType {
	number := numpyTypes[mat4Types[h.Type/10%10]]
	number.bigEndian = h.Type >= 1000
	return number
}

// A variable4 has been read as far as its name.
type variable4 struct {
	header4
	name string
	data *io.SectionReader
	end  int64 // the offset of the next
}

func openVariable4(file *io.SectionReader, offset int64) (*variable4, error) {
	r := io.NewSectionReader(file, offset, file.Size()-offset)
	head := make([]byte, mat4HeaderBytes)
	if _, err := io.ReadFull(r, head); err != nil {
		return nil, readFailure(err)
	}
	h, ok := parseHeader4(head)
	if !ok {
		return nil, errMAT
	}
	name := make([]byte, h.NameBytes)
	if _, err := io.ReadFull(r, name); err != nil {
		return nil, readFailure(err)
	}
	start := offset + mat4HeaderBytes + int64(h.NameBytes)
	entries := uint64(h.Rows) * uint64(h.Cols)
	entryBytes := uint64(h.number().size) * uint64(1+h.Imaginary)
	if left := uint64(file.Size() - start); entries > left/entryBytes {
		return nil, fmt.Errorf("the file is truncated: %d bytes are too few for a %d×%d matrix", left, h.Rows, h.Cols)
	}
	size := int64(entries * entryBytes)
	return &variable4{
		header4: h,
		name:    strings.TrimRight(string(name), "\x00"),
		data:    io.NewSectionReader(file, start, size),
		end:     start + size,
	}, nil
}

func listMAT4(file *io.SectionReader) ([]matVariable, error) {
	return listVariables(file, 0, func(offset int64) (matVariable, int64, error) {
		v, err := openVariable4(file, offset)
		if err != nil {
			return matVariable{}, 0, err
		}
		return matVariable{name: v.name, notMatrix: v.checkMatrix(), read: v.read}, v.end, nil
	})
}

func (v *variable4) checkMatrix() error {
	switch {
	case v.class() == textClass4:
		return errText
	case v.Imaginary == 1, v.class() == sparseClass4 && v.Cols == 4:
		return errComplex
	case max(v.Rows, v.Cols) > MaxEntries:
		return errMAT
	}
	return nil
}

func (v *variable4) read() (*Matrix, error) {
	m, err := newMatrix(int(v.Rows), int(v.Cols), v.data.Size())
	if err != nil {
		return nil, err
	}
	if err := v.number().reader(v.data).read(m.Data); err != nil {
		return nil, err
	}
	if v.class() == sparseClass4 {
		return fromTriples(m, v.data.Size())
	}
	return m, nil
}

// fromTriples expands a table of row, column and value, counted from 1, whose last line gives the size.
func fromTriples(table *Matrix, stored int64) (*Matrix, error) {
	lines := table.Rows
	if table.Cols != 3 || lines == 0 {
		return nil, errSparse
	}
	rows, cols, values := table.Data[:lines], table.Data[lines:2*lines], table.Data[2*lines:]
	last := lines - 1
	if !isIndex(rows[last], MaxEntries+1) || !isIndex(cols[last], MaxEntries+1) {
		return nil, errors.New("the sparse matrix is damaged: it does not end in its size")
	}
	m, err := newMatrix(int(rows[last]), int(cols[last]), stored)
	if err != nil {
		return nil, err
	}
	for i := range last {
		if err := m.add(rows[i]-1, cols[i]-1, values[i]); err != nil {
			return nil, err
		}
	}
	return m, nil
}
