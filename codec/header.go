package codec

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"

	"gvcsr/internal/param"
	"gvcsr/sparse"
)

const (
	// Version is the version of the bitstream that Encode writes.
	Version = 2

	// MaxPixels bounds the size of an image, with its padding.
	MaxPixels = 1 << 28

	magic        = "GVC"
	huffmanMagic = "GVH" // of the same length
)

// Errors of Decode.
var (
	ErrCorrupt     = errors.New("the bitstream is damaged, or was coded with another dictionary")
	ErrUnsupported = errors.New("unsupported bitstream")
)

// header is section 1 of the format.
type header struct {
	huffman             bool
	version             byte
	domain              Domain
	width, height, size int
	step                float64
}

func (p *Patches) header(step float64) header {
	return header{version: Version, domain: p.Domain, width: p.Width, height: p.Height, size: p.Size, step: step}
}

func (h header) check(d *sparse.Dictionary) error {
	if h.size < 1 || h.size > d.N() || h.size*h.size != d.N() {
		return fmt.Errorf("patches of side %d do not match atoms of length %d", h.size, d.N())
	}
	if min(h.width, h.height) < 1 || max(h.width, h.height) > MaxPixels ||
		int64(h.width+h.size-1)/int64(h.size)*(int64(h.height+h.size-1)/int64(h.size)) > int64(MaxPixels/d.N()) {
		return fmt.Errorf("a %d×%d image is empty or has over %d pixels", h.width, h.height, MaxPixels)
	}
	return cmp.Or(Cut{Size: h.size, Domain: h.domain}.Validate(), param.Step(h.step))
}

// patches returns the grid of the image, without its contents.
func (h header) patches() *Patches {
	return &Patches{Width: h.width, Height: h.height, Size: h.size, Domain: h.domain}
}

// seal puts the header before the payload and the checksum after it.
func (h header) seal(payload []byte, d *sparse.Dictionary) []byte {
	data := append([]byte(magic), h.version)
	if h.huffman {
		copy(data, huffmanMagic)
	}
	cut := h.size
	if h.version > 1 {
		cut *= 2
	}
	if h.domain == Wavelet {
		cut++
	}
	for _, v := range []int{h.width, h.height, cut} {
		data = binary.AppendUvarint(data, uint64(v))
	}
	data = append(binary.LittleEndian.AppendUint64(data, math.Float64bits(h.step)), payload...)
	return binary.LittleEndian.AppendUint32(data, checksum(data, d))
}

// checksum covers the dictionary too, since another one would decode to noise.
func checksum(data []byte, d *sparse.Dictionary) uint32 {
	sum, atom := crc32.ChecksumIEEE(data), make([]byte, 8*d.N())
	for j := range d.M() {
		for i, v := range d.Atom(j) {
			binary.LittleEndian.PutUint64(atom[8*i:], math.Float64bits(v))
		}
		sum = crc32.Update(sum, crc32.IEEETable, atom)
	}
	return sum
}

// unseal undoes seal.
func unseal(data []byte, d *sparse.Dictionary) (h header, payload []byte, err error) {
	rest, ok := bytes.CutPrefix(data, []byte(magic))
	if !ok {
		rest, h.huffman = bytes.CutPrefix(data, []byte(huffmanMagic))
	}
	switch {
	case !ok && !h.huffman || len(rest) < 1+crc32.Size:
		return h, nil, fmt.Errorf("%w: no header", ErrCorrupt)
	case rest[0] < 1 || rest[0] > Version:
		return h, nil, fmt.Errorf("%w: version %d; this program reads 1 to %d", ErrUnsupported, rest[0], Version)
	}
	end := len(data) - crc32.Size
	if checksum(data[:end], d) != binary.LittleEndian.Uint32(data[end:]) {
		return h, nil, fmt.Errorf("%w: wrong checksum", ErrCorrupt)
	}
	h.version, rest = rest[0], data[len(magic)+1:end]
	for _, field := range []*int{&h.width, &h.height, &h.size} {
		v, n := binary.Uvarint(rest)
		if n <= 0 || v > MaxPixels || len(rest) < n+8 {
			return h, nil, fmt.Errorf("%w: bad image size", ErrCorrupt)
		}
		*field, rest = int(v), rest[n:]
	}
	h.domain = Pixel
	if h.version > 1 { // the lowest bit of the side's field is the domain
		h.size, h.domain = h.size/2, [...]Domain{Pixel, Wavelet}[h.size%2]
	}
	h.step = math.Float64frombits(binary.LittleEndian.Uint64(rest))
	if err := h.check(d); err != nil {
		return h, nil, fmt.Errorf("%w: %w", ErrCorrupt, err)
	}
	return h, rest[8:], nil
}
