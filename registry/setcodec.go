package registry

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"slices"

	"gvcsr/baselines/codecs"
)

// A SetCodec turns a set of grey images into bytes, and back. It does not score itself:
// its rate is the size of those bytes, and its quality that of what Decode makes of them.
type SetCodec interface {
	// Encode returns one part for each image, which counts towards that image's rate,
	// or a single part, which the images share in proportion to their pixels.
	// Each image starts at (0, 0), and its rows follow each other in Pix.
	Encode(ctx context.Context, images []*image.Gray, setting float64) (parts [][]byte, err error)
	// Decode returns the images in the same order. It is called on another
	// value than Encode was, and is told neither the setting nor the sizes.
	Decode(ctx context.Context, parts [][]byte) ([]*image.Gray, error)
}

type guardedSetCodec struct {
	bound[SetCodec]
	decoder bound[SetCodec]
}

func (g guardedSetCodec) Code(ctx context.Context, images []*image.Gray, setting float64) (*codecs.Result, error) {
	var parts [][]byte
	result := new(codecs.Result)
	err := g.run(func() (err error) {
		if parts, err = g.method.Encode(ctx, compact(images), setting); err == nil {
			result.Bytes, err = charge(parts, images)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return result, g.decoder.run(func() error {
		decoded, err := g.decoder.method.Decode(ctx, parts)
		if err != nil {
			return err
		}
		if len(decoded) != len(images) {
			return fmt.Errorf("it decoded %d images; want %d", len(decoded), len(images))
		}
		for i, img := range decoded {
			if want := images[i].Rect.Size(); img == nil || img.Rect.Size() != want {
				return fmt.Errorf("it did not decode image %d at its size of %d×%d", i+1, want.X, want.Y)
			}
		}
		result.Images = compact(decoded)
		return nil
	})
}

// compact copies images to the origin, without gaps between their rows.
func compact(images []*image.Gray) []*image.Gray {
	copies := make([]*image.Gray, len(images))
	for i, img := range images {
		copies[i] = image.NewGray(image.Rectangle{Max: img.Rect.Size()})
		draw.Draw(copies[i], copies[i].Rect, img, img.Rect.Min, draw.Src)
	}
	return copies
}

// charge returns each image's share of the bytes. The shares add up to their number.
func charge(parts [][]byte, images []*image.Gray) ([]int, error) {
	if len(parts) != 1 && len(parts) != len(images) {
		return nil, fmt.Errorf("it encoded %d images in %d parts; want one part, or one for each", len(images), len(parts))
	}
	if slices.ContainsFunc(parts, func(part []byte) bool { return len(part) == 0 }) {
		return nil, errors.New("it returned an empty part, and a rate of zero has no place on a curve")
	}
	bytes := make([]int, len(images))
	if len(parts) == len(images) {
		for i, part := range parts {
			bytes[i] = len(part)
		}
		return bytes, nil
	}
	var pixels int64
	for _, img := range images {
		pixels += int64(img.Rect.Dx()) * int64(img.Rect.Dy())
	}
	left := int64(len(parts[0]))
	for i, img := range images {
		own := int64(img.Rect.Dx()) * int64(img.Rect.Dy())
		share := left * own / pixels
		bytes[i], left, pixels = int(share), left-share, pixels-own
	}
	return bytes, nil
}
