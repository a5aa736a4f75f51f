package codecs

import (
	"context"
	"fmt"
	"image"
	"strconv"

	"gvcsr/internal/fileio/imagefile"
)

func codeJPEG(ctx context.Context, img *image.Gray, quality float64) (int, *image.Gray, error) {
	stream, err := cjpeg.pipe(ctx, pgm(img), "-grayscale", "-baseline", "-optimize", "-quality", strconv.Itoa(int(quality)))
	if err != nil {
		return 0, nil, err
	}
	output, err := djpeg.pipe(ctx, stream, "-pnm")
	if err != nil {
		return 0, nil, err
	}
	decoded, err := imagefile.DecodeBytes(output)
	return len(stream), decoded, err
}

func pgm(img *image.Gray) []byte {
	return append(fmt.Appendf(nil, "P5\n%d %d\n255\n", img.Rect.Dx(), img.Rect.Dy()), img.Pix...)
}
