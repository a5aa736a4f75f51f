package npy

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"gvcsr/internal/fileio/atomicfile"
	"gvcsr/sparse"
)

// Write stores a rows×cols float64 matrix that is given column by column.
func Write(path string, rows, cols int, data []float64) error {
	if rows < 0 || cols < 0 || len(data) != rows*cols {
		return fmt.Errorf("writing %s: %d values do not make a %d×%d matrix", path, len(data), rows, cols)
	}
	return writeColumns(path, rows, cols, func(col int, column []byte) {
		for row, v := range data[col*rows : (col+1)*rows] {
			put(column, row, v)
		}
	})
}

// WriteCodes stores codes as a dense M×K float64 matrix, a column at a time.
func WriteCodes(path string, codes *sparse.Codes) error {
	return writeColumns(path, codes.M, codes.K(), func(col int, column []byte) {
		clear(column)
		index, value := codes.At(col)
		for i, row := range index {
			put(column, int(row), value[i])
		}
	})
}

func put(column []byte, row int, v float64) {
	binary.LittleEndian.PutUint64(column[8*row:], math.Float64bits(v))
}

func writeColumns(path string, rows, cols int, fill func(col int, column []byte)) error {
	return atomicfile.Stream(path, func(w io.Writer) error {
		if err := writeHeader(w, rows, cols); err != nil {
			return err
		}
		batch := max(1, chunkEntries/max(1, rows))
		buffer := make([]byte, 8*rows*batch)
		for first := 0; first < cols; first += batch {
			n := min(batch, cols-first)
			for i := range n {
				fill(first+i, buffer[8*rows*i:8*rows*(i+1)])
			}
			if _, err := w.Write(buffer[:8*rows*n]); err != nil {
				return err
			}
		}
		return nil
	})
}
