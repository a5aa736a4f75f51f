package imagefile

import (
	"bufio"
	"fmt"
	"image"
	"image/png"
	"io"
	"slices"

	"gvcsr/internal/imagefile/internal/raster"
)

func decodePNG(file *io.SectionReader, r raster.Request) (raster.Picture, error) {
	config, err := png.DecodeConfig(rewound(file))
	if err != nil {
		return raster.Picture{}, err
	}
	if err := raster.CheckSize(config.Width, config.Height); err != nil {
		return raster.Picture{}, err
	}
	samples := map[byte]int64{0: 1, 2: 3, 3: 1, 4: 2, 6: 4} // by colour type
	kind := peek(file, 24, 2)                               // the bit depth and colour type of IHDR
	if kind == nil {
		return raster.Picture{}, io.ErrUnexpectedEOF
	}
	need := int64(config.Width*config.Height) * int64(kind[0]) * samples[kind[1]] / 8 / raster.DeflateRatio
	if err := raster.CheckClaim(config.Width, config.Height, need, file.Size()); err != nil {
		return raster.Picture{}, err
	}
	p := raster.Picture{Orientation: orientation(pngChunk(file, "eXIf"))}
	if p.Image, err = png.Decode(bufio.NewReaderSize(rewound(file), 1<<16)); err != nil {
		return p, err
	}
	s, deep := deepSamples(p.Image)
	if r.Colour {
		p.Transparent, p.Deep = raster.IsTransparent(p.Image), deep
		p.Profile, p.ProfileFault = pngProfile(file)
	}
	if !deep {
		return p, nil
	}
	// By the standard, samples fill the range whatever sBIT says. But cameras also write it
	// over samples that they leave unscaled.
	if significant := significantBits(file); significant < 16 {
		if slices.Max(s.Values)>>significant != 0 {
			r.Depth = 16
		} else if r.Depth == 0 && !s.Widened() {
			r.Depth = significant
			p.Notices = []string{fmt.Sprintf("its samples are taken to have %d bits, as its sBIT chunk says", r.Depth)}
		}
	}
	level, notices, err := s.Narrow(r)
	if err != nil {
		return p, err
	}
	p.Image, p.Notices = s.Image(level), append(p.Notices, notices...)
	return p, nil
}

// significantBits returns what sBIT says of the first channel, from 8 to 16.
func significantBits(file *io.SectionReader) int {
	if chunk := pngChunk(file, "sBIT"); chunk != nil {
		if bits := peek(chunk, 0, 1); bits != nil {
			return min(max(int(bits[0]), 8), 16)
		}
	}
	return 16
}

// deepSamples returns the colours of a 16-bit image, without its alpha.
func deepSamples(img image.Image) (s raster.Samples, deep bool) {
	var pix []uint8
	s, stored := raster.Samples{Width: img.Bounds().Dx(), Height: img.Bounds().Dy(), Channels: 3}, 4
	switch m := img.(type) {
	case *image.Gray16:
		pix, s.Channels, stored = m.Pix, 1, 1
	case *image.RGBA64: // opaque
		pix = m.Pix
	case *image.NRGBA64:
		pix = m.Pix
	default:
		return s, false
	}
	s.Values = make([]uint16, 0, s.Width*s.Height*s.Channels)
	for pixel := range slices.Chunk(pix, 2*stored) {
		for c := range s.Channels {
			s.Values = append(s.Values, uint16(pixel[2*c])<<8|uint16(pixel[2*c+1]))
		}
	}
	return s, true
}
