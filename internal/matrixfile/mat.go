package matrixfile

import (
	"bufio"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// MAT-files of versions 5 to 7 share one layout, "Level 5" in MathWorks's MAT-File Format,
// whose names are used here. After the header come data elements: each is a tag, which gives
// a type and a size, and then the data, padded to 8 bytes. A variable is an miMATRIX element
// made of further elements. Version 7 may wrap it in an miCOMPRESSED one, which has no padding.
const (
	matHeaderBytes = 128
	tagBytes       = 8

	miINT8       = 1
	miUINT8      = 2
	miINT32      = 5
	miUINT32     = 6
	miDOUBLE     = 9
	miMATRIX     = 14
	miCOMPRESSED = 15
	miUTF8       = 16

	// The array flags hold the class in their low byte. The numeric classes run from double to uint64.
	mxSPARSE    = 5
	mxDOUBLE    = 6
	mxUINT64    = 15
	mxOPAQUE    = 17
	logicalFlag = 1 << 9
	complexFlag = 1 << 11
)

// matTypes gives the types of data elements.
// MATLAB stores numbers in the narrowest that holds them, whatever their class.
var matTypes = map[uint32]string{
	miINT8: "i1", miUINT8: "u1", 3: "i2", 4: "u2", miINT32: "i4", miUINT32: "u4",
	7: "f4", miDOUBLE: "f8", 12: "i8", 13: "u8", miUTF8: "u1",
}

var (
	errMAT     = errors.New("the MAT-file is damaged")
	errText    = errors.New("it is text; want a matrix of numbers")
	errComplex = errors.New("it is complex; want real numbers")
)

// A matVariable is an entry in the list of a MAT-file of any version.
type matVariable struct {
	name      string
	notMatrix error // why it cannot be read, if it cannot
	read      func() (*Matrix, error)
}

func readMAT(file *io.SectionReader, head []byte, name string) (*Matrix, error) {
	variables, err := listMAT(file, head)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, v := range variables {
		names = append(names, v.name)
	}
	i, err := choose(names, name)
	if err != nil {
		return nil, err
	}
	var m *Matrix
	err = variables[i].notMatrix
	if err == nil {
		m, err = variables[i].read()
	}
	if err != nil {
		return nil, fmt.Errorf("variable %s: %w", printable(names[i]), err)
	}
	return m, nil
}

func listMAT(file *io.SectionReader, head []byte) ([]matVariable, error) {
	if isVersion4(head) {
		return listMAT4(file)
	}
	var order binary.ByteOrder = binary.LittleEndian
	if string(head[matHeaderBytes-2:]) == "MI" {
		order = binary.BigEndian
	}
	return listVariables(file, matHeaderBytes, func(offset int64) (matVariable, int64, error) {
		v, err := openVariable(file, order, offset)
		if err != nil {
			return matVariable{}, 0, err
		}
		// It opens the variable anew, since thousands of open decompressors would take much memory.
		read := func() (*Matrix, error) {
			v, err := openVariable(file, order, offset)
			if err != nil {
				return nil, err
			}
			return v.read()
		}
		return matVariable{name: v.name, notMatrix: v.checkMatrix(), read: read}, offset + tagBytes + v.stored, nil
	})
}

// listVariables walks from offset to the file's end. describe returns a variable and the offset of the next.
func listVariables(
	file *io.SectionReader, offset int64, describe func(offset int64) (matVariable, int64, error),
) ([]matVariable, error) {
	var variables []matVariable
	places := map[string]int{}
	for count := 0; offset < file.Size(); count++ {
		if count == maxVariables {
			return nil, fmt.Errorf("the file exceeds the limit of %d variables", maxVariables)
		}
		v, next, err := describe(offset)
		if err != nil {
			return nil, fmt.Errorf("at byte %d: %w", offset, err)
		}
		if i, seen := places[v.name]; seen { // as after Octave's save -append; load takes the last
			variables[i] = v
		} else if v.name != "" { // MATLAB keeps the contents of its objects in a last variable with no name
			places[v.name] = len(variables)
			variables = append(variables, v)
		}
		offset = next
	}
	return variables, nil
}

// A variable is an miMATRIX element that has been read as far as its name.
type variable struct {
	elementReader
	inflated io.Reader // nil unless it is compressed
	flags    uint32
	dims     []float64
	name     string
}

func (v *variable) class() uint32 { return v.flags & 0xFF }

func openVariable(file *io.SectionReader, order binary.ByteOrder, offset int64) (*variable, error) {
	var r io.Reader = bufio.NewReader(io.NewSectionReader(file, offset, file.Size()-offset))
	kind, size, err := readTag(r, order)
	if err != nil {
		return nil, err
	}
	if left := file.Size() - offset - tagBytes; size > left && (kind == miMATRIX || kind == miCOMPRESSED) {
		return nil, fmt.Errorf("the file is truncated: a variable takes %d bytes, and %d are there", size, left)
	}
	v := &variable{elementReader: elementReader{order: order, stored: size}}
	if kind == miCOMPRESSED {
		r, err = zlib.NewReader(io.LimitReader(r, size))
		if err != nil {
			return nil, fmt.Errorf("%w: %w", errMAT, err)
		}
		kind, size, err = readTag(r, order)
		if err != nil {
			return nil, err
		} else if size > maxInflation*v.stored {
			return nil, fmt.Errorf("%w: it claims %d bytes, compressed into %d", errMAT, size, v.stored)
		}
		v.inflated = r
	}
	if kind != miMATRIX {
		return nil, fmt.Errorf("%w: an element of type %d stands where a variable should", errMAT, kind)
	}
	v.r = &io.LimitedReader{R: r, N: size}
	return v, v.readDescription()
}

func (v *variable) readDescription() error {
	flags, err := v.numbers(2)
	if err != nil {
		return err
	} else if len(flags) != 2 || !(flags[0] >= 0 && flags[0] < 1<<32) {
		return errMAT
	}
	v.flags = uint32(flags[0])
	if v.class() != mxOPAQUE { // an object has no dimensions
		v.dims, err = v.numbers(maxName)
		if err != nil {
			return err
		}
	}
	letters, err := v.numbers(maxName)
	name := make([]byte, len(letters))
	for i, letter := range letters {
		name[i] = byte(int(letter))
	}
	v.name = string(name)
	return err
}

// checkMatrix says why the variable is not a real matrix, if it is not.
func (v *variable) checkMatrix() error {
	switch class := v.class(); {
	case class == 1:
		return errors.New("it is a cell array; save the matrix as a variable of its own")
	case class == 2:
		return errors.New("it is a struct; save its fields as variables, with the flag -struct")
	case class == 4:
		return errText
	case class < mxSPARSE || class > mxUINT64:
		return errors.New("it is an object, such as a table or a gpuArray; save a plain matrix of numbers")
	case v.flags&complexFlag != 0:
		return errComplex
	case len(v.dims) != 2:
		return fmt.Errorf("it has %d dimensions; reshape it to a matrix", len(v.dims))
	case !isIndex(v.dims[0], MaxEntries+1) || !isIndex(v.dims[1], MaxEntries+1):
		return fmt.Errorf("its size %.0f×%.0f is damaged, or exceeds the limit of %d entries",
			v.dims[0], v.dims[1], MaxEntries)
	}
	return checkShape(int(v.dims[0]), int(v.dims[1]))
}

func (v *variable) read() (*Matrix, error) {
	read := v.readDense
	if v.class() == mxSPARSE {
		read = v.readSparse
	}
	m, err := read(int(v.dims[0]), int(v.dims[1]))
	if err != nil || v.inflated == nil {
		return m, err
	}
	// Only padding is left before the checksum.
	if _, err := io.CopyN(io.Discard, v.inflated, tagBytes+1); !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%w: its compressed data fails the checksum", errMAT)
	}
	return m, nil
}

func (v *variable) readDense(rows, cols int) (*Matrix, error) {
	e, err := v.next()
	if err != nil {
		return nil, err
	}
	if want := int64(rows) * int64(cols); e.count() != want {
		return nil, fmt.Errorf("%w: a %d×%d matrix has %d numbers, and %d are there",
			errMAT, rows, cols, want, e.count())
	}
	m, err := newMatrix(rows, cols, v.stored)
	if err != nil {
		return nil, err
	}
	return m, e.read(m.Data)
}

func (v *variable) readSparse(rows, cols int) (*Matrix, error) {
	m, err := newMatrix(rows, cols, v.stored)
	if err != nil {
		return nil, err
	}
	index, err := v.numbers(MaxEntries)
	if err != nil {
		return nil, err
	}
	start, err := v.numbers(int64(cols) + 1)
	if err != nil {
		return nil, err
	}
	e, err := v.next()
	if err != nil {
		return nil, err
	}
	if v.flags&logicalFlag != 0 && len(start) > 0 && float64(e.count()) < start[len(start)-1] {
		e.numberType = numpyTypes["u1"] // MATLAB tags these bytes as doubles
	}
	value, err := v.contents(e, MaxEntries)
	if err != nil {
		return nil, err
	}
	return m, m.addCompressed(start, index, value, false)
}
