package matrixfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"gvcsr/internal/fileio"
)

// maxVariableBytes is the most that MATLAB loads from a file of version 7 or older.
const maxVariableBytes = math.MaxInt32

// Fits reports whether the format can hold a rows×cols matrix, as far as its shape tells.
// It leaves 1 KiB for the name and the tags.
func (o Output) Fits(rows, cols int) bool {
	format, _ := FormatOf(o.Path)
	return format != MAT || o.Sparse || 8*int64(rows)*int64(cols) <= maxVariableBytes-1<<10
}

// writeMAT stores one variable. room is the number of nonzeros that a sparse one has space for.
func (o Output) writeMAT(class, room, rows, cols int, data ...array) error {
	flags := int32s([]int{class, room})
	flags.kind = miUINT32
	elements := append([]array{flags, int32s([]int{rows, cols}), text(o.Variable)}, data...)
	var size int64
	for _, e := range elements {
		size += tagBytes + (e.bytes()+7)&^7
	}
	if size > maxVariableBytes {
		return fmt.Errorf("writing %s: the matrix takes %d bytes, and a .mat file holds at most 2 GiB; "+
			"write .npy or .npz", o.Path, size)
	}
	writeVariable := func(w io.Writer) error {
		if err := writeTag(w, miMATRIX, size); err != nil {
			return err
		}
		for _, e := range elements {
			if err := writeElement(w, e); err != nil {
				return err
			}
		}
		return nil
	}
	return fileio.Stream(o.Path, func(w io.Writer) error {
		// 116 bytes of text, 8 that locate objects, the version, and the byte order.
		if _, err := fmt.Fprintf(w, "%-124s\x00\x01IM", "MATLAB 5.0 MAT-file, written by gvcsr"); err != nil {
			return err
		}
		if o.Compress {
			return writeCompressed(w, writeVariable)
		}
		return writeVariable(w)
	})
}

func writeTag(w io.Writer, kind uint32, size int64) error {
	return binary.Write(w, binary.LittleEndian, [2]uint32{kind, uint32(size)})
}

func writeElement(w io.Writer, e array) error {
	if err := writeTag(w, e.kind, e.bytes()); err != nil {
		return err
	}
	if err := e.write(w); err != nil {
		return err
	}
	_, err := w.Write(make([]byte, -e.bytes()&7))
	return err
}

// writeCompressed holds the compressed bytes, since their number goes before them.
func writeCompressed(w io.Writer, fill func(io.Writer) error) error {
	var packed bytes.Buffer
	z, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed) // the level is valid
	if err := fill(z); err != nil {
		return err
	}
	if err := z.Close(); err != nil {
		return err
	}
	if err := writeTag(w, miCOMPRESSED, int64(packed.Len())); err != nil {
		return err
	}
	_, err := packed.WriteTo(w)
	return err
}
