package registry

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/sparse"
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

// addedCodec runs a program's SetCodec under some values of its parameters, and checks what it returns.
type addedCodec struct{ values Values }

func (c addedCodec) Info() codecs.Info {
	m := c.values.method
	name := strings.TrimSpace(m.Name + " " + c.values.String())
	return codecs.Info{Name: name, Title: m.Title, Setting: m.Setting, Defaults: m.Defaults}
}

func (c addedCodec) build() (bound[SetCodec], error) {
	return bind(c.values, c.values.method.setCodec, nil)
}

func (c addedCodec) Version(context.Context) (string, error) {
	_, err := c.build() // so that values that contradict each other are refused before any work
	return c.values.Key(), err
}

func (c addedCodec) Code(ctx context.Context, pictures []sparse.Picture, setting float64) ([]codecs.Coded, error) {
	encoder, err := c.build()
	if err != nil {
		return nil, err
	}
	// The decoder is built apart, so that it knows only the parameters and the bytes.
	decoder, err := c.build()
	if err != nil {
		return nil, err
	}
	images := make([]*image.Gray, len(pictures))
	for i, p := range pictures {
		images[i] = compact(p.Gray).Gray
	}
	var parts [][]byte
	var coded []codecs.Coded
	err = encoder.run(func() (err error) {
		parts, err = encoder.method.Encode(ctx, images, setting)
		if err == nil {
			coded, err = charge(parts, pictures)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return coded, decoder.run(func() error {
		decoded, err := decoder.method.Decode(ctx, parts)
		if err != nil {
			return err
		}
		if len(decoded) != len(pictures) {
			return fmt.Errorf("it decoded %d images; want %d", len(decoded), len(pictures))
		}
		for i, img := range decoded {
			if want := pictures[i].Size(); img == nil || img.Rect.Size() != want {
				return fmt.Errorf("it did not decode image %d at its size of %d×%d", i+1, want.X, want.Y)
			}
			coded[i].Picture = compact(img)
		}
		return nil
	})
}

// compact copies an image to the origin, without gaps between its rows.
func compact(img *image.Gray) sparse.Picture {
	return sparse.Picture{Gray: img}.Crop(image.Rectangle{Max: img.Rect.Size()})
}

// charge gives each picture its share of the bytes. The shares add up to their number.
func charge(parts [][]byte, pictures []sparse.Picture) ([]codecs.Coded, error) {
	if len(parts) != 1 && len(parts) != len(pictures) {
		return nil, fmt.Errorf("it encoded %d images in %d parts; want one part, or one for each",
			len(pictures), len(parts))
	}
	if slices.ContainsFunc(parts, func(part []byte) bool { return len(part) == 0 }) {
		return nil, errors.New("it returned an empty part, and a rate of zero has no place on a curve")
	}
	coded := make([]codecs.Coded, len(pictures))
	if len(parts) == len(pictures) {
		for i, part := range parts {
			coded[i].Bytes = len(part)
		}
		return coded, nil
	}
	area := func(p sparse.Picture) int64 { return int64(p.Size().X) * int64(p.Size().Y) }
	var pixels int64
	for _, p := range pictures {
		pixels += area(p)
	}
	left := int64(len(parts[0]))
	for i, p := range pictures {
		share := left * area(p) / pixels
		coded[i].Bytes = int(share)
		left -= share
		pixels -= area(p)
	}
	return coded, nil
}
