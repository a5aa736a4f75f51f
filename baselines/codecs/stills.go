package codecs

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"gvcsr/internal/imagefile"
	"gvcsr/sparse"
)

func codeJPEG(ctx context.Context, p sparse.Picture, quality float64) (Coded, error) {
	components := "-grayscale"
	if p.RGB != nil {
		components = "-sample 1x1"
	}
	args := fmt.Sprintf("%s -baseline -optimize -quality %d", components, int(quality))
	stream, err := cjpeg.pipe(ctx, netpbm(p), strings.Fields(args)...)
	if err != nil {
		return Coded{}, err
	}
	output, err := djpeg.pipe(ctx, stream, "-pnm")
	if err != nil {
		return Coded{}, err
	}
	return readLike(p, output, len(stream))
}

// codeJPEG2000 writes a bare codestream, without the JP2 boxes.
func codeJPEG2000(ctx context.Context, p sparse.Picture, bpp float64) (Coded, error) {
	in, out, rawBPP := "in.pgm", "out.pgm", 8.0
	if p.RGB != nil {
		in, out, rawBPP = "in.ppm", "out.ppm", 24
	}
	// OpenJPEG refuses its usual six resolutions on an image under 32 pixels a side.
	resolutions := min(6, bits.Len(uint(min(p.Size().X, p.Size().Y))))
	args := strings.Fields(fmt.Sprintf("-i %s -o out.j2k -I -n %d -r %.6f", in, resolutions, rawBPP/bpp))
	written, err := opjCompress.convert(ctx, map[string][]byte{in: netpbm(p)}, args, "out.j2k")
	if err != nil {
		return Coded{}, err
	}
	stream := withoutComment(written[0])
	args = strings.Fields("-i in.j2k -o " + out)
	output, err := opjDecompress.convert(ctx, map[string][]byte{"in.j2k": stream}, args, out)
	if err != nil {
		return Coded{}, err
	}
	return readLike(p, output[0], len(stream))
}

// withoutComment takes from a codestream's main header the 39 bytes or so in which OpenJPEG names itself.
// No decoder needs them, and no option leaves them out.
func withoutComment(stream []byte) []byte {
	const comment, firstTile = 0xFF64, 0xFF90 // the markers COM and SOT
	for at := 2; at+4 <= len(stream); {
		marker, end := binary.BigEndian.Uint16(stream[at:]), at+2+int(binary.BigEndian.Uint16(stream[at+2:]))
		if marker == firstTile || end > len(stream) {
			break
		}
		if marker == comment {
			return slices.Delete(stream, at, end)
		}
		at = end
	}
	return stream
}

func netpbm(p sparse.Picture) []byte {
	var file bytes.Buffer
	_ = imagefile.WriteNetpbm(&file, p) // a buffer takes every byte
	return file.Bytes()
}

// readLike reads a decoder's file in colour if the original has colour.
func readLike(original sparse.Picture, file []byte, streamSize int) (Coded, error) {
	decoded, err := imagefile.Options{Colour: original.RGB != nil}.DecodeBytes(file)
	return Coded{decoded.Picture, streamSize}, err
}
