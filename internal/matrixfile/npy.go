package matrixfile

import (
	"fmt"
	"io"
)

// readNPY reads an array of size bytes, header and all, that takes stored bytes in its file.
func readNPY(r io.Reader, size, stored int64) (*Matrix, error) {
	h, err := checkedHeader(r, size)
	if err != nil {
		return nil, err
	}
	m, err := newMatrix(h.rows, h.cols, stored)
	if err != nil {
		return nil, err
	}
	if h.fortran || min(m.Rows, m.Cols) <= 1 {
		return m, h.number.reader(r).read(m.Data)
	}
	return m, m.readRows(h.number.reader(r))
}

// readRows transposes bands of eight rows or more, so that each line of the cache is written once.
func (m *Matrix) readRows(numbers *numberReader) error {
	height := min(m.Rows, max(8, chunkEntries/m.Cols))
	if err := CheckRoom("transposing the matrix", 8*int64(height)*int64(m.Cols)); err != nil {
		return err
	}
	band := make([]float64, height*m.Cols)
	for top := 0; top < m.Rows; top += height {
		rows := min(height, m.Rows-top)
		if err := numbers.read(band[:rows*m.Cols]); err != nil {
			return err
		}
		for col := range m.Cols {
			piece := m.Data[col*m.Rows+top:][:rows]
			for row := range piece {
				piece[row] = band[row*m.Cols+col]
			}
		}
	}
	return nil
}

// checkedHeader compares the header with the array's size, before anything is allocated.
func checkedHeader(r io.Reader, size int64) (*header, error) {
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	switch have, want := size-h.length, h.dataBytes(); {
	case have < want:
		return nil, fmt.Errorf("the file is truncated: a %d×%d matrix takes %d bytes, and %d are there",
			h.rows, h.cols, want, have)
	case have > want:
		return nil, fmt.Errorf("more data follows the %d×%d matrix; save one matrix to a file", h.rows, h.cols)
	}
	return h, nil
}

// ReadCodes reads an .npy file that must be m×k, and never holds more of it than its nonzeros.
func ReadCodes(path string, m, k int) (*Sparse, error) {
	var index [][]int32
	var value [][]float64
	err := open(path, func(file *io.SectionReader) error {
		h, err := checkedHeader(file, file.Size())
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
		return h.scanNonzeros(file, func(row, col int, v float64) {
			index[col], value[col] = append(index[col], int32(row)), append(value[col], v)
		})
	})
	if err != nil {
		return nil, err
	}
	codes := &Sparse{Rows: m, Start: make([]int, 1, k+1)}
	for col := range k {
		codes.Index, codes.Value = append(codes.Index, index[col]...), append(codes.Value, value[col]...)
		codes.Start = append(codes.Start, len(codes.Index))
	}
	return codes, nil
}

// scanNonzeros visits them in the file's order.
func (h *header) scanNonzeros(r io.Reader, visit func(row, col int, v float64)) error {
	numbers, buffer := h.number.reader(r), make([]float64, chunkEntries)
	for first, total := 0, h.rows*h.cols; first < total; first += chunkEntries {
		chunk := buffer[:min(total-first, chunkEntries)]
		if err := numbers.read(chunk); err != nil {
			return err
		}
		for i, v := range chunk {
			if v == 0 {
				continue
			}
			row, col := (first+i)/h.cols, (first+i)%h.cols
			if h.fortran {
				row, col = (first+i)%h.rows, (first+i)/h.rows
			}
			if !finite(v) {
				return notFinite(row, col, v)
			}
			visit(row, col, v)
		}
	}
	return nil
}
