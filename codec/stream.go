package codec

import (
	"errors"
	"fmt"
	"image"
	"math"
	"math/bits"

	"gvcsr/internal/entropy/rangecoder"
	"gvcsr/internal/entropy/runlength"
	"gvcsr/sparse"
)

// Encode quantises the means of p and the codes of its signals, with one uniform
// step for both, and returns the bitstream. The dictionary is not in it.
func Encode(p *Patches, d *sparse.Dictionary, codes *sparse.Codes, step float64) ([]byte, error) {
	h := header{width: p.Width, height: p.Height, size: p.Size, step: step}
	if err := h.check(d); err != nil {
		return nil, err
	}
	e := rangecoder.NewEncoder()
	s := newSyntax(e, p, d, step)
	if len(p.Means) != len(s.counts) {
		return nil, fmt.Errorf("%d means for %d patches", len(p.Means), len(s.counts))
	}
	if err := codes.Check(d.M(), len(p.Means)); err != nil {
		return nil, err
	}
	var index, level []int32
	for k, mean := range p.Means {
		dc, ok := quantise(mean, s.meanStep)
		atoms, values := codes.At(k)
		index, level = index[:0], level[:0]
		for i, v := range values {
			q, fits := quantise(v, step)
			if ok = ok && fits; q != 0 {
				index, level = append(index, atoms[i]), append(level, q)
			}
		}
		if !ok {
			return nil, fmt.Errorf("patch %d: a value is too large for the quantiser step %g", k, step)
		}
		s.patch(k, dc, index, level)
	}
	return h.seal(e.Finish(), d), nil
}

// quantise rounds to the nearest level. Levels stay within half the coder's range, so that differences fit too.
func quantise(v, step float64) (level int32, ok bool) {
	q := math.Round(v / step)
	if !(math.Abs(q) <= rangecoder.MaxMagnitude/2) {
		return 0, false
	}
	return int32(q), true
}

// Decode returns the image in a bitstream from Encode, given the same dictionary.
func Decode(data []byte, d *sparse.Dictionary) (*image.Gray, error) {
	if d == nil {
		return nil, errors.New("no dictionary given")
	}
	h, payload, err := unseal(data, d)
	if err != nil {
		return nil, err
	}
	p, r := &Patches{Width: h.width, Height: h.height, Size: h.size}, rangecoder.NewDecoder(payload)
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
		c.paint(k, float64(float64(s.means[k])*s.meanStep), index, value)
	}
	if r.Unread() > 0 {
		return nil, fmt.Errorf("%w: %d bytes follow the last patch", ErrCorrupt, r.Unread())
	}
	return c.img, nil
}

// roughnesses is the number of contexts for the means.
const roughnesses = 6

// syntax codes the patches of one image, in either direction.
type syntax struct {
	coder         rangecoder.Coder
	columns       int
	meanStep      float64
	means, counts []int32

	coefficients *runlength.Model
	meanDiffers  [roughnesses]rangecoder.Prob
	meanError    [roughnesses]rangecoder.Magnitude
}

func newSyntax(c rangecoder.Coder, p *Patches, d *sparse.Dictionary, step float64) *syntax {
	columns, rows := p.grid()
	return &syntax{
		coder: c, columns: columns, coefficients: runlength.NewModel(d.M()),
		meanStep: step / float64(p.Size), // the flat atom of unit norm has the coefficient mean × side
		means:    make([]int32, columns*rows), counts: make([]int32, columns*rows),
	}
}

func (s *syntax) patch(k int, mean int32, index, level []int32) ([]int32, []int32) {
	prediction, roughness := s.predictMean(k)
	s.means[k] = prediction
	if s.coder.Bit(&s.meanDiffers[roughness], mean != prediction) {
		s.means[k] += s.meanError[roughness].Signed(s.coder, mean-prediction)
	}
	activity := runlength.Activity(func(k int) int { return int(s.counts[k]) }, k, s.columns)
	index, level = s.coefficients.Patch(s.coder, activity, index, level)
	s.counts[k] = int32(len(index))
	return index, level
}

// predictMean is the DPCM of section 3: the median of left, above and the plane
// through them, in a context from the differences between all four neighbours.
func (s *syntax) predictMean(k int) (prediction int32, roughness int) {
	x := k % s.columns
	switch {
	case k == 0:
		return 0, roughnesses - 1
	case k < s.columns:
		return s.means[k-1], roughnesses / 2
	case x == 0:
		return s.means[k-s.columns], roughnesses / 2
	}
	left, corner, above := s.means[k-1], s.means[k-s.columns-1], s.means[k-s.columns]
	beyond := s.means[k-s.columns+min(1, s.columns-1-x)]
	distance := func(a, b int32) uint32 { return uint32(max(a-b, b-a)) }
	spread := distance(left, corner) + distance(corner, above) + distance(above, beyond)
	return min(max(left+above-corner, min(left, above)), max(left, above)), min(bits.Len32(spread), roughnesses-1)
}
