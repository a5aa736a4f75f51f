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
	s := newSyntax(e, p, d, h.step)
	err := p.quantise(d, codes, h.step, func(k int, mean int32, index, level []int32) { s.patch(k, mean, index, level) })
	if err != nil {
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
	s, c := newSyntax(r, p, d, h.step), p.newCanvas(d)
	var index, level []int32
	var value []float64
	for k := range s.counts {
		index, level = s.patch(k, 0, index[:0], level[:0])
		if r.Unread() < 0 {
			return nil, fmt.Errorf("%w: it ends within patch %d", ErrCorrupt, k)
		}
		value = value[:0]
		for _, q := range level {
			value = append(value, float64(q)*h.step)
		}
		c.paint(k, s.means.value(k), index, value)
	}
	if r.Unread() > 0 {
		return nil, fmt.Errorf("%w: %d bytes follow the last patch", ErrCorrupt, r.Unread())
	}
	return c.image(), nil
}

// syntax codes the patches of one image, in either direction.
type syntax struct {
	coder  entropy.Coder
	means  *means
	counts []int32 // of each patch's nonzeros

	coefficients *entropy.RunModel
	meanDiffers  [roughnesses]entropy.Prob
	meanError    [roughnesses]entropy.Magnitude
}

func newSyntax(c entropy.Coder, p *Patches, d *sparse.Dictionary, step float64) *syntax {
	m := newMeans(p, step)
	return &syntax{coder: c, means: m, counts: make([]int32, len(m.levels)), coefficients: entropy.NewRunModel(d.M())}
}

func (s *syntax) patch(k int, mean int32, index, level []int32) ([]int32, []int32) {
	prediction, roughness := s.means.predict(k)
	s.means.levels[k] = prediction
	if s.coder.Bit(&s.meanDiffers[roughness], mean != prediction) {
		s.means.levels[k] += s.meanError[roughness].Signed(s.coder, mean-prediction)
	}
	activity := entropy.Activity(func(k int) int { return int(s.counts[k]) }, k, s.means.columns)
	index, level = s.coefficients.Patch(s.coder, activity, index, level)
	s.counts[k] = int32(len(index))
	return index, level
}
