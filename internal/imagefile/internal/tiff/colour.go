package tiff

import (
	"errors"
	"image"
	"math/bits"
	"slices"

	"gvcsr/internal/imagefile/internal/raster"
)

func (p *page) image() (image.Image, error) {
	s := raster.Samples{Width: p.width, Height: p.height, Channels: p.colours}
	if p.premultiplied {
		s.Channels++
	}
	var err error
	depth := p.bits
	if depth > 16 || p.format == floating {
		s.Values, depth, err = p.wideSamples(s.Channels)
	} else if s.Values, err = readSamples[uint16](p, s.Channels); err == nil && p.format == signed {
		err = refuseSigned(s.Values, s.Channels, depth)
	}
	switch {
	case err != nil:
		return nil, err
	case p.photometric == palette:
		return p.lookUp(s)
	case p.photometric == yCbCr:
		img := image.NewYCbCr(image.Rect(0, 0, p.width, p.height), image.YCbCrSubsampleRatio444)
		for i := range img.Y {
			img.Y[i], img.Cb[i], img.Cr[i] = uint8(s.Values[3*i]), uint8(s.Values[3*i+1]), uint8(s.Values[3*i+2])
		}
		return img, nil
	}
	var level raster.Levels
	if p.premultiplied {
		s = divideByAlpha(s)
		level = p.request.Levels(s, 16)
	} else if level, err = p.levels(s, depth); err != nil {
		return nil, err
	}
	if p.photometric == whiteIsZero {
		return s.Image(func(v uint16) uint8 { return ^level(v) }), nil
	}
	return s.Image(level), nil
}

// levels weighs MinSampleValue and MaxSampleValue. TIFF 6.0 calls them statistics, but
// cameras use them to say which part of a deep sample's range is in use. They count if they
// name a whole number of bits, or leave the top bit of a deep sample idle.
func (p *page) levels(s raster.Samples, depth int) (raster.Levels, error) {
	full := 1<<depth - 1
	black, white := p.statedRange(full)
	if black > 0 || white < full {
		fits := black < white && black <= int(slices.Min(s.Values)) && int(slices.Max(s.Values)) <= white
		switch {
		case fits && black == 0 && white&(white+1) == 0 && white >= 255:
			return p.request.Levels(s, bits.Len(uint(white))), nil
		case fits && black == 0 && white&(white+1) == 0:
			return raster.Stretch(0, white), nil
		case depth == 16 && p.request.Depth != 0:
		case fits && depth > 8 && white <= full/2 && !s.Widened():
			p.notice("its tags give %d to %d as the range of its samples, and those are taken for black and white", black, white)
			return raster.Stretch(black, white), nil
		default:
			p.notice("its tags give %d to %d as the range of its samples, but 0 and %d are taken for black and white", black, white, full)
		}
	}
	if depth < 16 {
		return raster.Stretch(0, full), nil
	}
	level, notices, err := s.Narrow(p.request)
	p.notices = append(p.notices, notices...)
	return level, err
}

// statedRange spans all channels. SMin and SMax are the same tags in the samples' own type.
func (p *page) statedRange(full int) (black, white int) {
	values := func(tags ...uint16) []uint64 {
		for _, tag := range tags {
			if p.isWhole(tag) && p.format != floating && p.bits <= 16 {
				return p.list(tag, p.colours)
			}
		}
		return nil
	}
	black, white = 0, full
	if lows := values(tagMin, tagSMin); len(lows) > 0 {
		black = int(min(slices.Min(lows), uint64(full)))
	}
	if highs := values(tagMax, tagSMax); len(highs) > 0 {
		white = int(min(slices.Max(highs), uint64(full)))
	}
	return black, white
}

// divideByAlpha returns 16-bit colours, and drops the alpha that follows each pixel's.
func divideByAlpha(s raster.Samples) raster.Samples {
	colours := s.Values[:0] // never overtakes the pixel that is being read
	for pixel := range slices.Chunk(s.Values, s.Channels) {
		alpha := uint32(pixel[s.Channels-1])
		for _, v := range pixel[:s.Channels-1] {
			colours = append(colours, uint16(min(uint32(v), alpha)*0xFFFF/max(alpha, 1)))
		}
	}
	s.Channels, s.Values = s.Channels-1, colours
	return s
}

// lookUp applies the ColorMap, which lists all reds, then all greens, then all blues.
func (p *page) lookUp(indices raster.Samples) (image.Image, error) {
	colours := p.list(tagColorMap, 3<<16)
	n := len(colours) / 3
	if n == 0 || len(colours) != 3*n {
		return nil, errors.New("its ColorMap is missing or cut short")
	}
	if int(slices.Max(indices.Values)) >= n {
		return nil, raster.ErrPalette
	}
	shift := 8
	if slices.Max(colours) < 256 { // an old mistake of writers, which libtiff forgives too
		shift = 0
	}
	img := image.NewNRGBA(image.Rect(0, 0, p.width, p.height))
	for i, index := range indices.Values {
		at := colours[index:]
		copy(img.Pix[4*i:], []uint8{uint8(at[0] >> shift), uint8(at[n] >> shift), uint8(at[2*n] >> shift), 0xFF})
	}
	return img, nil
}
