package codecs

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"slices"
	"strings"
)

const (
	// x265's limits on a picture.
	minSide, maxWidth, maxHeight = 64, 8192, 4320

	// trueSizeBytes is the charge for telling the size of a padded picture.
	trueSizeBytes = 4

	// One thread makes the stream repeatable, and needs no wavefronts, which cost bits.
	// Non-conformance changes no stream that x265 would write without it. But the levels for pictures
	// above 2,228,224 pixels forbid 16×16 coding tree units, and x265 3.5 crashes or hangs as it refuses them.
	x265Options = "--input-csp i400 --fps 25 --preset veryslow --tune psnr --no-info --no-scenecut" +
		" --pools none --no-wpp --frame-threads 1 --allow-non-conformance --log-level warning --no-progress"
)

// hevc configures x265 for a sequence of one size.
type hevc struct {
	intra      bool // no picture is predicted from another
	restricted bool // section IV-B: 16×16 and 8×8 blocks, no deblocking, no SAO
}

func (h hevc) code(ctx context.Context, images []*image.Gray, qp float64) (*Result, error) {
	options := " --keyint -1"
	if h.intra {
		options = " --keyint 1"
	}
	if h.restricted {
		options += " --ctu 16 --no-deblock --no-sao"
	}
	coded, err := encodeHEVC(ctx, images, fixedQP(int(qp))+options, nil)
	if err != nil {
		return nil, err
	}
	result := newResult(len(images))
	for i, picture := range coded.pictures {
		result.Bytes[i] = len(picture)
	}
	return result, coded.decode(ctx, images[0].Rect.Size(), result)
}

// fixedQP gives every picture the same QP, and keeps them in the order given.
func fixedQP(qp int) string { return fmt.Sprintf("--ipratio 1 --bframes 0 --qp %d", qp) }

// codeCRF lets x265 order the pictures, with B pictures, and allocate the bits among them.
func codeCRF(ctx context.Context, images []*image.Gray, crf float64) (*Result, error) {
	coded, err := encodeHEVC(ctx, images, fmt.Sprintf("--crf %v --aq-strength 0 --qcomp 0.5 --keyint -1", crf), nil)
	if err != nil {
		return nil, err
	}
	result := sharedEqually(len(slices.Concat(coded.pictures...)), len(images))
	return result, coded.decode(ctx, images[0].Rect.Size(), result)
}

func padded(size image.Point) image.Point {
	return image.Pt(max(size.X, minSide), max(size.Y, minSide))
}

// sequence is an HEVC stream, cut into pictures with the headers that precede them.
type sequence struct {
	pictures [][]byte      // in coding order
	recon    []*image.Gray // the encoder's own reconstruction
}

// decode completes a result that has the stream's bytes, for images of the given size.
func (s *sequence) decode(ctx context.Context, size image.Point, result *Result) (err error) {
	if padded(size) != size {
		result.Bytes[0] += trueSizeBytes
	}
	result.Images, err = decodeHEVC(ctx, slices.Concat(s.pictures...), size, len(s.pictures))
	return err
}

// encodeHEVC runs x265. A qpfile, unless nil, sets each picture's type and QP.
func encodeHEVC(ctx context.Context, images []*image.Gray, options string, qpfile []byte) (*sequence, error) {
	size := images[0].Rect.Size()
	if size.X > maxWidth || size.Y > maxHeight {
		return nil, fmt.Errorf("%d×%d pixels exceed x265's limit of %d×%d", size.X, size.Y, maxWidth, maxHeight)
	}
	coded := padded(size)
	var raw []byte
	for _, img := range images {
		raw = append(raw, resized(img, coded).Pix...)
	}
	inputs := map[string][]byte{"in.yuv": raw}
	if qpfile != nil {
		inputs["qp.txt"], options = qpfile, options+" --qpfile qp.txt"
	}
	args := fmt.Sprintf("--input in.yuv --input-res %dx%d %s %s --output out.hevc --recon out.yuv", coded.X, coded.Y, x265Options, options)
	files, err := x265.convert(ctx, inputs, strings.Fields(args), "out.hevc", "out.yuv")
	if err != nil {
		return nil, err
	}
	s := &sequence{pictures: splitPictures(files[0])}
	if len(s.pictures) != len(images) {
		return nil, fmt.Errorf("x265 wrote %d pictures of %d", len(s.pictures), len(images))
	}
	s.recon, err = splitRaw(x265, files[1], coded, size, len(images))
	return s, err
}

func decodeHEVC(ctx context.Context, stream []byte, size image.Point, count int) ([]*image.Gray, error) {
	args := "-v error -xerror -threads 1 -f hevc -i pipe:0 -f rawvideo -pix_fmt gray pipe:1"
	raw, err := ffmpeg.pipe(ctx, stream, strings.Fields(args)...)
	if err != nil {
		return nil, err
	}
	return splitRaw(ffmpeg, raw, padded(size), size, count)
}

// splitPictures cuts an Annex B stream after each slice, of which x265 writes one a picture.
func splitPictures(stream []byte) (pictures [][]byte) {
	const firstNonSlice = 32 // among NAL unit types, H.265 table 7-1
	startCode := []byte{0, 0, 1}
	units := bytes.Split(stream, startCode)
	start, end := 0, len(units[0])
	for _, unit := range units[1:] {
		end += len(startCode) + len(unit)
		if len(unit) > 0 && unit[0]>>1 < firstNonSlice {
			picture := bytes.TrimRight(stream[start:end], "\x00") // such a zero opens the next start code
			pictures, start = append(pictures, picture), start+len(picture)
		}
	}
	return pictures
}
