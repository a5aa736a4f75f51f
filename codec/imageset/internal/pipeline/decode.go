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

// Decode hands the wanted entries of a file to use, with their places. Its progress, if that is set, hears of each
// entry that is done, wanted or not.
func Decode(
	ctx context.Context, f *container.File, wanted []bool, progress func(Progress), use func(place int, p Photo) error,
) error {
	var images int
	var pixels int64
	for k, needed := range Needed(f.Entries, wanted) {
		if needed {
			images++
			pixels += int64(area(f.Entries[k].Size))
		}
	}
	meter := startMeter(progress, Progress{Pass: 1, Images: images}, pixels)
	return decodeEach(ctx, f, wanted, func(k int, d decoded) error {
		e := &f.Entries[k]
		if wanted[k] {
			photo, err := photoOf(f, e, d)
			if err != nil {
				return err
			}
			if err := use(e.Place, photo); err != nil {
				return err
			}
		}
		meter.update(int64(area(e.Size)), func(now *Progress) { now.Done++ })
		return nil
	})
}

// decodeEach hands the wanted entries, and all that they need, to use. Meanwhile it goes on to their children.
func decodeEach(ctx context.Context, f *container.File, wanted []bool, use func(k int, d decoded) error) error {
	decode := func(ctx context.Context, k int, sources []decoded) (decoded, error) {
		return decodeEntry(ctx, f, &f.Entries[k], sources)
	}
	s := schedule[decoded]{entries: f.Entries, wanted: wanted, code: decode, finish: use}
	return s.run(ctx)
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
