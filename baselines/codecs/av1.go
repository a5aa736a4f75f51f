package codecs

import (
	"context"
	"fmt"
	"strings"

	"gvcsr/sparse"
)

const (
	// One thread makes the stream repeatable. OBUs are the bare stream, with no container.
	aomencOptions = "--obu --good --cpu-used=2 --end-usage=q --tune=psnr --threads=1 --quiet"

	maxAV1Side = 65535
)

// codeAV1 codes images of one size as a sequence, and a single one as a still picture.
// aomenc chooses the order and each picture's quantiser.
func codeAV1(ctx context.Context, pictures []sparse.Picture, level float64) ([]Coded, error) {
	size, v := pictures[0].Size(), videoOf(pictures)
	if max(size.X, size.Y) > maxAV1Side {
		return nil, fmt.Errorf("%d×%d pixels exceed aomenc's limit of %d a side", size.X, size.Y, maxAV1Side)
	}
	chroma := ""
	if v == greyVideo { // aomenc reads 4:2:0 even for a monochrome stream
		chroma = strings.Repeat("\x80", 2*((size.X+1)/2)*((size.Y+1)/2))
	}
	var raw []byte
	for _, p := range pictures {
		raw = append(v.appendFrame(raw, p, size), chroma...)
	}
	args := fmt.Sprintf("%s %s --cq-level=%d --limit=%d --fps=25/1 -w %d -h %d -o out.obu in.yuv",
		aomencOptions, v.aomenc, int(level), len(pictures), size.X, size.Y)
	stream, err := aomenc.convert(ctx, map[string][]byte{"in.yuv": raw}, strings.Fields(args), "out.obu")
	if err != nil {
		return nil, err
	}
	args = "--rawvideo --threads=1 -o out.yuv in.obu"
	output, err := aomdec.convert(ctx, map[string][]byte{"in.obu": stream[0]}, strings.Fields(args), "out.yuv")
	if err != nil {
		return nil, err
	}
	decoded, err := v.split(aomdec, output[0], size, size, len(pictures))
	return sharedEqually(len(stream[0])+v.sideBytes, decoded), err
}

func codeAV1Still(ctx context.Context, p sparse.Picture, level float64) (Coded, error) {
	coded, err := codeAV1(ctx, []sparse.Picture{p}, level)
	if err != nil {
		return Coded{}, err
	}
	return coded[0], nil
}
