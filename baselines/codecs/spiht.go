package codecs

import (
	"context"

	"gvcsr/baselines/codecs/internal/spiht"
	"gvcsr/sparse"
)

func codeSPIHT(ctx context.Context, pictures []sparse.Picture, bpp float64) ([]Coded, error) {
	pixels := len(pictures) * len(pictures[0].Gray.Pix)
	stream, err := spiht.Encode(ctx, grays(pictures), int(bpp*float64(pixels)/8))
	if err != nil {
		return nil, err
	}
	decoded, err := spiht.Decode(ctx, stream)
	return sharedEqually(len(stream), greyPictures(decoded)), err
}
