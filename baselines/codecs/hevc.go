package codecs

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"slices"
	"strings"

	"gvcsr/sparse"
)

const (
	// x265's limits on a picture.
	minSide, maxWidth, maxHeight = 64, 8192, 4320

	// trueSizeBytes is the charge for telling the size of a padded picture.
	trueSizeBytes = 4

	// One thread makes the stream repeatable, and needs no wavefronts, which cost bits.
	// Non-conformance changes no stream that x265 would write without it. But the levels for pictures
	// above 2,228,224 pixels forbid 16×16 coding tree units, and x265 3.5 crashes or hangs as it refuses them.
	// Wavefronts only serve threads, and cost up to about 4% of the bits in the restricted anchors.
	x265Options = "--fps 25 --preset veryslow --tune psnr --no-info --no-scenecut" +
		" --pools none --no-wpp --frame-threads 1 --allow-non-conformance --log-level warning --no-progress"
)

// hevc configures x265 for a sequence of one size.
type hevc struct {
	intra      bool // no picture is predicted from another
	restricted bool // section IV-B: 16×16 and 8×8 blocks, no deblocking, no SAO
}

func (h hevc) options(qp int) string {
	options := " --keyint -1"
	if h.intra {
		options = " --keyint 1"
	}
	if h.restricted {
		options += " --ctu 16 --no-deblock --no-sao"
	}
	return fixedQP(qp) + options
}

func (h hevc) code(ctx context.Context, pictures []sparse.Picture, qp float64) ([]Coded, error) {
	s, err := encodeHEVC(ctx, pictures, h.options(int(qp)), nil)
	if err != nil {
		return nil, err
	}
	decoded, err := s.decode(ctx)
	if err != nil {
		return nil, err
	}
	coded := make([]Coded, len(pictures))
	for i, p := range decoded {
		coded[i] = Coded{p, len(s.pictures[i])}
	}
	coded[0].Bytes += s.sideBytes()
	return coded, nil
}

// fixedQP gives every picture the same QP, and keeps them in the order given.
func fixedQP(qp int) string { return fmt.Sprintf("--ipratio 1 --bframes 0 --qp %d", qp) }

// codeCRF lets x265 order the pictures, with B pictures, and allocate the bits among them.
func codeCRF(ctx context.Context, pictures []sparse.Picture, crf float64) ([]Coded, error) {
	s, err := encodeHEVC(ctx, pictures, fmt.Sprintf("--crf %v --aq-strength 0 --qcomp 0.5 --keyint -1", crf), nil)
	if err != nil {
		return nil, err
	}
	decoded, err := s.decode(ctx)
	if err != nil {
		return nil, err
	}
	coded := sharedEqually(len(slices.Concat(s.pictures...)), decoded)
	coded[0].Bytes += s.sideBytes()
	return coded, nil
}

func padded(size image.Point) image.Point {
	return image.Pt(max(size.X, minSide), max(size.Y, minSide))
}

// sequence is an HEVC stream, cut into pictures with the headers that precede them.
type sequence struct {
	video    video
	size     image.Point      // before padding
	pictures [][]byte         // in coding order
	recon    []sparse.Picture // the encoder's own reconstruction; nil in colour, where x265 writes only 8 of its bits
}

// sideBytes is what a decoder needs beside the stream.
func (s *sequence) sideBytes() int {
	if padded(s.size) != s.size {
		return s.video.sideBytes + trueSizeBytes
	}
	return s.video.sideBytes
}

func (s *sequence) decode(ctx context.Context) ([]sparse.Picture, error) {
	return s.video.decodeHEVC(ctx, slices.Concat(s.pictures...), s.size, len(s.pictures))
}

// encodeHEVC runs x265. A qpfile, unless nil, sets each picture's type and QP.
func encodeHEVC(ctx context.Context, images []sparse.Picture, options string, qpfile []byte) (*sequence, error) {
	size, v := images[0].Size(), videoOf(images)
	if size.X > maxWidth || size.Y > maxHeight {
		return nil, fmt.Errorf("%d×%d pixels exceed x265's limit of %d×%d", size.X, size.Y, maxWidth, maxHeight)
	}
	coded := padded(size)
	var raw []byte
	for _, img := range images {
		raw = v.appendFrame(raw, img, coded)
	}
	inputs := map[string][]byte{"in.yuv": raw}
	if qpfile != nil {
		inputs["qp.txt"], options = qpfile, options+" --qpfile qp.txt"
	}
	args := fmt.Sprintf("--input in.yuv --input-res %dx%d %s %s %s --output out.hevc --recon out.yuv",
		coded.X, coded.Y, v.x265, x265Options, options)
	files, err := x265.convert(ctx, inputs, strings.Fields(args), "out.hevc", "out.yuv")
	if err != nil {
		return nil, err
	}
	s := &sequence{video: v, size: size, pictures: splitPictures(files[0])}
	if len(s.pictures) != len(images) {
		return nil, fmt.Errorf("x265 wrote %d pictures of %d", len(s.pictures), len(images))
	}
	if v == greyVideo {
		s.recon, err = greyVideo.split(x265, files[1], coded, size, len(images))
	}
	return s, err
}

func (v video) decodeHEVC(ctx context.Context, stream []byte, size image.Point, count int) ([]sparse.Picture, error) {
	args := "-v error -xerror -threads 1 -f hevc -i pipe:0 -f rawvideo " + v.ffmpeg + " pipe:1"
	raw, err := ffmpeg.pipe(ctx, stream, strings.Fields(args)...)
	if err != nil {
		return nil, err
	}
	return v.split(ffmpeg, raw, padded(size), size, count)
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
