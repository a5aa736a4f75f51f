package imagefile

import (
	"bufio"
	"encoding/binary"
	"image"
	"image/png"
	"io"
	"math"
	"slices"
)

func decodePNG(file *io.SectionReader, r request) (raster, error) {
	if err := checkPNGHeader(file); err != nil {
		return raster{}, err
	}
	img, err := png.Decode(bufio.NewReaderSize(rewound(file), 1<<16))
	if err != nil {
		return raster{}, err
	}
	p := raster{image: img, frames: furtherPNGFrames(file), split: "ffmpeg -i {in} -vsync 0 {out}-%d.png"}
	p.readPNGTags(file)
	if r.whole {
		p.alpha = alphaOf(img)
	}
	s, deep := deepSamples(img)
	if !deep {
		return p, nil
	}
	if bearsOutSBIT(file, s) {
		r.Depth = 16
	}
	c, err := r.judge(s)
	if err != nil {
		return raster{}, err
	}
	p.setSamples(s, c, r)
	return p, nil
}

func checkPNGHeader(file *io.SectionReader) error {
	config, err := png.DecodeConfig(rewound(file))
	if err != nil {
		return err
	}
	if err := checkSize(config.Width, config.Height); err != nil {
		return err
	}
	channels := map[byte]int64{0: 1, 2: 3, 3: 1, 4: 2, 6: 4} // by colour type
	kind := peek(file, 24, 2)                                // the bit depth and colour type of IHDR
	if kind == nil {
		return io.ErrUnexpectedEOF
	}
	need := int64(config.Width*config.Height) * int64(kind[0]) * channels[kind[1]] / 8 / deflateRatio
	return checkClaim(config.Width, config.Height, need, file.Size())
}

// furtherPNGFrames counts an animation's frames, but for the one that is the picture itself.
func furtherPNGFrames(file *io.SectionReader) (frames int) {
	afterPixels := false
	for name := range pngChunks(file) {
		afterPixels = afterPixels || name == "IDAT"
		if afterPixels && name == "fcTL" {
			frames++
		}
	}
	return frames
}

// bearsOutSBIT reports whether the samples were scaled to the full range from the bits that sBIT names,
// as the standard demands. Cameras also write the chunk over unscaled samples, and it then settles nothing.
func bearsOutSBIT(file *io.SectionReader, s samples) bool {
	significant := 16
	for name, body := range pngChunks(file) {
		if depth := peek(body, 0, 1); name == "sBIT" && depth != nil {
			significant = int(depth[0])
		}
	}
	if significant < 1 || significant >= 16 {
		return false
	}
	idle := 16 - significant
	if s.multiplesOf(1<<idle) || slices.Max(s.values)>>significant != 0 && s.peak()>>significant != 0 {
		return true
	}
	full := scale{white: 1<<significant - 1}
	return !slices.ContainsFunc(s.values, func(v uint16) bool {
		repeated := v>>idle<<idle | v>>significant
		truncated := uint16(uint32(v>>idle) * math.MaxUint16 / uint32(full.white))
		return v != full.widen(v>>idle) && v != repeated && v != truncated
	})
}

// deepSamples returns the colours of a 16-bit image, without its alpha.
func deepSamples(img image.Image) (s samples, deep bool) {
	var pix []uint8
	s = samples{width: img.Bounds().Dx(), height: img.Bounds().Dy(), channels: 3}
	stored := 4
	switch m := img.(type) {
	case *image.Gray16:
		pix, s.channels, stored = m.Pix, 1, 1
	case *image.RGBA64: // opaque
		pix = m.Pix
	case *image.NRGBA64:
		pix = m.Pix
	default:
		return s, false
	}
	s.values = make([]uint16, 0, s.width*s.height*s.channels)
	for pixel := range slices.Chunk(pix, 2*stored) {
		for c := range s.channels {
			s.values = append(s.values, binary.BigEndian.Uint16(pixel[2*c:]))
		}
	}
	return s, true
}
