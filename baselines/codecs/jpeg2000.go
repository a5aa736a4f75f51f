package codecs

import (
	"context"
	"fmt"
	"image"
	"math/bits"
	"strings"

	"gvcsr/internal/fileio/imagefile"
)

// codeJPEG2000 writes a bare codestream, without the JP2 boxes.
func codeJPEG2000(ctx context.Context, img *image.Gray, bpp float64) (int, *image.Gray, error) {
	// OpenJPEG refuses its usual six resolutions on an image under 32 pixels a side.
	resolutions := min(6, bits.Len(uint(min(img.Rect.Dx(), img.Rect.Dy()))))
	args := fmt.Sprintf("-i in.pgm -o out.j2k -I -n %d -r %.6f", resolutions, 8/bpp)
	coded, err := opjCompress.convert(ctx, map[string][]byte{"in.pgm": pgm(img)}, strings.Fields(args), "out.j2k")
	if err != nil {
		return 0, nil, err
	}
	output, err := opjDecompress.convert(ctx, map[string][]byte{"in.j2k": coded[0]}, strings.Fields("-i in.j2k -o out.pgm"), "out.pgm")
	if err != nil {
		return 0, nil, err
	}
	decoded, err := imagefile.DecodeBytes(output[0])
	return len(coded[0]), decoded, err
}
