package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const (
	magic     = "\x93NUMPY"
	maxHeader = 1 << 16 // a matrix's header takes 128 bytes
)

// header describes the array that follows it. It is parsed here because npyio
// allocates whatever length a file states, and panics on a malformed header.
type header struct {
	rows, cols int
	fortran    bool
	size       int // bytes per entry
	value      func([]byte) float64
	length     int64 // of the header itself
}

var (
	descrField = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([^'"]*)['"]`)
	orderField = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeField = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)

	errShortHeader = errors.New("the file is truncated: it ends within its header")
)

func readHeader(r io.Reader) (*header, error) {
	text, length, err := headerText(r)
	if err != nil {
		return nil, err
	}
	descr, order, shape := descrField.FindStringSubmatch(text), orderField.FindStringSubmatch(text), shapeField.FindStringSubmatch(text)
	if order == nil || shape == nil {
		return nil, errors.New("the .npy header is damaged")
	}
	if descr == nil {
		return nil, errors.New("the array holds records; want float32, float64 or integers")
	}
	h := &header{fortran: order[1] == "True", length: length}
	if h.value = entryReader(descr[1] == ">", descr[2]); h.value == nil {
		return nil, fmt.Errorf("the array's type is %.20q; want float32, float64 or integers", descr[1]+descr[2])
	}
	h.size = int(descr[2][1] - '0')
	h.rows, h.cols, err = parseShape(shape[1])
	return h, err
}

func headerText(r io.Reader) (text string, length int64, err error) {
	var start [len(magic) + 2]byte
	n, err := io.ReadFull(r, start[:])
	switch {
	case errors.Is(err, io.EOF):
		return "", 0, errors.New("the file is empty")
	case err != nil && !errors.Is(err, io.ErrUnexpectedEOF):
		return "", 0, err
	case string(start[:2]) == "PK":
		return "", 0, errors.New("this is an .npz archive; save one matrix with numpy.save")
	case !strings.HasPrefix(magic, string(start[:min(n, len(magic))])):
		return "", 0, errors.New("this is not an .npy file; write one with numpy.save")
	case err != nil:
		return "", 0, errShortHeader
	}
	var field [4]byte
	width := len(field)
	switch version := start[len(magic)]; version {
	case 1:
		width = 2
	case 2, 3:
	default:
		return "", 0, fmt.Errorf("version %d of the .npy format is not supported", version)
	}
	if _, err := io.ReadFull(r, field[:width]); err != nil {
		return "", 0, errShortHeader
	}
	size := binary.LittleEndian.Uint32(field[:])
	if size > maxHeader {
		return "", 0, fmt.Errorf("the header's %d bytes exceed the limit of %d", size, maxHeader)
	}
	body := make([]byte, size)
	if _, err := io.ReadFull(r, body); err != nil {
		return "", 0, errShortHeader
	}
	return string(body), int64(len(start) + width + len(body)), nil
}

// parseShape takes a vector for a single column.
func parseShape(text string) (rows, cols int, err error) {
	fields := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' || r == 'L' })
	if len(fields) < 1 || len(fields) > 2 {
		return 0, 0, fmt.Errorf("the array has %d dimensions, (%.60s); want a matrix", len(fields), text)
	}
	dims := [2]int{1, 1}
	for i, field := range fields {
		if dims[i], err = strconv.Atoi(field); err != nil || dims[i] < 0 {
			return 0, 0, fmt.Errorf("the .npy header is damaged: its shape is (%.60s)", text)
		}
	}
	if max(dims[0], dims[1]) > MaxEntries || int64(dims[0])*int64(dims[1]) > MaxEntries {
		return 0, 0, fmt.Errorf("a %d×%d matrix exceeds the limit of %d entries", dims[0], dims[1], MaxEntries)
	}
	return dims[0], dims[1], nil
}

// entryReader returns the decoder of a NumPy type such as "f8", or nil.
func entryReader(bigEndian bool, kind string) func([]byte) float64 {
	var order binary.ByteOrder = binary.LittleEndian
	if bigEndian {
		order = binary.BigEndian
	}
	return map[string]func([]byte) float64{
		"f8": func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) },
		"f4": func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) },
		"i1": func(b []byte) float64 { return float64(int8(b[0])) },
		"i2": func(b []byte) float64 { return float64(int16(order.Uint16(b))) },
		"i4": func(b []byte) float64 { return float64(int32(order.Uint32(b))) },
		"i8": func(b []byte) float64 { return float64(int64(order.Uint64(b))) },
		"u1": func(b []byte) float64 { return float64(b[0]) },
		"u2": func(b []byte) float64 { return float64(order.Uint16(b)) },
		"u4": func(b []byte) float64 { return float64(order.Uint32(b)) },
		"u8": func(b []byte) float64 { return float64(order.Uint64(b)) },
	}[kind]
}

// writeHeader starts a Fortran-ordered float64 matrix, aligned as NumPy aligns it.
func writeHeader(w io.Writer, rows, cols int) error {
	const prefix, alignment = len(magic) + 4, 64
	text := fmt.Sprintf("{'descr': '<f8', 'fortran_order': True, 'shape': (%d, %d), }", rows, cols)
	text += strings.Repeat(" ", alignment-1-(prefix+len(text))%alignment) + "\n"
	start := binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(text)))
	_, err := w.Write(append(start, text...))
	return err
}
