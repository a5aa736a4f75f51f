package container

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/bits"
)

// The order of the Exp-Golomb code of each kind of number in the index.
const (
	smallOrder   = 0 // counts
	pathOrder    = 2
	sideOrder    = 8
	stepOrder    = 10
	psnrOrder    = 12
	sectionOrder = 8
	payloadOrder = 12
)

// widthFor returns the number of bits that an index among n things takes.
func widthFor(n int) int { return bits.Len(uint(max(n, 1) - 1)) }

// A bitWriter fills bytes from their highest bit down.
type bitWriter struct {
	data  []byte
	count int
}

func (w *bitWriter) bits(v uint64, width int) {
	for i := width - 1; i >= 0; i-- {
		if w.count%8 == 0 {
			w.data = append(w.data, 0)
		}
		w.data[w.count/8] |= byte(v>>i&1) << (7 - w.count%8)
		w.count++
	}
}

func (w *bitWriter) flag(set bool) {
	if set {
		w.bits(1, 1)
	} else {
		w.bits(0, 1)
	}
}

func (w *bitWriter) number(v, order int) {
	code := uint64(v) + 1<<order
	w.bits(0, bits.Len64(code)-1-order)
	w.bits(code, bits.Len64(code))
}

func (w *bitWriter) text(s string) {
	for _, b := range []byte(s) {
		w.bits(uint64(b), 8)
	}
}

var errCutShort = errors.New("the file ends too soon")

// A reader goes through a file once. It keeps its first error, and returns zeros from then on.
type reader struct {
	in     *bufio.Reader
	file   io.ReaderAt // which the blobs refer to
	offset int64       // of the next byte of in
	last   byte
	unread int // bits of last
	err    error
}

func (r *reader) fail(err error) {
	if errors.Is(err, io.EOF) {
		err = errCutShort
	}
	if r.err == nil {
		r.err = err
	}
}

func (r *reader) bitsRead() int64 { return 8*r.offset - int64(r.unread) }

func (r *reader) bits(width int) (v uint64) {
	for i := 0; i < width && r.err == nil; i++ {
		if r.unread == 0 {
			var err error
			r.last, err = r.in.ReadByte()
			r.fail(err)
			r.offset++
			r.unread = 8
		}
		r.unread--
		v = v<<1 | uint64(r.last>>r.unread&1)
	}
	if r.err != nil {
		return 0
	}
	return v
}

func (r *reader) flag() bool { return r.bits(1) == 1 }

// within returns v if it lies from lo to hi.
func (r *reader) within(what string, v uint64, lo, hi int) int {
	if hi < lo || v < uint64(lo) || v > uint64(hi) {
		r.fail(fmt.Errorf("%s is %d, outside the limits %d to %d", what, v, lo, hi))
	}
	if r.err != nil {
		return 0
	}
	return int(v)
}

func (r *reader) number(what string, order, lo, hi int) int {
	const longest = 32
	zeros := 0
	for r.err == nil && !r.flag() {
		zeros++
		if zeros > longest {
			r.fail(fmt.Errorf("%s is too long a number", what))
		}
	}
	code := 1<<(zeros+order) | r.bits(zeros+order)
	return r.within(what, code-1<<order, lo, hi)
}

// index reads a number below n.
func (r *reader) index(what string, n int) int { return r.within(what, r.bits(widthFor(n)), 0, n-1) }

func (r *reader) text(length int) string {
	s := make([]byte, length)
	for i := range s {
		s[i] = byte(r.bits(8))
	}
	return string(s)
}

// blob passes over so many bytes.
func (r *reader) blob(length int) Blob {
	b := Blob{from: r.file, offset: r.offset, length: length}
	if r.err == nil {
		n, err := r.in.Discard(length)
		r.offset += int64(n)
		r.fail(err)
	}
	return b
}
