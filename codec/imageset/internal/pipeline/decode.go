package pipeline

import (
	"context"
	"fmt"
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/models"
	"gvcsr/codec/imageset/internal/paper"
	"gvcsr/codec/imageset/internal/predictive"
	v1 "gvcsr/codec/imageset/internal/v1"
)

// Check reports what the container allows in a parsed file, and its mode does not.
func Check(f *container.File) error {
	if f.Mode != Predictive && (f.Mode != Paper || f.Version != 1) {
		return fmt.Errorf("%w: its mode, %d, is unknown in version %d", container.ErrUnsupported, f.Mode, f.Version)
	}
	for _, e := range f.Entries {
		if f.Mode == Paper && len(e.Links) > 1 {
			return fmt.Errorf("%w: image %q: it has %d links, and paper mode allows one", container.ErrCorrupt, e.Name, len(e.Links))
		}
	}
	return nil
}

// Decode hands the wanted entries of a checked file to use, with their places.
func Decode(ctx context.Context, f *container.File, wanted []bool, use func(place int, p Photo) error) error {
	// deliver takes what a decoder made of entry k.
	deliver := func(ctx context.Context, k int, pixels func() predictive.Pixels, err error) error {
		e := &f.Entries[k]
		p := Photo{Name: e.Name}
		if err == nil && wanted[k] {
			if p.Profile, err = e.Profile.Inflate(); err == nil {
				p.Pixels = pixels()
				return use(e.Place, p)
			}
		}
		if err != nil && ctx.Err() == nil {
			err = fmt.Errorf("%w: image %q: %w", container.ErrCorrupt, e.Name, err)
		}
		return err
	}
	if f.Version == 1 && f.Mode == Predictive {
		return inOrder(ctx, f.Entries, wanted, func(ctx context.Context, k int, sources []v1.Decoded) (v1.Decoded, error) {
			d, err := v1.Decode(ctx, firstHeader(&f.Entries[k], sources), f.Entries[k].Payload)
			return d, deliver(ctx, k, func() predictive.Pixels { return copyOf(d.Gray) }, err)
		})
	}
	return inOrder(ctx, f.Entries, wanted, func(ctx context.Context, k int, sources []decoded) (d decoded, err error) {
		e := &f.Entries[k]
		if f.Mode == Paper {
			parent, step := paperInputs(e, sources)
			d.paper, err = paper.Decode(ctx, e.Payload, e.Size.X, e.Size.Y, parent, step)
			return d, deliver(ctx, k, func() predictive.Pixels { return copyOf(d.paper) }, err)
		}
		d.predictive, err = predictive.Decode(ctx, header(e, sources, models.Builtin()), e.Payload)
		return d, deliver(ctx, k, d.pixels, err)
	})
}

// copyOf lets the caller change an image that later ones still refer to.
func copyOf(g *image.Gray) predictive.Pixels {
	return predictive.Pixels{Gray: &image.Gray{Pix: slices.Clone(g.Pix), Stride: g.Stride, Rect: g.Rect}}
}

// firstHeader is header for version 1.
func firstHeader(e *container.Entry, sources []v1.Decoded) v1.Header {
	h := v1.Header{Size: e.Size, Step: e.Step}
	for i, link := range e.Links {
		h.Links, h.Model = append(h.Links, v1.Link{Source: sources[i].Gray, Warp: link.Warp}), sources[0].Model
	}
	return h
}
