package codecs

import (
	"context"
	"image"

	"gvcsr/baselines/codecs/internal/spiht"
)

func codeSPIHT(ctx context.Context, images []*image.Gray, bpp float64) (*greySet, error) {
	n := len(images)
	stream, err := spiht.Encode(ctx, images, int(bpp*float64(n*len(images[0].Pix))/8))
	if err != nil {
		return nil, err
	}
	result := sharedEqually[*image.Gray](len(stream), n)
	result.Images, err = spiht.Decode(ctx, stream)
	return result, err
}
