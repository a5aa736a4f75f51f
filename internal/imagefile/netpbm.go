package imagefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"gvcsr/sparse"
)

// netpbm reads a PBM, PGM or PPM file, plain (P1 to P3) or raw (P4 to P6).
type netpbm struct {
	r                     *bufio.Reader
	plain, bilevel        bool
	channels              int
	width, height, maxval int
	packed                byte // a raw PBM's next pixels, from the high bit down
}

func openNetpbm(r io.Reader) (*netpbm, error) {
	p := &netpbm{r: bufio.NewReader(r)}
	var magic [2]byte
	if _, err := io.ReadFull(p.r, magic[:]); err != nil {
		return nil, err
	}
	p.plain, p.channels = magic[1] < '4', 1
	fields := []*int{&p.width, &p.height, &p.maxval}
	switch magic[1] {
	case '1', '4':
		p.bilevel, p.maxval, fields = true, 1, fields[:2]
	case '3', '6':
		p.channels = 3
	}
	for _, field := range fields {
		var err error
		*field, err = p.number()
		if field == &p.maxval && errors.Is(err, errHugeNumber) {
			return nil, refusal("its samples have 32 bits, and the format allows 16; " +
				"write it again, as with convert -depth 16")
		}
		if err != nil {
			return nil, err
		}
	}
	if p.maxval < 1 || p.maxval > math.MaxUint16 {
		return nil, fmt.Errorf("its largest value is %d; want 1 to 65535", p.maxval)
	}
	return p, checkSize(p.width, p.height)
}

func decodeNetpbm(file *io.SectionReader, r request) (picture raster, err error) {
	p, err := openNetpbm(rewound(file))
	if err != nil {
		return picture, err
	}
	count := p.width * p.height * p.channels
	need := int64(count)
	if p.bilevel {
		need /= 8
	}
	if err := checkClaim(p.width, p.height, need, file.Size()); err != nil {
		return picture, err
	}
	s := samples{p.width, p.height, p.channels, make([]uint16, count)}
	for i := range s.values {
		v, err := p.sample(i)
		if err != nil {
			return picture, err
		} else if v > p.maxval {
			return picture, fmt.Errorf("the sample %d exceeds the stated largest value, %d", v, p.maxval)
		}
		s.values[i] = uint16(v)
	}
	more, err := p.checkEnd()
	if err != nil {
		return picture, err
	}
	if more { // how many is not worth reading them all
		picture.frames, picture.split = 1, "convert {in} +adjoin {out}.png"
	}
	c := scale{white: p.maxval}
	if p.maxval == math.MaxUint16 { // which writers put down whatever the samples' depth
		c, err = r.judge(s)
	}
	if err != nil {
		return picture, err
	}
	picture.setSamples(s, c, r)
	return picture, nil
}

// checkEnd catches a wrong header, which would otherwise shear the picture.
// White space or a further image may follow.
func (p *netpbm) checkEnd() (more bool, err error) {
	for {
		c, err := p.next()
		switch {
		case errors.Is(err, io.EOF):
			return false, nil
		case err != nil:
			return false, err
		case c == 'P':
			return true, nil
		case !isSpace(c):
			return false, fmt.Errorf("more data follows its %d×%d pixels", p.width, p.height)
		}
	}
}

// bit reads pixel i of a PBM file, in which 1 is black. A raw row starts a new byte.
func (p *netpbm) bit(i int) (level int, err error) {
	if !p.plain {
		p.packed <<= 1
		if i%p.width%8 == 0 {
			p.packed, err = p.r.ReadByte()
		}
		return int(^p.packed >> 7), err
	}
	c := byte(' ')
	for err == nil && isSpace(c) {
		c, err = p.next()
	}
	if err == nil && c != '0' && c != '1' {
		err = fmt.Errorf("%q stands where 0 or 1 should", c)
	}
	return int('1' - c), err
}

func (p *netpbm) sample(i int) (int, error) {
	if p.bilevel {
		return p.bit(i)
	}
	if p.plain {
		return p.number()
	}
	high, err := p.r.ReadByte()
	if err != nil || p.maxval <= math.MaxUint8 {
		return int(high), err
	}
	low, err := p.r.ReadByte()
	return int(high)<<8 | int(low), err
}

var errHugeNumber = errors.New("a number exceeds the limit of 2³¹")

// number reads a decimal number and the one white-space byte that ends it.
func (p *netpbm) number() (int, error) {
	value, digits := 0, 0
	for {
		c, err := p.next()
		switch {
		case digits > 0 && (errors.Is(err, io.EOF) || isSpace(c)):
			return value, nil
		case err != nil:
			return 0, err
		case isSpace(c):
		case c < '0' || c > '9':
			return 0, fmt.Errorf("%q stands where a number should", c)
		case value > math.MaxInt32/10-1:
			return 0, errHugeNumber
		default:
			value, digits = 10*value+int(c-'0'), digits+1
		}
	}
}

// next returns the next byte, taking a comment for the line end that closes it.
func (p *netpbm) next() (byte, error) {
	c, err := p.r.ReadByte()
	if c == '#' {
		for err == nil && c != '\n' && c != '\r' {
			c, err = p.r.ReadByte()
		}
	}
	return c, err
}

func isSpace(c byte) bool { return c == ' ' || c >= '\t' && c <= '\r' }

// WriteNetpbm writes a raw PPM file of a picture in colour, and a raw PGM file of a grey one.
func WriteNetpbm(w io.Writer, p sparse.Picture) error {
	size, magic, channels := p.Size(), "P5", 1
	if p.RGB != nil {
		magic, channels = "P6", 3
	}
	_, err := fmt.Fprintf(w, "%s\n%d %d\n255\n", magic, size.X, size.Y)
	row := make([]byte, channels*size.X)
	for y := 0; y < size.Y && err == nil; y++ {
		if p.RGB == nil {
			copy(row, p.Gray.Pix[y*p.Gray.Stride:])
		} else {
			for x := range size.X {
				copy(row[3*x:][:3], p.RGB.Pix[y*p.RGB.Stride+4*x:])
			}
		}
		_, err = w.Write(row)
	}
	return err
}
