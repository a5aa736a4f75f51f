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

// A ColourSetCodec is a SetCodec that can also run where a spec has `colour: true`.
// Its two further methods keep to the rules of Encode and Decode. Alpha is 255, and is not measured.
type ColourSetCodec interface {
	SetCodec
	EncodeColour(ctx context.Context, images []*image.RGBA, setting float64) (parts [][]byte, err error)
	DecodeColour(ctx context.Context, parts [][]byte) ([]*image.RGBA, error)
}

// addedCodec runs a program's SetCodec under some values of its parameters, and checks what it returns.
type addedCodec struct{ values Values }

func (c addedCodec) Info() codecs.Info {
	m := c.values.method
	name := strings.TrimSpace(m.Name + " " + c.values.String())
	return codecs.Info{Name: name, Title: m.Title, Setting: m.Setting, Defaults: m.Defaults, Colour: m.colour}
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
	var parts [][]byte
	var coded []codecs.Coded
	err = encoder.run(func() (err error) {
		parts, err = encodeSet(ctx, encoder.method, pictures, setting)
		if err == nil {
			coded, err = charge(parts, pictures)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return coded, decoder.run(func() error {
		decoded, err := decodeSet(ctx, decoder.method, parts, pictures[0].RGB != nil)
		if err != nil {
			return err
		}
		if len(decoded) != len(pictures) {
			return fmt.Errorf("it decoded %d images; want %d", len(decoded), len(pictures))
		}
		for i, p := range decoded {
			if want := pictures[i].Size(); p.Size() != want {
				return fmt.Errorf("it did not decode image %d at its size of %d×%d", i+1, want.X, want.Y)
			}
			coded[i].Picture = compact(p)
		}
		return nil
	})
}

var errOnlyGrey = errors.New("with these parameters it codes grey images only")

// encodeSet gives the codec copies of the pictures.
func encodeSet(ctx context.Context, c SetCodec, pictures []sparse.Picture, setting float64) ([][]byte, error) {
	var grey []*image.Gray
	var rgb []*image.RGBA
	for _, p := range pictures {
		p = compact(p)
		grey, rgb = append(grey, p.Gray), append(rgb, p.RGB)
	}
	if pictures[0].RGB == nil {
		return c.Encode(ctx, grey, setting)
	}
	colour, ok := c.(ColourSetCodec)
	if !ok {
		return nil, errOnlyGrey
	}
	return colour.EncodeColour(ctx, rgb, setting)
}

func decodeSet(ctx context.Context, c SetCodec, parts [][]byte, inColour bool) (pictures []sparse.Picture, err error) {
	if !inColour {
		images, err := c.Decode(ctx, parts)
		for _, img := range images {
			pictures = append(pictures, sparse.Picture{Gray: img})
		}
		return pictures, err
	}
	colour, ok := c.(ColourSetCodec)
	if !ok {
		return nil, errOnlyGrey
	}
	images, err := colour.DecodeColour(ctx, parts)
	for _, img := range images {
		pictures = append(pictures, sparse.Picture{RGB: img})
	}
	return pictures, err
}

// compact copies a picture to the origin, without gaps between its rows, and makes it opaque.
func compact(p sparse.Picture) sparse.Picture {
	p = p.Crop(image.Rectangle{Max: p.Size()})
	for i := 3; p.RGB != nil && i < len(p.RGB.Pix); i += 4 {
		p.RGB.Pix[i] = 255
	}
	return p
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
	if len(parts) < len(pictures) {
		return codecs.Share(len(parts[0]), pictures), nil
	}
	coded := make([]codecs.Coded, len(pictures))
	for i, part := range parts {
		coded[i].Bytes = len(part)
	}
	return coded, nil
}
