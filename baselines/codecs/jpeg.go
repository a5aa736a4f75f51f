package codecs

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"strings"

	"gvcsr/internal/imagefile"
)

// A still says how a picture passes to and from the image codecs as a Netpbm file.
type still[P picture] struct {
	extension string
	bits      float64 // of a pixel
	cjpeg     string  // the options that choose the components
	write     func(P) []byte
	read      func([]byte) (P, error)
}

var (
	greyStill   = still[*image.Gray]{"pgm", 8, "-grayscale", pgm, imagefile.DecodeBytes}
	colourStill = still[*image.RGBA]{"ppm", 24, "-sample 1x1", ppm, imagefile.DecodeRGB}
)

func (s still[P]) codeJPEG(ctx context.Context, img P, quality float64) (int, P, error) {
	stream, err := cjpeg.pipe(ctx, s.write(img), strings.Fields(fmt.Sprintf("%s -baseline -optimize -quality %d", s.cjpeg, int(quality)))...)
	if err != nil {
		return 0, nil, err
	}
	output, err := djpeg.pipe(ctx, stream, "-pnm")
	if err != nil {
		return 0, nil, err
	}
	decoded, err := s.read(output)
	return len(stream), decoded, err
}

func pgm(img *image.Gray) []byte {
	return append(fmt.Appendf(nil, "P5\n%d %d\n255\n", img.Rect.Dx(), img.Rect.Dy()), img.Pix...)
}

func ppm(img *image.RGBA) []byte {
	var file bytes.Buffer
	_ = imagefile.WritePPM(&file, img) // a buffer takes every byte
	return file.Bytes()
}
