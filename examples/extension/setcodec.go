package main

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/png"
)

// roundedPNG rounds each pixel to the middle of its step, and stores the result without further loss.
type roundedPNG struct{ fast bool }

func (r roundedPNG) Encode(_ context.Context, images []*image.Gray, setting float64) (parts [][]byte, err error) {
	step, encoder := int(setting), png.Encoder{CompressionLevel: png.DefaultCompression}
	if r.fast {
		encoder.CompressionLevel = png.BestSpeed
	}
	for _, img := range images {
		rounded := image.NewGray(img.Rect)
		for i, v := range img.Pix {
			rounded.Pix[i] = uint8(min(int(v)/step*step+step/2, 255))
		}
		var part bytes.Buffer
		if err := encoder.Encode(&part, rounded); err != nil {
			return nil, err
		}
		parts = append(parts, part.Bytes())
	}
	return parts, nil
}

func (roundedPNG) Decode(_ context.Context, parts [][]byte) (images []*image.Gray, err error) {
	for _, part := range parts {
		img, err := png.Decode(bytes.NewReader(part))
		if err != nil {
			return nil, err
		}
		grey, ok := img.(*image.Gray)
		if !ok {
			return nil, errors.New("the PNG is not grey")
		}
		images = append(images, grey)
	}
	return images, nil
}
