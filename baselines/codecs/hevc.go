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
	x265Options = "--input-csp i400 --fps 25 --preset veryslow --tune psnr --no-info --ipratio 1 --bframes 0 --no-scenecut" +
		" --pools none --no-wpp --frame-threads 1 --log-level error --no-progress"
)

// hevc configures x265 for a sequence of one size.
type hevc struct {
	intra      bool // no picture is predicted from another
	restricted bool // section IV-B: 16×16 and 8×8 blocks, no deblocking, no SAO
}

func (h hevc) code(ctx context.Context, images []*image.Gray, qp float64) (*Result, error) {
	options := "--keyint -1"
	if h.intra {
		options = "--keyint 1"
	}
	if h.restricted {
		options += " --ctu 16 --no-deblock --no-sao"
	}
	coded, err := encodeHEVC(ctx, images, int(qp), options, nil)
	if err != nil {
		return nil, err
	}
	result, size := newResult(len(images)), images[0].Rect.Size()
	for i, picture := range coded.pictures {
		result.Bytes[i] = len(picture)
	}
	if padded(size) != size {
		result.Bytes[0] += trueSizeBytes
	}
	result.Images, err = decodeHEVC(ctx, slices.Concat(coded.pictures...), size, len(images))
	return result, err
}

func padded(size image.Point) image.Point {
	return image.Pt(max(size.X, minSide), max(size.Y, minSide))
}

// sequence is an HEVC stream, cut into pictures with the headers that precede them.
type sequence struct {
	pictures [][]byte
	recon    []*image.Gray // the encoder's own reconstruction
}

// encodeHEVC runs x265. A qpfile, unless nil, sets each picture's type and QP.
func encodeHEVC(ctx context.Context, images []*image.Gray, qp int, options string, qpfile []byte) (*sequence, error) {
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
	args := fmt.Sprintf("--input in.yuv --input-res %dx%d %s %s --qp %d --output out.hevc --recon out.yuv", coded.X, coded.Y, x265Options, options, qp)
	files, err := x265.convert(ctx, inputs, strings.Fields(args), "out.hevc", "out.yuv")
	if err != nil {
		return nil, err
	}
	s := &sequence{pictures: splitPictures(files[0])}
	if len(s.pictures) != len(images) {
		return nil, fmt.Errorf("x265 wrote %d pictures of %d", len(s.pictures), len(images))
	}
	s.recon, err = splitFrames(x265, files[1], size, len(images))
	return s, err
}

func decodeHEVC(ctx context.Context, stream []byte, size image.Point, count int) ([]*image.Gray, error) {
	args := "-v error -xerror -threads 1 -f hevc -i pipe:0 -f rawvideo -pix_fmt gray pipe:1"
	raw, err := ffmpeg.run(ctx, "", stream, strings.Fields(args)...)
	if err != nil {
		return nil, err
	}
	return splitFrames(ffmpeg, raw, size, count)
}

func splitFrames(from program, raw []byte, size image.Point, count int) ([]*image.Gray, error) {
	coded := padded(size)
	if want := count * coded.X * coded.Y; len(raw) != want {
		return nil, fmt.Errorf("%s returned %d pixels; want %d", from.name, len(raw), want)
	}
	var frames []*image.Gray
	for pix := range slices.Chunk(raw, coded.X*coded.Y) {
		frames = append(frames, resized(&image.Gray{Pix: pix, Stride: coded.X, Rect: image.Rectangle{Max: coded}}, size))
	}
	return frames, nil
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
