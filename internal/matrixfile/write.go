package matrixfile

import (
	"archive/zip"
	"cmp"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"time"

	"gvcsr/internal/fileio"
)

// batchBytes is the size of a write: large enough that calls cost little, and small enough to stay in the cache.
const batchBytes = 1 << 18

// An Output says where and how a matrix is stored. It is always float64, in the format that FormatOf gives.
type Output struct {
	Path string

	// These are for .mat and .npz only.
	Variable string
	Compress bool
	Sparse   bool // for WriteSparse, which otherwise fills in the zeros
}

// Write is Output.Write for an .npy file.
func Write(path string, rows, cols int, data []float64) error {
	return Output{Path: path}.Write(rows, cols, data)
}

// Write stores a matrix that is given column by column.
func (o Output) Write(rows, cols int, data []float64) error {
	if rows < 0 || cols < 0 || len(data) != rows*cols {
		return fmt.Errorf("writing %s: %d values do not make a %d×%d matrix", o.Path, len(data), rows, cols)
	}
	return o.writeDense(rows, cols, floats(data))
}

// WriteSparse stores s, without ever holding its dense form.
func (o Output) WriteSparse(s *Sparse) error {
	cols := len(s.Start) - 1
	format, _ := FormatOf(o.Path)
	switch {
	case !o.Sparse || format == NPY:
		return o.WriteBlocks(s.Rows, cols, cols, func(_, _ int) (*Sparse, error) { return s, nil })
	case len(s.Index) > math.MaxInt32:
		return fmt.Errorf("writing %s: %d nonzeros are too many for 32-bit indices", o.Path, len(s.Index))
	case format == MAT:
		// MATLAB refuses a sparse matrix with room for no entry.
		return o.writeMAT(mxSPARSE, max(1, len(s.Index)), s.Rows, cols,
			int32s(s.Index), int32s(s.Start), floats(s.Value))
	}
	return o.writeNPZ(
		vector("indices", int32s(s.Index)), vector("indptr", int32s(s.Start)),
		member{"format", npyHeader("|S3", ""), text("csc")},
		vector("shape", int32s([]int{s.Rows, cols})), vector("data", floats(s.Value)),
	)
}

// WriteBlocks stores a dense matrix whose columns are computed meanwhile: block returns
// columns lo to hi−1, at most width of them.
func (o Output) WriteBlocks(rows, cols, width int, block func(lo, hi int) (*Sparse, error)) error {
	var failure error // of block, and so not one of writing
	err := o.writeDense(rows, cols, array{miDOUBLE, int64(rows) * int64(cols), func(w io.Writer) error {
		batch := make([]byte, max(batchBytes, 8*rows))
		for lo := 0; lo < cols; lo += width {
			var s *Sparse
			s, failure = block(lo, min(lo+width, cols))
			if failure != nil {
				return failure
			}
			if err := s.fillIn(w, batch); err != nil {
				return err
			}
		}
		return nil
	}})
	return cmp.Or(failure, err)
}

func (o Output) writeDense(rows, cols int, data array) error {
	m := member{o.Variable, npyHeader("<f8", fmt.Sprintf("%d, %d", rows, cols)), data}
	switch format, _ := FormatOf(o.Path); format {
	case MAT:
		return o.writeMAT(mxDOUBLE, 0, rows, cols, data)
	case NPZ:
		return o.writeNPZ(m)
	default:
		return fileio.Stream(o.Path, m.write)
	}
}

// An array is a run of little-endian numbers that can write itself.
type array struct {
	kind  uint32 // as in a MAT-file
	count int64
	write func(io.Writer) error
}

func (a array) bytes() int64 { return a.count * int64(numpyTypes[matTypes[a.kind]].size) }

func arrayOf[T any](kind uint32, values []T, put func([]byte, T) []byte) array {
	return array{kind, int64(len(values)), func(w io.Writer) error {
		batch := make([]byte, 0, min(batchBytes, 8*len(values)))
		for i, v := range values {
			batch = put(batch, v)
			if len(batch) < batchBytes && i < len(values)-1 {
				continue
			}
			if _, err := w.Write(batch); err != nil {
				return err
			}
			batch = batch[:0]
		}
		return nil
	}}
}

func floats(values []float64) array {
	return arrayOf(miDOUBLE, values, func(b []byte, v float64) []byte {
		return binary.LittleEndian.AppendUint64(b, math.Float64bits(v))
	})
}

func int32s[T int | int32](values []T) array {
	return arrayOf(miINT32, values, func(b []byte, v T) []byte {
		return binary.LittleEndian.AppendUint32(b, uint32(v))
	})
}

func text(s string) array {
	return arrayOf(miINT8, []byte(s), func(b []byte, v byte) []byte { return append(b, v) })
}

// fillIn writes s with its zeros. The batch holds at least a column, and is all zero
// before and after, so that only the nonzeros need be set and cleared.
func (s *Sparse) fillIn(w io.Writer, batch []byte) error {
	cols, width := len(s.Start)-1, len(batch)/8/max(1, s.Rows)
	put := func(first, end int, mask uint64) {
		for col := first; col < end; col++ {
			column := batch[8*s.Rows*(col-first):]
			for i := s.Start[col]; i < s.Start[col+1]; i++ {
				binary.LittleEndian.PutUint64(column[8*int(s.Index[i]):], math.Float64bits(s.Value[i])&mask)
			}
		}
	}
	for first := 0; first < cols; first += width {
		end := min(first+width, cols)
		put(first, end, math.MaxUint64)
		if _, err := w.Write(batch[:8*s.Rows*(end-first)]); err != nil {
			return err
		}
		put(first, end, 0)
	}
	return nil
}

// A member is an .npy file, with the name that it has in an archive.
type member struct {
	name   string
	header []byte
	data   array
}

func vector(name string, a array) member {
	return member{name, npyHeader("<"+matTypes[a.kind], fmt.Sprintf("%d,", a.count)), a}
}

func (m member) write(w io.Writer) error {
	if _, err := w.Write(m.header); err != nil {
		return err
	}
	return m.data.write(w)
}

func (o Output) writeNPZ(members ...member) error {
	method := zip.Store
	if o.Compress {
		method = zip.Deflate
	}
	return fileio.Stream(o.Path, func(w io.Writer) error {
		z := zip.NewWriter(w)
		z.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
			return flate.NewWriter(w, flate.BestSpeed)
		})
		for _, m := range members {
			// A fixed date, 1 January 1980, lets equal matrices give equal files.
			date := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)
			w, err := z.CreateHeader(&zip.FileHeader{Name: m.name + ".npy", Method: method, Modified: date})
			if err != nil {
				return err
			}
			if err := m.write(w); err != nil {
				return err
			}
		}
		return z.Close()
	})
}
