package matrixfile

import (
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"unsafe"
)

// chunkEntries is how many numbers are converted at a time: few enough to stay in the cache.
const chunkEntries = 1 << 13

type numberKind int

const (
	float numberKind = iota
	signed
	unsigned
)

// A numberType says how a file stores one number.
type numberType struct {
	kind      numberKind
	size      int // in bytes
	bigEndian bool
}

// nativeFloat is the usual type, whose bytes need no conversion.
var nativeFloat = numberType{kind: float, size: 8, bigEndian: binary.NativeEndian.Uint16([]byte{0, 1}) == 1}

// A numberReader reads numbers of one type as float64.
type numberReader struct {
	numberType
	r      io.Reader
	buffer []byte
}

func (t numberType) reader(r io.Reader) *numberReader { return &numberReader{numberType: t, r: r} }

func (n *numberReader) read(dst []float64) error {
	if n.numberType == nativeFloat {
		_, err := io.ReadFull(n.r, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(dst))), 8*len(dst)))
		return readFailure(err)
	}
	for chunk := range slices.Chunk(dst, chunkEntries) {
		n.buffer = slices.Grow(n.buffer[:0], len(chunk)*n.size)[:len(chunk)*n.size]
		if _, err := io.ReadFull(n.r, n.buffer); err != nil {
			return readFailure(err)
		}
		n.convert(chunk, n.buffer)
	}
	return nil
}

// convert may change src.
func (t numberType) convert(dst []float64, src []byte) {
	if t.bigEndian {
		for number := range slices.Chunk(src, t.size) {
			slices.Reverse(number)
		}
	}
	le := binary.LittleEndian
	switch {
	case t.kind == float && t.size == 8:
		for i := range dst {
			dst[i] = math.Float64frombits(le.Uint64(src[8*i : 8*i+8]))
		}
	case t.kind == float && t.size == 4:
		for i := range dst {
			dst[i] = float64(math.Float32frombits(le.Uint32(src[4*i : 4*i+4])))
		}
	case t.kind == float:
		for i := range dst {
			dst[i] = float16(le.Uint16(src[2*i:]))
		}
	default:
		for i := range dst {
			var bits uint64
			for j, b := range src[t.size*i : t.size*(i+1)] {
				bits |= uint64(b) << (8 * j)
			}
			if spare := 64 - 8*t.size; t.kind == signed {
				dst[i] = float64(int64(bits<<spare) >> spare)
			} else {
				dst[i] = float64(bits)
			}
		}
	}
}

// float16 decodes IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
func float16(bits uint16) float64 {
	sign, exponent, fraction := uint64(bits>>15)<<63, uint64(bits>>10&31), uint64(bits&1023)
	switch exponent {
	case 0: // subnormal
		return math.Float64frombits(sign | math.Float64bits(float64(fraction)*0x1p-24))
	case 31: // infinite, or NaN
		return math.Float64frombits(sign | 2047<<52 | fraction<<42)
	}
	return math.Float64frombits(sign | (exponent-15+1023)<<52 | fraction<<42)
}

// readFailure words the error of a read that should have succeeded.
func readFailure(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the data is truncated")
	}
	if _, ok := errors.AsType[flate.CorruptInputError](err); ok {
		return fmt.Errorf("the compressed data is damaged: %w", err)
	}
	return err
}
