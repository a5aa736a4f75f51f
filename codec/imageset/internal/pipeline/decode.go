package pipeline

import (
	"context"
	"errors"
	"fmt"
	"image"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/paper"
	v1 "gvcsr/codec/imageset/internal/v1"
)

// Decode hands the wanted entries of a file to use, with their places.
func Decode(ctx context.Context, f *container.File, wanted []bool, use func(place int, p Photo) error) error {
	return inOrder(ctx, f.Entries, wanted, func(ctx context.Context, k int, sources []decoded) (decoded, error) {
		e := &f.Entries[k]
		d, err := decodeEntry(ctx, f, e, sources)
		if err != nil || !wanted[k] {
			return d, err
		}
		p, err := photoOf(f, e, d)
		if err != nil {
			return d, err
		}
		return d, use(e.Place, p)
	})
}

// A decoded is an entry as later ones refer to it. Its mode and models decide which field is set.
type decoded struct {
	predictive *format.Decoded
	first      v1.Decoded
	paper      *image.Gray
}

// pixels returns an image that the caller may change.
func (d decoded) pixels() format.Pixels {
	switch {
	case d.predictive != nil:
		return d.predictive.Pixels()
	case d.paper != nil:
		return clone(format.Pixels{Gray: d.paper})
	default:
		return clone(format.Pixels{Gray: d.first.Gray})
	}
}

// Damaged blames an error on an entry's bytes.
func Damaged(e *container.Entry, err error) error {
	return fmt.Errorf("%w: image %q: %w", container.ErrCorrupt, e.Path, err)
}

func decodeEntry(ctx context.Context, f *container.File, e *container.Entry, sources []decoded) (d decoded, err error) {
	payload, err := e.Payload.Bytes()
	if err != nil {
		return d, err
	}
	switch {
	case f.Mode == container.Paper:
		parent, step := paperInputs(e, sources)
		d.paper, err = paper.Decode(ctx, payload, e.Size.X, e.Size.Y, parent, step)
	case f.Models.ID == firstModels:
		d.first, err = v1.Decode(ctx, firstHeader(e, sources), payload)
	default:
		d.predictive, err = format.Decode(ctx, header(e, sources, f.Models), payload)
	}
	if err != nil && ctx.Err() == nil {
		return d, Damaged(e, err)
	}
	return d, err
}

// photoOf joins an entry's pixels with its alpha and tags, and checks them.
func photoOf(f *container.File, e *container.Entry, d decoded) (p Photo, err error) {
	p = Photo{Name: e.Path, Pixels: d.pixels()}
	p.Tags, err = f.Tags(e)
	if err != nil {
		return p, Damaged(e, err)
	}
	p.Alpha, err = f.Alpha(e)
	if err != nil {
		return p, Damaged(e, err)
	}
	blackenHidden(p.Pixels, p.Alpha)
	if f.Version >= 3 && checksum(p.Pixels) != e.Checksum {
		return p, Damaged(e, errors.New("its pixels do not match their checksum"))
	}
	return p, nil
}

// header gathers what the predictive mode needs to code an entry.
func header(e *container.Entry, sources []decoded, models container.Models) format.Header {
	h := format.Header{Size: e.Size, Colour: e.Colour, Step: e.Step, Models: format.ModelsByID(models.ID)}
	for i, link := range e.Links {
		h.Links = append(h.Links, format.Link{Source: sources[i].predictive, Warp: link.Warp})
	}
	return h
}

// firstHeader is header for version 1.
func firstHeader(e *container.Entry, sources []decoded) v1.Header {
	h := v1.Header{Size: e.Size, Step: e.Step}
	for i, link := range e.Links {
		h.Links = append(h.Links, v1.Link{Source: sources[i].first, Warp: link.Warp})
	}
	return h
}

// paperInputs returns an entry's warped parent, or nil for a root, and its step.
func paperInputs(e *container.Entry, sources []decoded) (parent *image.Gray, step float64) {
	if len(e.Links) > 0 {
		parent = e.Links[0].Warp.Apply(sources[0].paper, e.Size)
	}
	return parent, float64(e.Step) / container.StepUnit
}
