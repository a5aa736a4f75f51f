package matrixfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

const (
	magic     = "\x93NUMPY"
	maxHeader = 1 << 16 // a matrix's header takes 128 bytes
)

// A header describes the NumPy array that follows it.
type header struct {
	rows, cols int // a vector is one column
	fortran    bool
	number     numberType
	length     int64 // of the header itself
}

func (h *header) dataBytes() int64 { return int64(h.rows) * int64(h.cols) * int64(h.number.size) }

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
	descr := descrField.FindStringSubmatch(text)
	order := orderField.FindStringSubmatch(text)
	shape := shapeField.FindStringSubmatch(text)
	if order == nil || shape == nil {
		return nil, errors.New("the .npy header is damaged")
	}
	if descr == nil {
		return nil, errors.New("the array holds records; want real numbers, of up to 64 bits")
	}
	h := &header{fortran: order[1] == "True", length: length}
	var known bool
	h.number, known = numpyTypes[descr[2]]
	if !known {
		return nil, fmt.Errorf("the array's type is %.20q; want real numbers, of up to 64 bits", descr[1]+descr[2])
	}
	h.number.bigEndian = descr[1] == ">"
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
		dims[i], err = strconv.Atoi(field)
		if err != nil || dims[i] < 0 {
			return 0, 0, fmt.Errorf("the .npy header is damaged: its shape is (%.60s)", text)
		}
	}
	return dims[0], dims[1], checkShape(dims[0], dims[1])
}

var numpyTypes = map[string]numberType{
	"f2": {kind: float, size: 2}, "f4": {kind: float, size: 4}, "f8": {kind: float, size: 8},
	"i1": {kind: signed, size: 1}, "i2": {kind: signed, size: 2},
	"i4": {kind: signed, size: 4}, "i8": {kind: signed, size: 8},
	"u1": {kind: unsigned, size: 1}, "u2": {kind: unsigned, size: 2},
	"u4": {kind: unsigned, size: 4}, "u8": {kind: unsigned, size: 8},
	"b1": {kind: unsigned, size: 1},
}

// npyHeader starts an array in Fortran order, aligned as NumPy aligns it.
func npyHeader(descr, shape string) []byte {
	const prefix, alignment = len(magic) + 4, 64
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': True, 'shape': (%s), }", descr, shape)
	text += strings.Repeat(" ", alignment-1-(prefix+len(text))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(text))), text...)
}
