package format

import (
	"context"
	"errors"
	"image"

	"gvcsr/codec/imageset/internal/dsp"
)

// A Header is what both sides know of an image before its payload.
type Header struct {
	Size   image.Point
	Colour bool
	Step   int // in 1/64 grey level
	Links  []Link
	Models *Models
}

// Pixels holds a grey image or a colour one.
type Pixels struct {
	Gray *image.Gray
	RGB  *image.RGBA
}

// Size returns the image's.
func (p Pixels) Size() image.Point {
	if p.RGB != nil {
		return p.RGB.Rect.Size()
	}
	return p.Gray.Rect.Size()
}

// A Decoded is an image as later ones refer to it.
type Decoded struct {
	Size   image.Point
	Basis  ColourBasis
	Planes []*dsp.Plane // luma, and then any chroma

	adapted []ContextModel // as each plane left it, for the image's children to start from
}

// Pixels rounds d to 8 bits.
func (d *Decoded) Pixels() Pixels {
	if len(d.Planes) == 1 {
		return Pixels{Gray: d.Planes[0].Gray(d.Size)}
	}
	return Pixels{RGB: d.Basis.join(d.Planes, d.Size)}
}

// ErrLength reports a payload that does not end where its last symbol does.
var ErrLength = errors.New("the coded data does not fill its stated length exactly")

// Decode rebuilds one image (section 2).
func Decode(ctx context.Context, h Header, payload []byte) (*Decoded, error) {
	c := NewReader(h.StartingModel(0), payload)
	f := NewFrame(h, c, Preamble{})
	for plane := range f.Planes() {
		p := f.NewPicture(plane)
		if err := p.readReferences(ctx); err != nil {
			return nil, err
		}
		if err := p.readPlane(ctx); err != nil {
			return nil, err
		}
	}
	if c.Unread() != 0 {
		return nil, ErrLength
	}
	return f.Decoded, nil
}

func (p *Picture) readReferences(ctx context.Context) error {
	if p.Plane > 0 {
		return p.CodeChromaReference(ctx, make([]Weighting, len(p.Links)))
	}
	for _, link := range p.Links {
		r, err := link.Reference(ctx, p.Size)
		if err != nil {
			return err
		}
		filter, weighting := p.CodeReferenceSettings(r)
		r.SetFilter(filter, p.Size)
		r.SetWeighting(weighting)
		p.References = append(p.References, r)
	}
	return nil
}
