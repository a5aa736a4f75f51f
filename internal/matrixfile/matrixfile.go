// Package matrixfile exchanges matrices with NumPy, SciPy, MATLAB and Octave, as .npy,
// .npz and .mat files. Start at Read and Write. Errors name the file, and count rows
// and columns from 0.
//
// The formats are parsed here, not by a library, so that every size that a file
// states is checked before memory is taken for it.
package matrixfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
)

// A Format is a kind of file, named by its extension.
type Format string

// The formats.
const (
	NPY Format = ".npy"
	NPZ Format = ".npz"
	MAT Format = ".mat"
)

// FormatOf returns the format that path's extension names. Any other extension gives NPY and false.
func FormatOf(path string) (Format, bool) {
	switch f := Format(strings.ToLower(filepath.Ext(path))); f {
	case NPY, NPZ, MAT:
		return f, true
	}
	return NPY, false
}

// Split parts a source such as "data.mat:X" into a path and a variable. The variable
// is empty if there is none, or if the whole source names a file.
func Split(source string) (path, variable string) {
	if _, err := os.Lstat(source); err == nil {
		return source, ""
	}
	for i := len(source) - 2; i > 0; i-- {
		if source[i] != ':' {
			continue
		}
		if _, known := FormatOf(source[:i]); known {
			return source[:i], source[i+1:]
		}
	}
	return source, ""
}

// Matrix is a dense matrix of finite numbers.
type Matrix struct {
	Rows, Cols int
	Data       []float64 // column j is Data[j*Rows : (j+1)*Rows]
}

func (m *Matrix) checkFinite() error {
	for i, v := range m.Data {
		if !finite(v) {
			return notFinite(i%m.Rows, i/m.Rows, v)
		}
	}
	return nil
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func notFinite(row, col int, v float64) error {
	return fmt.Errorf("row %d, column %d is %v (counting from 0); want a finite number", row, col, v)
}

// Sparse is a matrix in compressed columns.
type Sparse struct {
	Rows  int
	Start []int   // column j is entries Start[j] to Start[j+1]−1
	Index []int32 // rows, ascending within a column
	Value []float64
}

// Read reads a real matrix from a source of the form PATH or PATH:VARIABLE. The content
// decides the format, whatever the extension. A NumPy vector becomes one column.
func Read(source string) (m *Matrix, err error) {
	path, variable := Split(source)
	err = open(path, func(file *io.SectionReader) error {
		m, err = decode(file, variable)
		return err
	})
	if choice, ok := errors.AsType[*choiceError](err); ok {
		return nil, fmt.Errorf("%w; pick one, as in %s:%s", err, path, choice.example)
	}
	return m, err
}

func decode(file *io.SectionReader, variable string) (*Matrix, error) {
	format, head, err := identifyFile(file)
	var m *Matrix
	switch {
	case err != nil:
	case format == MAT:
		m, err = readMAT(file, head, variable)
	case format == NPZ:
		m, err = readNPZ(file, variable)
	case variable != "":
		err = fmt.Errorf("an .npy file holds one matrix, with no name; leave out :%s", variable)
	default:
		m, err = readNPY(file, file.Size(), file.Size())
	}
	if err != nil {
		return nil, err
	}
	return m, m.checkFinite()
}

// open passes the file to use, and puts its path before any error.
func open(path string, use func(*io.SectionReader) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	file := io.NewSectionReader(f, 0, info.Size())
	if info.IsDir() {
		return fmt.Errorf("%s is a folder; want a file that holds a matrix", path)
	} else if !info.Mode().IsRegular() {
		file, err = readPipe(f)
	}
	if err == nil {
		err = use(file)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// readPipe reads a pipe whole, since the readers need its size. One that starts wrongly is left at once.
func readPipe(pipe io.Reader) (*io.SectionReader, error) {
	r := bufio.NewReader(pipe)
	head, _ := r.Peek(matHeaderBytes) // identify tells of a short file
	format, err := identify(head)
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	limit := int64(maxPipedArchive)
	if format == NPY {
		h, err := readHeader(io.TeeReader(r, &data))
		if err != nil {
			return nil, err
		}
		limit = h.dataBytes()
	}
	const pieceBytes = 1 << 24
	for taken := int64(0); taken <= limit; taken += pieceBytes {
		if err := CheckRoom("what the pipe carries", 2*taken); err != nil { // the buffer grows by doubling
			return nil, err
		}
		_, err := io.CopyN(&data, r, pieceBytes)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
	}
	if int64(data.Len()) > limit && format != NPY {
		return nil, fmt.Errorf("a pipe may carry up to %d bytes of %s; save the matrix to a file, and name that",
			limit, format)
	}
	return io.NewSectionReader(bytes.NewReader(data.Bytes()), 0, int64(data.Len())), nil
}
