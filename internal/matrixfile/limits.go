package matrixfile

import "fmt"

const (
	// MaxEntries bounds a matrix that is read: 8 GiB as float64.
	MaxEntries = 1 << 30

	// A compressed or sparse matrix may have freeEntries, and beyond that entriesPerByte
	// for each byte that it takes in the file. Patches of photos have one or two.
	freeEntries    = 1 << 24
	entriesPerByte = 32

	// maxInflation is the most that deflate can expand: 258 bytes from 2 bits.
	maxInflation = 1032

	maxPipedArchive = 1 << 31
	maxVariables    = 1 << 14
	maxName         = 1 << 12
)

func checkShape(rows, cols int) error {
	if max(rows, cols) > MaxEntries || int64(rows)*int64(cols) > MaxEntries {
		return fmt.Errorf("a %d×%d matrix exceeds the limit of %d entries", rows, cols, MaxEntries)
	}
	return nil
}

// newMatrix takes the memory for a matrix that fills so many bytes of its file, if the limits allow it.
func newMatrix(rows, cols int, stored int64) (*Matrix, error) {
	if err := checkShape(rows, cols); err != nil {
		return nil, err
	}
	if limit := max(freeEntries, entriesPerByte*stored); int64(rows)*int64(cols) > limit {
		return nil, fmt.Errorf("%d bytes would expand to a %d×%d matrix, which exceeds the limit of %d entries for "+
			"so few bytes; if the matrix really is that large, "+
			"save it dense and uncompressed (numpy.save, or save -v6)", stored, rows, cols, limit)
	}
	if err := CheckRoom(fmt.Sprintf("a %d×%d matrix", rows, cols), 8*int64(rows)*int64(cols)); err != nil {
		return nil, err
	}
	return &Matrix{Rows: rows, Cols: cols, Data: make([]float64, rows*cols)}, nil
}

// CheckRoom refuses a job, named by what, if the process may not take so many more bytes.
func CheckRoom(what string, bytes int64) error {
	const margin = 1 << 27 // Go's heap grows in steps of 64 MiB
	if bytes < margin/8 || hasRoom(bytes+margin) {
		return nil
	}
	return fmt.Errorf("%s needs %d MiB of memory, which is over this process's limit; "+
		"raise that (ulimit -v), or work on fewer columns at a time", what, bytes>>20)
}
