package codecs

import (
	"context"
	"fmt"
	"strings"
)

const (
	// One thread makes the stream repeatable. OBUs are the bare stream, with no container.
	aomencOptions = "--obu --good --cpu-used=2 --end-usage=q --tune=psnr --threads=1 --quiet"

	maxAV1Side = 65535
)

// codeAV1 codes images of one size as a sequence, and a single one as a still picture.
// aomenc chooses the order and each picture's quantiser.
func (v video[P]) codeAV1(ctx context.Context, images []P, level float64) (*codedSet[P], error) {
	size := images[0].Bounds().Size()
	if max(size.X, size.Y) > maxAV1Side {
		return nil, fmt.Errorf("%d×%d pixels exceed aomenc's limit of %d a side", size.X, size.Y, maxAV1Side)
	}
	chroma := ""
	if v.grey { // aomenc reads 4:2:0 even for a monochrome stream
		chroma = strings.Repeat("\x80", 2*((size.X+1)/2)*((size.Y+1)/2))
	}
	var raw []byte
	for _, img := range images {
		raw = append(v.pack(raw, img, size), chroma...)
	}
	args := fmt.Sprintf("%s %s --cq-level=%d --limit=%d --fps=25/1 -w %d -h %d -o out.obu in.yuv", aomencOptions, v.aomenc, int(level), len(images), size.X, size.Y)
	coded, err := aomenc.convert(ctx, map[string][]byte{"in.yuv": raw}, strings.Fields(args), "out.obu")
	if err != nil {
		return nil, err
	}
	decoded, err := aomdec.convert(ctx, map[string][]byte{"in.obu": coded[0]}, strings.Fields("--rawvideo --threads=1 -o out.yuv in.obu"), "out.yuv")
	if err != nil {
		return nil, err
	}
	result := sharedEqually[P](len(coded[0]), len(images))
	result.Images, err = v.split(aomdec, decoded[0], size, size, len(images))
	return result, err
}

func (v video[P]) codeAV1Still(ctx context.Context, img P, level float64) (int, P, error) {
	result, err := v.codeAV1(ctx, []P{img}, level)
	if err != nil {
		return 0, nil, err
	}
	return result.Bytes[0], result.Images[0], nil
}
