package codecs

import (
	"context"
	"fmt"
	"math/bits"
	"strings"
)

// codeJPEG2000 writes a bare codestream, without the JP2 boxes.
func (s still[P]) codeJPEG2000(ctx context.Context, img P, bpp float64) (int, P, error) {
	// OpenJPEG refuses its usual six resolutions on an image under 32 pixels a side.
	resolutions := min(6, bits.Len(uint(min(img.Bounds().Dx(), img.Bounds().Dy()))))
	in, out := "in."+s.extension, "out."+s.extension
	args := fmt.Sprintf("-i %s -o out.j2k -I -n %d -r %.6f", in, resolutions, s.bits/bpp)
	coded, err := opjCompress.convert(ctx, map[string][]byte{in: s.write(img)}, strings.Fields(args), "out.j2k")
	if err != nil {
		return 0, nil, err
	}
	output, err := opjDecompress.convert(ctx, map[string][]byte{"in.j2k": coded[0]}, strings.Fields("-i in.j2k -o "+out), out)
	if err != nil {
		return 0, nil, err
	}
	decoded, err := s.read(output[0])
	return len(coded[0]), decoded, err
}
