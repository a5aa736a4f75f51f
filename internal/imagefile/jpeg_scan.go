package imagefile

import (
	"errors"
	"fmt"
	"io"
	"math"
)

// maxScans bounds the time, since a few bytes make a scan that visits every block.
// cjpeg writes at most 100.
const maxScans = 256

// A scan codes coefficients first to last of some components. A sequential scan is a
// progressive one with the whole band and no shift.
type scan struct {
	components  []*component
	first, last int
	shift       int  // low bits that are left to later scans
	refining    bool // it adds one bit to what is known

	bitReader
	emptyBands int // blocks to come with no new coefficient: EOBRUN of G.1.2.2
}

// readScans reads from the first scan's data to the end of the image.
func (d *jpegDecoder) readScans() error {
	for range maxScans {
		if err := d.readScan(); err != nil {
			return err
		}
		err := d.readToScan()
		if err == nil {
			continue
		}
		marked := errors.Is(err, errNoScan)
		if !marked && !errors.Is(err, io.EOF) {
			return err
		}
		// An encoder may leave out fine detail, but only the end marker shows that it meant to.
		for _, c := range d.components {
			if c.blocks == nil || !marked && c.exact != math.MaxUint64 {
				return io.ErrUnexpectedEOF
			}
		}
		return nil
	}
	return fmt.Errorf("it has more than %d scans", maxScans)
}

func (d *jpegDecoder) readScan() error {
	s := &d.scan
	across, down := ceilDiv(d.width, 8*d.maxH), ceilDiv(d.height, 8*d.maxV) // MCUs
	for _, c := range s.components {
		if c.blocks == nil {
			c.steps = d.steps[c.slot]
			if c.steps == nil {
				return errors.New("a quantisation table is missing")
			}
			c.across, c.blocks = across*c.h, make([]jpegBlock, across*c.h*down*c.v)
		}
		for k := s.first; k <= s.last && s.shift == 0; k++ {
			c.exact |= 1 << k
		}
	}
	if len(s.components) == 1 { // its MCU is one block, and there is no padding (A.2.2)
		across, down = ceilDiv(s.components[0].width, 8), ceilDiv(s.components[0].height, 8)
	}
	s.restart(d.rest)
	for mcu := 0; mcu < across*down && s.err == nil; mcu++ {
		if d.interval > 0 && mcu > 0 && mcu%d.interval == 0 {
			d.rest = s.rest
			marker, err := d.nextMarker()
			if err != nil {
				return err
			}
			if int(marker) != rst0+(mcu/d.interval-1)%8 {
				return errors.New("a restart marker is missing")
			}
			s.restart(d.rest)
		}
		s.readMCU(mcu%across, mcu/across)
	}
	d.rest = s.rest
	return s.err
}

func (s *scan) restart(data []byte) {
	s.bitReader, s.emptyBands = bitReader{rest: data}, 0
	for _, c := range s.components {
		c.dc = 0
	}
}

func (s *scan) readMCU(x, y int) {
	for _, c := range s.components {
		h, v := c.h, c.v
		if len(s.components) == 1 {
			h, v = 1, 1
		}
		for i := range h * v {
			b := &c.blocks[(y*v+i/h)*c.across+x*h+i%h]
			if s.first == 0 {
				s.readDC(c, b)
			}
			if s.last > 0 && s.refining {
				s.refineAC(c, b)
			} else if s.last > 0 {
				s.readAC(c, b)
			}
		}
	}
}

// readDC follows F.2.2.1 and G.1.2.1.
func (s *scan) readDC(c *component, b *jpegBlock) {
	if s.refining {
		b[0] |= int16(s.bit()) << s.shift
		return
	}
	size := s.symbol(c.dcTable)
	if size > 15 {
		s.fail("a DC coefficient is too large")
		return
	}
	c.dc += s.signed(size)
	b[0] = c.dc << s.shift
}

// readAC follows F.2.2.2 and G.1.2.2.
func (s *scan) readAC(c *component, b *jpegBlock) {
	for k := max(s.first, 1); k <= s.last && s.emptyBands == 0; k++ {
		zeros, size := s.runAndSize(c)
		k += zeros
		if size > 0 && k <= s.last {
			b[k] = s.signed(size) << s.shift
		} else if size > 0 {
			s.fail("a coefficient lies beyond its block")
		}
	}
	s.emptyBands = max(s.emptyBands-1, 0)
}

// runAndSize reads an AC symbol. If that ends the band, it sets emptyBands, counting this block.
func (s *scan) runAndSize(c *component) (zeros, size int) {
	symbol := s.symbol(c.acTable)
	zeros, size = symbol>>4, symbol&15
	if size == 0 && zeros < 15 {
		s.emptyBands = 1<<zeros + s.bits(zeros)
	}
	return zeros, size
}

// refineAC follows G.1.2.3.
func (s *scan) refineAC(c *component, b *jpegBlock) {
	k := s.first
	for ; k <= s.last && s.emptyBands == 0; k++ {
		zeros, size := s.runAndSize(c)
		if s.emptyBands > 0 {
			break
		}
		fresh := s.signed(size) << s.shift
		k = s.correct(b, k, zeros)
		if size > 1 || k > s.last {
			s.fail("a coefficient lies beyond its block")
			return
		}
		b[k] = fresh
	}
	if s.emptyBands > 0 {
		s.correct(b, k, len(b))
		s.emptyBands--
	}
}

// correct passes over that many zeros from k on, and returns the place of the next.
// Each nonzero coefficient on the way gets its next bit.
func (s *scan) correct(b *jpegBlock, k, zeros int) int {
	for ; k <= s.last; k++ {
		switch {
		case b[k] > 0:
			b[k] += int16(s.bit()) << s.shift
		case b[k] < 0:
			b[k] -= int16(s.bit()) << s.shift
		case zeros == 0:
			return k
		default:
			zeros--
		}
	}
	return k
}
