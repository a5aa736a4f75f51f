package predictive

import (
	"context"
	"errors"
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/colour"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/models"
)

// A Header is what both sides know of an image before its payload.
type Header struct {
	Size   image.Point
	Colour bool
	Step   int // in 1/64 grey level
	Links  []Link
	Models *models.Set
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
	size   image.Point
	basis  colour.Basis
	planes []*dsp.Plane    // luma, and then any chroma
	models []entropy.Model // as each plane left it
}

// Basis returns the colour axes of d's planes.
func (d *Decoded) Basis() colour.Basis { return d.basis }

// Pixels rounds d to 8 bits.
func (d *Decoded) Pixels() Pixels {
	if len(d.planes) == 1 {
		return Pixels{Gray: d.planes[0].Gray(d.size)}
	}
	return Pixels{RGB: d.basis.Join(d.planes, d.size)}
}

// ErrLength reports a payload that does not end where its last symbol does.
var ErrLength = errors.New("the coded data does not fill its stated length exactly")

// A frame is an image in the course of being coded, one plane after another.
type frame struct {
	Header
	c       *entropy.Coder
	without Tools
	steps   []int
	out     *Decoded

	// Chroma follows these.
	luma   *picture
	guides []guide
}

// begin codes what comes before the planes. A reader passes zeros.
func begin(h Header, c *entropy.Coder, without Tools, notches []int, basis colour.Basis) *frame {
	f := &frame{Header: h, c: c, without: codeTools(c, without), out: &Decoded{size: h.Size}}
	f.Models = f.without.strip(*h.Models)
	f.steps = codeSteps(c, &h, notches)
	if len(h.Links) > 0 {
		f.out.basis = h.Links[0].Source.basis
	}
	for i := 0; h.Colour && i < len(basis); i++ {
		const limit = 1<<colour.TurnBits - 1
		term := &f.out.basis[i]
		*term = dsp.Clamp(*term+c.Signed(dsp.Clamp(basis[i]-*term, -limit, limit), colour.TurnBits, basisTurn.At(0, 0, 0)), -limit, limit)
	}
	return f
}

func (f *frame) planes() int { return 1 + 2*entropy.Int(f.Colour) }

// Decode rebuilds one image.
func Decode(ctx context.Context, h Header, payload []byte) (*Decoded, error) {
	c := entropy.NewReader(h.startingModel(0), payload)
	f := begin(h, c, 0, nil, colour.Basis{})
	for plane := range f.planes() {
		p := f.newPicture(plane, Lessons{})
		var err error
		if plane == 0 {
			err = p.readReferences(ctx)
		} else {
			err = p.followLuma(ctx, nil)
		}
		if err != nil {
			return nil, err
		}
		var s site
		for _, unit := range slices.Concat(p.waves()...) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t := new(tree)
			if p.codeTree(c, &s, unit, t); c.Unread() < 0 {
				return nil, ErrLength
			}
			t.release()
		}
		if err := p.restore(ctx, nil, nil); err != nil {
			return nil, err
		}
	}
	if c.Unread() != 0 {
		return nil, ErrLength
	}
	return f.out, nil
}
