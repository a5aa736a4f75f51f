package imagefile

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
)

// netpbm reads a PGM or PPM file, plain (P2, P3) or raw (P5, P6).
type netpbm struct {
	r                     *bufio.Reader
	plain, colour         bool
	width, height, maxval int
}

func openNetpbm(r io.Reader) (*netpbm, error) {
	p := &netpbm{r: bufio.NewReader(r)}
	var magic [2]byte
	if _, err := io.ReadFull(p.r, magic[:]); err != nil {
		return nil, err
	}
	p.plain, p.colour = magic[1] < '5', magic[1] == '3' || magic[1] == '6'
	for _, field := range []*int{&p.width, &p.height, &p.maxval} {
		var err error
		if *field, err = p.number(); err != nil {
			return nil, err
		}
	}
	if p.maxval < 1 || p.maxval > math.MaxUint16 {
		return nil, fmt.Errorf("its largest value is %d; want 1 to 65535", p.maxval)
	}
	return p, nil
}

func netpbmConfig(r io.Reader) (image.Config, error) {
	p, err := openNetpbm(r)
	if err != nil {
		return image.Config{}, err
	}
	return image.Config{Width: p.width, Height: p.height}, nil
}

func decodeNetpbm(r io.Reader) (image.Image, error) {
	p, err := openNetpbm(r)
	if err != nil {
		return nil, err
	}
	// Growing with the data keeps a truncated file from claiming memory.
	var samples []uint8
	for range p.width * p.height {
		if samples, err = p.appendPixel(samples); err != nil {
			return nil, err
		}
	}
	if err := p.checkEnd(); err != nil {
		return nil, err
	}
	bounds := image.Rect(0, 0, p.width, p.height)
	if p.colour {
		return &image.NRGBA{Pix: samples, Stride: 4 * p.width, Rect: bounds}, nil
	}
	return &image.Gray{Pix: samples, Stride: p.width, Rect: bounds}, nil
}

// checkEnd catches a wrong header, which would otherwise shear the picture.
// White space or a further image may follow.
func (p *netpbm) checkEnd() error {
	for {
		c, err := p.next()
		if errors.Is(err, io.EOF) || c == 'P' {
			return nil
		} else if err != nil {
			return err
		}
		if !isSpace(c) {
			return fmt.Errorf("more data follows its %d×%d pixels", p.width, p.height)
		}
	}
}

func (p *netpbm) appendPixel(samples []uint8) ([]uint8, error) {
	channels := 1
	if p.colour {
		channels = 3
	}
	for range channels {
		v, err := p.sample()
		switch {
		case err != nil:
			return nil, err
		case v > p.maxval:
			return nil, fmt.Errorf("the sample %d exceeds the stated largest value, %d", v, p.maxval)
		case p.maxval == math.MaxUint16:
			v >>= 8 // as toGray does
		case p.maxval != math.MaxUint8:
			v = (v*math.MaxUint8 + p.maxval/2) / p.maxval
		}
		samples = append(samples, uint8(v))
	}
	if p.colour {
		samples = append(samples, 0xFF)
	}
	return samples, nil
}

func (p *netpbm) sample() (int, error) {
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
			return 0, errors.New("a number exceeds the limit of 2³¹")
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
