package imagefile

import (
	"errors"
	"image"
	"math"
	"math/bits"
	"slices"
)

func (p *page) readPixels(picture *raster) error {
	s, depth, err := p.readColours()
	if err != nil {
		return err
	}
	var c scale
	switch {
	case p.photometric == photometricPalette:
		picture.image, err = p.lookUp(s)
		return err
	case p.photometric == photometricYCbCr:
		img := image.NewYCbCr(image.Rect(0, 0, p.width, p.height), image.YCbCrSubsampleRatio444)
		for i := range img.Y {
			img.Y[i], img.Cb[i], img.Cr[i] = uint8(s.values[3*i]), uint8(s.values[3*i+1]), uint8(s.values[3*i+2])
		}
		picture.image = img
		return nil
	case p.photometric == photometricInks:
		s, c = fromInks(s, depth), scale{white: math.MaxUint16}
	case p.format == floating && depth == 0:
		c = scale{white: math.MaxUint16}
	case p.premultiplied:
		s = divideByAlpha(s)
		c = p.request.scale(s, 16)
	default:
		c, err = p.scale(s, depth)
	}
	if err != nil {
		return err
	}
	if p.photometric == whiteIsZero {
		for i, v := range s.values {
			s.values[i] = uint16(max(c.white-int(v), 0))
		}
	}
	picture.setSamples(s, c, p.request)
	return nil
}

// readColours returns the colours, with any alpha by which they are multiplied.
// The depth is at most 16, and 0 for floating-point numbers that have been scaled to 16 bits.
func (p *page) readColours() (s samples, depth int, err error) {
	s = samples{width: p.width, height: p.height, channels: p.colours}
	if p.premultiplied {
		s.channels++
	}
	if p.bits > 16 || p.format == floating {
		s.values, depth, err = p.wideSamples(s.channels)
		return s, depth, err
	}
	s.values, err = readSamples[uint16](p, s.channels)
	if err == nil && p.format == signed {
		err = refuseSigned(s.values, s.channels, p.bits)
	}
	return s, p.bits, err
}

// scale weighs MaxSampleValue. TIFF 6.0 calls it a statistic, but cameras use it to say
// how many bits are in use. So it counts if it is the largest number of some count of bits.
func (p *page) scale(s samples, depth int) (scale, error) {
	full := 1<<depth - 1
	white := p.statedWhite(full)
	settles := white > 0 && white < full && white&(white+1) == 0 && int(slices.Max(s.values)) <= white
	switch {
	case settles && white >= math.MaxUint8:
		return p.request.scale(s, bits.Len(uint(white))), nil
	case settles:
		return scale{white: white}, nil
	case depth < 16:
		return scale{white: full}, nil
	}
	return p.request.judge(s)
}

// statedWhite spans all channels. SMax is the same tag in the samples' own type.
// Beside a smallest value above 0, the largest is a statistic.
func (p *page) statedWhite(full int) int {
	values := func(tags ...uint16) []uint64 {
		for _, tag := range tags {
			if p.isWhole(tag) && p.format != floating && p.bits <= 16 {
				return p.list(tag, p.colours)
			}
		}
		return nil
	}
	lows, highs := values(tagMin, tagSMin), values(tagMax, tagSMax)
	if len(highs) == 0 || len(lows) > 0 && slices.Min(lows) > 0 {
		return full
	}
	return int(min(slices.Max(highs), uint64(full)))
}

// divideByAlpha returns 16-bit colours, and drops the alpha that follows each pixel's.
func divideByAlpha(s samples) samples {
	colours := s.values[:0] // never overtakes the pixel that is being read
	for pixel := range slices.Chunk(s.values, s.channels) {
		alpha := uint32(pixel[s.channels-1])
		for _, v := range pixel[:s.channels-1] {
			colours = append(colours, uint16(min(uint32(v), alpha)*0xFFFF/max(alpha, 1)))
		}
	}
	s.channels, s.values = s.channels-1, colours
	return s
}

// fromInks returns 16-bit RGB by the rule of color.CMYK: each ink takes its share of the light.
func fromInks(s samples, depth int) samples {
	full := uint64(1)<<depth - 1
	colours := s.values[:0] // as in divideByAlpha
	for pixel := range slices.Chunk(s.values, s.channels) {
		light := full - uint64(pixel[3])
		for _, ink := range pixel[:3] {
			colours = append(colours, uint16((full-uint64(ink))*light*math.MaxUint16/(full*full)))
		}
	}
	s.channels, s.values = 3, colours
	return s
}

// lookUp applies the ColorMap, which lists all reds, then all greens, then all blues.
func (p *page) lookUp(indices samples) (image.Image, error) {
	colours := p.list(tagColorMap, 3<<16)
	n := len(colours) / 3
	if n == 0 || len(colours) != 3*n {
		return nil, errors.New("its ColorMap is missing or cut short")
	}
	if int(slices.Max(indices.values)) >= n {
		return nil, errPalette
	}
	shift := 8
	if slices.Max(colours) < 256 { // an old mistake of writers, which libtiff forgives too
		shift = 0
	}
	img := image.NewNRGBA(image.Rect(0, 0, p.width, p.height))
	for i, index := range indices.values {
		at := colours[index:]
		copy(img.Pix[4*i:], []uint8{uint8(at[0] >> shift), uint8(at[n] >> shift), uint8(at[2*n] >> shift), 0xFF})
	}
	return img, nil
}
