package predictive

import (
	"context"
	"errors"
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/residual"
)

// A Header is what both sides know of an image before its payload.
type Header struct {
	Size  image.Point
	Step  int // in 1/64 grey level
	Links []Link
	// Model is the state in which the first link's source left the entropy model.
	// It is nil for an image that starts from the prior.
	Model  entropy.Model
	Tables *Tables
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
	p := newPicture(h.Size, h.Step, h.Tables)
	c := entropy.NewReader(h.Tables.model(h.Model), payload)
	var t weighting
	for _, link := range h.Links {
		r, err := link.warp(ctx, h.Size)
		if err != nil {
			return Decoded{}, err
		}
		t = codeWeighting(c, weighting{}, t)
		r.setWeighting(t)
		p.references = append(p.references, r)
	}
	var s site
	for _, unit := range slices.Concat(p.waves()...) {
		if err := ctx.Err(); err != nil {
			return Decoded{}, err
		}
		t := new(tree)
		if p.codeTree(c, &s, unit, t); c.Unread() < 0 {
			return Decoded{}, ErrLength
		}
		t.release()
	}
	grey, err := p.restore(ctx, c, nil)
	if err == nil && c.Unread() != 0 {
		err = ErrLength
	}
	return Decoded{grey, c.Model}, err
}

// each visits the blocks of t in coding order.
func (t *tree) each(visit func(*block)) {
	if t.block != nil {
		visit(t.block)
	}
	for _, part := range t.parts {
		if part != nil {
			part.each(visit)
		}
	}
}

// release drops the residuals, which no later block looks at.
func (t *tree) release() { t.each(func(b *block) { b.residual = residual.Residual{} }) }
