package imagefile

import (
	"bufio"
	"image"
	"io"

	"golang.org/x/image/webp"
)

func decodeWebP(file *io.SectionReader, r request) (raster, error) {
	if webpChunk(file, "ANIM") != nil {
		return raster{}, &unsupported{Kind: "animated WebP", Command: "convert {in} -coalesce +adjoin {out}.png"}
	}
	config, err := webp.DecodeConfig(rewound(file))
	if err != nil {
		return raster{}, err
	}
	if err := checkSize(config.Width, config.Height); err != nil {
		return raster{}, err
	}
	if webpChunk(file, "VP8 ") != nil { // the modes of a lossy 16×16 block take over a bit
		need := int64(config.Width*config.Height) / (16 * 16 * 8)
		if err := checkClaim(config.Width, config.Height, need, file.Size()); err != nil {
			return raster{}, err
		}
	}
	img, err := webp.Decode(bufio.NewReaderSize(rewound(file), 1<<16))
	if err != nil {
		return raster{}, err
	}
	var p raster
	if r.whole {
		p.alpha = alphaOf(img)
	}
	for _, tag := range [][2]string{{"EXIF", kindEXIF}, {"XMP ", kindXMP}, {"ICCP", kindICC}} {
		if body := webpChunk(file, tag[0]); body != nil {
			p.readTag(tag[1], body)
		}
	}
	if withAlpha, ok := img.(*image.NYCbCrA); ok {
		img = &withAlpha.YCbCr
	}
	if lossy, ok := img.(*image.YCbCr); ok {
		widen(lossy)
	}
	p.image = img
	return p, nil
}

// widen takes video's ranges, 16..235 and 16..240, which the decoder leaves as they are,
// to the full ones that image.YCbCr means.
func widen(m *image.YCbCr) {
	for i, y := range m.Y {
		m.Y[i] = uint8(((min(max(int(y), 16), 235)-16)*255 + 219/2) / 219)
	}
	for _, plane := range [][]uint8{m.Cb, m.Cr} {
		for i, c := range plane {
			plane[i] = uint8(((min(max(int(c), 16), 240)-16)*255 + 224/2) / 224)
		}
	}
}
