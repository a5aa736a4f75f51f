package codec

import (
	"fmt"
	"image"
	"math/bits"

	"gvcsr/internal/entropy"
	"gvcsr/sparse"
)

// The three alphabets of section 6.
const (
	meanSizes = iota
	runs
	levelSizes
)

// sizes counts the bit lengths that a level, or the difference of two, can have.
const sizes = 32

// alphabets returns their numbers of symbols. Run 0 ends a patch, and run r+1 skips r atoms.
func alphabets(d *sparse.Dictionary) [3]int { return [3]int{sizes, d.M() + 1, sizes} }

// A token is a symbol and the plain bits that follow it.
type token struct {
	alphabet, symbol int
	extra            uint64
	extraBits        int
}

// signed is JPEG's form of a number: its bit length, then its digits with the sign in place of the leading one.
func signed(alphabet int, v int32) token {
	magnitude := uint64(max(v, -v))
	size := bits.Len64(magnitude)
	if v < 0 {
		magnitude &^= 1 << (size - 1)
	}
	return token{alphabet, size, magnitude, size}
}

func readSigned(r *entropy.HuffmanReader, c *entropy.Huffman) int32 {
	size := r.Symbol(c)
	v := int32(r.Bits(size))
	if size > 0 && v>>(size-1) == 0 {
		return -(v | 1<<(size-1))
	}
	return v
}

// EncodeHuffman is Encode with plain Huffman codes of the runs and levels, and no contexts (section 6).
// That is the simplest reading of the paper's "run-length coding with entropy coding".
func EncodeHuffman(p *Patches, d *sparse.Dictionary, codes *sparse.Codes, step float64) ([]byte, error) {
	h := p.header(step)
	h.huffman = true
	if err := h.check(d); err != nil {
		return nil, err
	}
	var tokens []token
	means := newMedianMeans(p.grid())
	err := p.quantise(d, codes, step, func(k int, next *patch) {
		prediction, _ := means.predict(k)
		means.levels[k], tokens = next.mean, append(tokens, signed(meanSizes, next.mean-prediction))
		last := int32(-1)
		for i, j := range next.index {
			tokens = append(tokens, token{alphabet: runs, symbol: int(j - last)}, signed(levelSizes, next.level[i]))
			last = j
		}
		tokens = append(tokens, token{alphabet: runs})
	})
	if err != nil {
		return nil, err
	}
	var tables [3]*entropy.Huffman
	var w entropy.HuffmanWriter
	for alphabet, symbols := range alphabets(d) {
		counts := make([]int, symbols)
		for _, t := range tokens {
			if t.alphabet == alphabet {
				counts[t.symbol]++
			}
		}
		tables[alphabet] = entropy.NewHuffman(entropy.HuffmanLengths(counts))
		w.Table(tables[alphabet])
	}
	for _, t := range tokens {
		w.Symbol(tables[t.alphabet], t.symbol)
		w.Bits(t.extra, t.extraBits)
	}
	return h.seal(w.Data, d), nil
}

func decodeHuffman(h header, payload []byte, d *sparse.Dictionary) (*image.Gray, error) {
	p, r := h.patches(), &entropy.HuffmanReader{Data: payload}
	if columns, rows := p.grid(); columns*rows > 4*len(payload) { // a patch takes two bits at least
		return nil, fmt.Errorf("%w: too short for its %d patches", ErrCorrupt, columns*rows)
	}
	var tables [3]*entropy.Huffman
	for alphabet, symbols := range alphabets(d) {
		tables[alphabet] = r.Table(symbols)
	}
	means, c := newMedianMeans(p.grid()), p.newCanvas(d)
	var index []int32
	var value []float64
	for k := range means.levels {
		prediction, _ := means.predict(k)
		means.levels[k], index, value = prediction+readSigned(r, tables[meanSizes]), index[:0], value[:0]
		for j, run := -1, r.Symbol(tables[runs]); run > 0; run = r.Symbol(tables[runs]) {
			j += run
			if j >= d.M() {
				return nil, fmt.Errorf("%w: patch %d runs past the last atom", ErrCorrupt, k)
			}
			index, value = append(index, int32(j)), append(value, float64(readSigned(r, tables[levelSizes]))*h.step)
		}
		if r.Failed {
			return nil, fmt.Errorf("%w: it ends within patch %d", ErrCorrupt, k)
		}
		c.paint(k, float64(float64(means.levels[k])*p.meanStep(h.step)), index, value)
	}
	if r.Unread() > 0 {
		return nil, fmt.Errorf("%w: %d bytes follow the last patch", ErrCorrupt, r.Unread())
	}
	return c.image(), nil
}
