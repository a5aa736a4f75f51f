package pipeline

import (
	"context"
	"fmt"
	"image"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/paper"
	"gvcsr/codec/imageset/internal/predictive"
)

// An Image is one input of Encode.
type Image struct {
	Name string
	Gray *image.Gray
}

// Settings are the choices of Encode.
type Settings struct {
	Mode byte
	Step int // in 1/container.StepUnit grey level

	Search paper.Search // of paper mode
	Alone  bool         // no image refers to another

	// The rest serve training and measurement. With other Tables than the built-in
	// ones, which nil stands for, the file cannot be decoded.
	Tables  *predictive.Tables
	Options predictive.Options
}

// Encode returns the file for a set of images, and a result for each of its entries.
func Encode(ctx context.Context, images []Image, s Settings) (*container.File, []Result, error) {
	if err := check(images); err != nil {
		return nil, nil, err
	}
	if s.Tables == nil {
		s.Tables = predictive.Builtin()
	}
	entries, err := plan(ctx, images, s)
	if err != nil {
		return nil, nil, err
	}
	related := make([]bool, len(entries))
	for k, e := range entries {
		for _, link := range e.Links {
			related[k], related[link.Source] = true, true
		}
	}
	results, err := inOrder(ctx, entries, func(ctx context.Context, k int, done []Result) (r Result, err error) {
		e := &entries[k]
		if s.Mode == Paper {
			parent, step := paperInputs(e, done)
			e.Payload, r.Gray, err = paper.Encode(ctx, images[e.Place].Gray, parent, step, s.Search)
			return r, err
		}
		// An image without relatives has no cheap children to even out its time,
		// and none that would inherit its loss.
		options := s.Options
		options.Fast = !related[k]
		coded, err := predictive.Encode(ctx, header(e, done, s.Tables), images[e.Place].Gray, options)
		if err != nil {
			return r, err
		}
		offered := e.Links
		e.Payload, e.Links = coded.Payload, nil
		for _, i := range coded.Kept {
			e.Links = append(e.Links, offered[i])
		}
		return Result{coded.Decoded, coded.Usage}, nil
	})
	if err != nil {
		return nil, nil, err
	}
	return &container.File{Mode: s.Mode, Entries: entries}, results, nil
}

func check(images []Image) error {
	if len(images) < 1 || len(images) > container.MaxImages {
		return fmt.Errorf("a set holds 1 to %d images, not %d", container.MaxImages, len(images))
	}
	var census container.Census
	for _, img := range images {
		g := img.Gray
		if g == nil {
			return fmt.Errorf("%q has no pixels", img.Name)
		}
		size := g.Rect.Size()
		if err := census.Admit(img.Name, size); err != nil {
			return err
		}
		if g.Stride < size.X || len(g.Pix) < (size.Y-1)*g.Stride+size.X {
			return fmt.Errorf("%q has too few pixels for its size of %d×%d", img.Name, size.X, size.Y)
		}
	}
	return nil
}
