package v1

import (
	"context"
	"errors"
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/entropy"
)

// A Header is what both sides know of an image before its payload.
type Header struct {
	Size  image.Point
	Step  int // in 1/64 grey level
	Links []Link
	// Model is the state in which the first link's source left the entropy model.
	// It is nil for an image that starts from the prior.
	Model entropy.Model
}

// A Decoded is an image, and the entropy model that it hands on.
type Decoded struct {
	Gray  *image.Gray
	Model entropy.Model
}

// ErrLength reports a payload that does not end where its last symbol does.
var ErrLength = errors.New("the coded data does not fill its stated length exactly")

// Decode rebuilds one image.
func Decode(ctx context.Context, h Header, payload []byte) (Decoded, error) {
	p := newPicture(h.Size, h.Step)
	c := entropy.NewReader(startingModel(h.Model), payload)
	var t weighting
	for _, link := range h.Links {
		r, err := link.warp(ctx, h.Size)
		if err != nil {
			return Decoded{}, err
		}
		t = codeWeighting(c, t)
		r.setWeighting(t)
		p.references = append(p.references, r)
	}
	var s site
	for _, unit := range slices.Concat(p.waves()...) {
		if err := ctx.Err(); err != nil {
			return Decoded{}, err
		}
		if p.codeTree(c, &s, unit); c.Unread() < 0 {
			return Decoded{}, ErrLength
		}
	}
	grey, err := p.restore(ctx, c)
	if err == nil && c.Unread() != 0 {
		err = ErrLength
	}
	return Decoded{grey, c.Model}, err
}
