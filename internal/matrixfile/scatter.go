package matrixfile

import (
	"errors"
	"fmt"
	"math"
)

// The sparse forms are read into a dense Matrix. Their indices come as float64, like all numbers here.

var errSparse = errors.New("the sparse matrix is damaged: its indices and values do not agree")

// isIndex reports whether x is a whole number from 0 to n−1.
func isIndex(x float64, n int) bool { return x >= 0 && x < float64(n) && x == math.Trunc(x) }

// add sums entries that repeat, as SciPy does.
func (m *Matrix) add(row, col, v float64) error {
	if !isIndex(row, m.Rows) || !isIndex(col, m.Cols) {
		return fmt.Errorf("the sparse matrix is damaged: it is %d×%d, but has an entry at row %v, column %v",
			m.Rows, m.Cols, row, col)
	}
	m.Data[int(col)*m.Rows+int(row)] += v
	return nil
}

// addCompressed adds compressed columns, or compressed rows. index and value may have unused room at their ends.
func (m *Matrix) addCompressed(start, index, value []float64, byRows bool) error {
	lines := m.Cols
	if byRows {
		lines = m.Rows
	}
	if len(start) != lines+1 || start[0] != 0 {
		return errSparse
	}
	for line := range lines {
		if start[line+1] < start[line] || !isIndex(start[line+1], min(len(index), len(value))+1) {
			return errSparse
		}
		for i := int(start[line]); i < int(start[line+1]); i++ {
			row, col := index[i], float64(line)
			if byRows {
				row, col = col, row
			}
			if err := m.add(row, col, value[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *Matrix) addCoordinates(rows, cols, value []float64) error {
	if len(rows) != len(value) || len(cols) != len(value) {
		return errSparse
	}
	for i, v := range value {
		if err := m.add(rows[i], cols[i], v); err != nil {
			return err
		}
	}
	return nil
}

// addDiagonals adds row k of diagonals at offsets[k] above the main diagonal. What falls outside m is padding.
func (m *Matrix) addDiagonals(offsets []float64, diagonals *Matrix) error {
	if len(offsets) != diagonals.Rows {
		return errSparse
	}
	for i, v := range diagonals.Data {
		col := i / diagonals.Rows
		if row := float64(col) - offsets[i%diagonals.Rows]; col < m.Cols && isIndex(row, m.Rows) {
			m.Data[col*m.Rows+int(row)] += v
		}
	}
	return nil
}
