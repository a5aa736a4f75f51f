package pipeline

import (
	"context"
	"fmt"
	"image"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/paper"
	"gvcsr/codec/imageset/internal/predictive"
)

// Decode returns the image of each entry of a parsed file.
func Decode(ctx context.Context, f *container.File) ([]*image.Gray, error) {
	if f.Mode != Predictive && f.Mode != Paper {
		return nil, fmt.Errorf("%w: its mode, %d, is unknown", container.ErrUnsupported, f.Mode)
	}
	results, err := inOrder(ctx, f.Entries, func(ctx context.Context, k int, done []Result) (r Result, err error) {
		e := &f.Entries[k]
		switch {
		case f.Mode == Predictive:
			r.Decoded, err = predictive.Decode(ctx, header(e, done, predictive.Builtin()), e.Payload)
		case len(e.Links) > 1:
			err = fmt.Errorf("it has %d links, and paper mode allows one", len(e.Links))
		default:
			parent, step := paperInputs(e, done)
			r.Gray, err = paper.Decode(ctx, e.Payload, e.Size.X, e.Size.Y, parent, step)
		}
		if err != nil && ctx.Err() == nil {
			err = fmt.Errorf("%w: image %q: %w", container.ErrCorrupt, e.Name, err)
		}
		return r, err
	})
	if err != nil {
		return nil, err
	}
	images := make([]*image.Gray, len(results))
	for k, r := range results {
		images[k] = r.Gray
	}
	return images, nil
}
