// Package v1 decodes the predictive mode of version 1 files, which no release writes any more. The conformance
// streams freeze it. The section numbers in its comments are those of docs/formats/image-set-1.md.
//
// It holds only what differs from package format: most of the syntax, the tiles, the warp and the Wiener filters.
// Start at [Decode], and follow readTree into blocks.go.
package v1

import (
	"context"
	_ "embed"
	"image"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/internal/features"
	"gvcsr/internal/par"
)

// The trained tables are part of the format (section 11).
var (
	//go:embed tables/prior.bin
	priorFile []byte
	//go:embed tables/atoms.bin
	atomsFile []byte

	dictionary = sync.OnceValue(func() []int16 { return dsp.Words(atomsFile) })
)

const (
	weightingBits = 10
	strengthBits  = 2
)

// A Header is what both sides know of an image before its payload.
type Header struct {
	Size  image.Point
	Step  int // in 1/64 grey level
	Links []Link
}

// A Link is a decoded image, and the warp that lays it over the image being coded.
type Link struct {
	Source Decoded
	Warp   features.Warp
}

// A Decoded is an image as later ones refer to it.
type Decoded struct {
	Gray    *image.Gray
	adapted format.ContextModel // for the image's children to start from
}

// A decoder reads one image.
type decoder struct {
	*format.Picture
	reader *format.Coder
	tiles  dsp.Buffer
}

// Decode rebuilds one image.
func Decode(ctx context.Context, h Header, payload []byte) (Decoded, error) {
	d := &decoder{
		Picture: format.NewPlainPicture(h.Size, h.Step, &motionContexts),
		reader:  format.NewReader(h.startingModel(), payload),
	}
	if err := d.readReferences(ctx, h.Links); err != nil {
		return Decoded{}, err
	}
	for _, unit := range slices.Concat(d.Waves()...) {
		if err := ctx.Err(); err != nil {
			return Decoded{}, err
		}
		d.readTree(unit)
		if d.reader.Unread() < 0 {
			return Decoded{}, format.ErrLength
		}
	}
	filtered, err := d.readFilters(ctx)
	if err != nil {
		return Decoded{}, err
	}
	if d.reader.Unread() != 0 {
		return Decoded{}, format.ErrLength
	}
	return Decoded{filtered.Gray(h.Size), d.reader.Model}, nil
}

func (h Header) startingModel() format.ContextModel {
	if len(h.Links) > 0 {
		return slices.Clone(h.Links[0].Source.adapted)
	}
	return format.NewContextModel(dsp.Words(priorFile), contextCount)
}

// readReferences reads each link's weighting as its change from the one before, and makes its reference (section 5).
func (d *decoder) readReferences(ctx context.Context, links []Link) error {
	var weighting format.Weighting
	for _, link := range links {
		r, err := link.reference(ctx, d.Size)
		if err != nil {
			return err
		}
		weighting.Gain += d.reader.Signed(0, weightingBits, weightingByPart.At(0, 0, 0))
		weighting.Offset += d.reader.Signed(0, weightingBits, weightingByPart.At(1, 0, 0))
		r.SetWeighting(weighting)
		d.References = append(d.References, r)
	}
	return nil
}

// reference warps the link onto an image of the given size, in 8 bits (section 3).
func (l Link) reference(ctx context.Context, size image.Point) (format.Reference, error) {
	r := format.NewReference(size)
	err := par.Ranges(ctx, size.Y, format.UnitSide, func(_, lo, hi int) error {
		grey := make([]uint8, size.X)
		for y := lo; y < hi; y++ {
			l.Warp.Row(grey, l.Source.Gray, size, y)
			row := r.Plane.Row(y)
			for x, v := range grey {
				row[x] = int16(v) << dsp.Fraction
			}
		}
		return nil
	})
	r.Plane.Extend(size.X, size.Y)
	return r, err
}

// readFilters reads the settings of the loop filters, and returns the filtered samples (section 10).
func (d *decoder) readFilters(ctx context.Context) (*dsp.Plane, error) {
	strength := d.reader.Raw(0, strengthBits)
	if strength > 0 {
		strength++
	}
	deblocked := d.Deblock(strength)
	bank := readWienerBank(d.reader)
	if len(bank.filters) == 0 {
		return deblocked, nil
	}
	return newWiener(deblocked, d.Samples, d.Step).apply(ctx, &bank)
}
