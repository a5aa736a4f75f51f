package codec

import (
	"errors"
	"fmt"
	"image"

	"gvcsr/internal/entropy"
	"gvcsr/sparse"
)

// Encode quantises the means of p and the codes of its signals, with one uniform
// step for both, and returns the bitstream. The dictionary is not in it.
func Encode(p *Patches, d *sparse.Dictionary, codes *sparse.Codes, step float64) ([]byte, error) {
	return p.header(step).encode(p, d, codes)
}

// EncodeVersion1 is Encode for patches of pixels, in the version that the set codec's paper mode stores.
func EncodeVersion1(p *Patches, d *sparse.Dictionary, codes *sparse.Codes, step float64) ([]byte, error) {
	if p.Domain == Wavelet {
		return nil, errors.New("version 1 of the bitstream holds only patches of pixels")
	}
	h := p.header(step)
	h.version = 1
	return h.encode(p, d, codes)
}

func (h header) encode(p *Patches, d *sparse.Dictionary, codes *sparse.Codes) ([]byte, error) {
	if err := h.check(d); err != nil {
		return nil, err
	}
	e := entropy.NewEncoder()
	if err := p.quantise(d, codes, h.step, h.syntax(e, d)); err != nil {
		return nil, err
	}
	return h.seal(e.Finish(), d), nil
}

// Decode returns the image in a bitstream from Encode or EncodeHuffman, given the same dictionary.
func Decode(data []byte, d *sparse.Dictionary) (*image.Gray, error) {
	if d == nil {
		return nil, errors.New("no dictionary given")
	}
	h, payload, err := unseal(data, d)
	if err != nil {
		return nil, err
	}
	if h.huffman {
		return decodeHuffman(h, payload, d)
	}
	p, r := h.patches(), entropy.NewDecoder(payload)
	read, c := h.syntax(r, d), p.newCanvas(d)
	columns, rows := p.grid()
	var next patch
	var value []float64
	for k := range columns * rows {
		next = patch{index: next.index[:0], level: next.level[:0]}
		read(k, &next)
		if r.Unread() < 0 {
			return nil, fmt.Errorf("%w: it ends within patch %d", ErrCorrupt, k)
		}
		value = value[:0]
		for _, q := range next.level {
			value = append(value, float64(q)*h.step)
		}
		c.paint(k, float64(float64(next.mean)*p.meanStep(h.step)), next.index, value)
	}
	if r.Unread() > 0 {
		return nil, fmt.Errorf("%w: %d bytes follow the last patch", ErrCorrupt, r.Unread())
	}
	return c.image(), nil
}
