package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"io"

	"gvcsr/internal/imagefile/internal/raster"
)

func decodeGIF(file *io.SectionReader, r raster.Request) (raster.Picture, error) {
	data, err := readAll(file)
	if err != nil {
		return raster.Picture{}, err
	}
	config, err := gif.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return raster.Picture{}, err
	}
	if err := raster.CheckSize(config.Width, config.Height); err != nil {
		return raster.Picture{}, err
	}
	width, height, table := firstGIFImage(data)
	if err := raster.CheckClaim(width, height, int64(width)*int64(height)/raster.LZWRatio, file.Size()); err != nil {
		return raster.Picture{}, err
	}
	img, err := gif.Decode(bytes.NewReader(data))
	p := raster.Picture{Image: img}
	p.Transparent = r.Colour && err == nil && raster.IsTransparent(img)
	if indexed, ok := img.(*image.Paletted); ok { // image/gif has blackened the transparent colour
		for i := range min(len(indexed.Palette), len(table)/3) {
			indexed.Palette[i] = color.NRGBA{R: table[3*i], G: table[3*i+1], B: table[3*i+2], A: 0xFF}
		}
	}
	return p, err
}

// firstGIFImage returns the first image's size and colour table, or zeros if the file is damaged.
func firstGIFImage(data []byte) (width, height int, table []byte) {
	const screenDescriptor, imageDescriptor, extension, hasTable = 13, 10, '!', 0x80
	take := func(n int) []byte {
		part := make([]byte, n)
		data = data[copy(part, data):]
		return part
	}
	takeTable := func(flags byte) {
		if flags&hasTable != 0 {
			table = take(3 << (1 + flags&7))
		}
	}
	takeTable(take(screenDescriptor)[10])
	for len(data) > 0 && data[0] == extension {
		take(2)
		for n := take(1)[0]; n > 0; n = take(1)[0] {
			take(int(n))
		}
	}
	d := take(imageDescriptor)
	if d[0] != ',' {
		return 0, 0, nil
	}
	takeTable(d[9])
	return int(d[5]) | int(d[6])<<8, int(d[7]) | int(d[8])<<8, table
}
