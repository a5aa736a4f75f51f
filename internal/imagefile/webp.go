package imagefile

import (
	"bufio"
	"image"
	"io"

	"golang.org/x/image/webp"

	"gvcsr/internal/imagefile/internal/raster"
)

func decodeWebP(file *io.SectionReader, r raster.Request) (raster.Picture, error) {
	if webpChunk(file, "ANIM") != nil {
		return raster.Picture{}, &raster.Unsupported{Kind: "animated WebP", Command: raster.Convert}
	}
	config, err := webp.DecodeConfig(rewound(file))
	if err != nil {
		return raster.Picture{}, err
	}
	if err := raster.CheckSize(config.Width, config.Height); err != nil {
		return raster.Picture{}, err
	}
	if webpChunk(file, "VP8 ") != nil { // the modes of a lossy 16×16 block take over a bit
		if err := raster.CheckClaim(config.Width, config.Height, int64(config.Width*config.Height)/(16*16*8), file.Size()); err != nil {
			return raster.Picture{}, err
		}
	}
	img, err := webp.Decode(bufio.NewReaderSize(rewound(file), 1<<16))
	if err != nil {
		return raster.Picture{}, err
	}
	var extras raster.Extras
	if r.Colour {
		extras.Transparent = raster.IsTransparent(img)
		extras.Profile, extras.ProfileFault = readProfile(webpChunk(file, "ICCP"))
	}
	if withAlpha, ok := img.(*image.NYCbCrA); ok {
		img = &withAlpha.YCbCr
	}
	if lossy, ok := img.(*image.YCbCr); ok {
		widen(lossy)
	}
	return raster.Picture{Image: img, Orientation: orientation(webpChunk(file, "EXIF")), Extras: extras}, nil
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
