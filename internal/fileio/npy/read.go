// Package npy exchanges matrices with NumPy. Errors name the file, and count
// rows and columns from 0, as NumPy does.
package npy

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"gvcsr/sparse"
)

const (
	// MaxEntries bounds a matrix that is read: 8 GiB as float64.
	MaxEntries = 1 << 30

	chunkEntries = 1 << 13
)

// Matrix is a dense matrix of finite numbers.
type Matrix struct {
	Rows, Cols int
	Data       []float64 // column j is Data[j*Rows : (j+1)*Rows]
}

// Signals returns the columns as signals, which share the receiver's storage.
func (m *Matrix) Signals() *sparse.Signals {
	return &sparse.Signals{N: m.Rows, K: m.Cols, Data: m.Data}
}

// Read reads a matrix of floats or integers, in either order and either
// endianness. A vector becomes one column.
func Read(path string) (*Matrix, error) {
	var m *Matrix
	err := open(path, func(r io.Reader, size int64) (err error) {
		m, err = decode(r, size)
		return err
	})
	return m, err
}

// ReadCodes reads a dense matrix that must be m×k, and keeps only its nonzeros.
func ReadCodes(path string, m, k int) (*sparse.Codes, error) {
	var index [][]int32
	var value [][]float64
	err := open(path, func(r io.Reader, size int64) error {
		h, err := checkedHeader(r, size)
		if err != nil {
			return err
		}
		if h.rows != m || h.cols != k {
			hint := ""
			if h.rows == k && h.cols == m {
				hint = ", so it looks transposed"
			}
			return fmt.Errorf("the matrix is %d×%d; want %d×%d (atoms × signals)%s", h.rows, h.cols, m, k, hint)
		}
		index, value = make([][]int32, k), make([][]float64, k)
		return h.scan(r, func(row, col int, v float64) {
			if v != 0 {
				index[col], value[col] = append(index[col], int32(row)), append(value[col], v)
			}
		})
	})
	if err != nil {
		return nil, err
	}
	codes := sparse.NewCodes(m)
	for col := range k {
		codes.Append(index[col], value[col])
	}
	return codes, nil
}

// open passes the file and its size to use. A pipe is read whole to learn its size.
func open(path string, use func(r io.Reader, size int64) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	if info.Mode().IsRegular() {
		err = use(f, info.Size())
	} else {
		err = usePipe(f, use)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func usePipe(r io.Reader, use func(r io.Reader, size int64) error) error {
	var data bytes.Buffer
	h, err := readHeader(io.TeeReader(r, &data))
	if err != nil {
		return err
	}
	if _, err := data.ReadFrom(io.LimitReader(r, h.dataBytes()+1)); err != nil {
		return err
	}
	return use(&data, int64(data.Len()))
}

func decode(r io.Reader, size int64) (*Matrix, error) {
	h, err := checkedHeader(r, size)
	if err != nil {
		return nil, err
	}
	m := &Matrix{Rows: h.rows, Cols: h.cols, Data: make([]float64, h.rows*h.cols)}
	if err := h.scan(r, func(row, col int, v float64) { m.Data[col*m.Rows+row] = v }); err != nil {
		return nil, err
	}
	return m, nil
}

// checkedHeader compares the header with the file's size, before anything is allocated.
func checkedHeader(r io.Reader, size int64) (*header, error) {
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	switch have, want := size-h.length, h.dataBytes(); {
	case have < want:
		return nil, fmt.Errorf("the file is truncated: a %d×%d matrix takes %d bytes, and %d are there", h.rows, h.cols, want, have)
	case have > want:
		return nil, fmt.Errorf("more data follows the %d×%d matrix; save one matrix to a file", h.rows, h.cols)
	}
	return h, nil
}

func (h *header) dataBytes() int64 { return int64(h.rows) * int64(h.cols) * int64(h.size) }

// scan visits the entries in the file's order.
func (h *header) scan(r io.Reader, visit func(row, col int, v float64)) error {
	var row, col int
	inner, outer, run := &col, &row, h.cols
	if h.fortran {
		inner, outer, run = &row, &col, h.rows
	}
	buffer := make([]byte, chunkEntries*h.size)
	for left := h.rows * h.cols; left > 0; left -= chunkEntries {
		chunk := buffer[:min(left, chunkEntries)*h.size]
		if _, err := io.ReadFull(r, chunk); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return errors.New("the file was truncated while it was read")
		} else if err != nil {
			return err
		}
		for ; len(chunk) > 0; chunk = chunk[h.size:] {
			v := h.value(chunk)
			if math.IsNaN(v) || math.IsInf(v, 0) {
				return fmt.Errorf("row %d, column %d is %v; want a finite number", row, col, v)
			}
			visit(row, col, v)
			if *inner++; *inner == run {
				*inner = 0
				*outer++
			}
		}
	}
	return nil
}
