package predictive

import (
	"context"

	"gvcsr/codec/imageset/internal/colour"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// Options steer the encoder. The zero value is the normal search with every tool.
type Options struct {
	Effort  Effort
	Without Tools
	Basis   colour.Basis
	// Notches lower the step of each unit, in raster order. They may be nil.
	Notches []int
	Lessons *Lessons
}

// Encoded is a coded image.
type Encoded struct {
	*Decoded
	Payload []byte
	// Kept lists the links that were worth their bytes, by their index in the header.
	// The decoder's header must hold just these.
	Kept []int
}

// split returns the planes of an image.
func split(img Pixels, basis colour.Basis) []*dsp.Plane {
	planes := make([]*dsp.Plane, 1+2*entropy.Int(img.RGB != nil))
	for i := range planes {
		planes[i] = dsp.NewPlane(padded(img.Size()), loopMargin)
	}
	if img.RGB != nil {
		basis.Split(planes, img.RGB)
	} else {
		planes[0].Load(img.Gray)
	}
	return planes
}

// Encode codes img. It always keeps the first link.
func Encode(ctx context.Context, h Header, img Pixels, options Options) (*Encoded, error) {
	var lessons Lessons
	if options.Lessons != nil {
		lessons = *options.Lessons
	}
	c := entropy.NewWriter(h.startingModel(0))
	c.Observe = lessons.Bits[0]
	f := begin(h, c, options.Without, options.Notches, options.Basis)
	e := &Encoded{Decoded: f.out}
	for plane, source := range split(img, f.out.basis) {
		p := f.newPicture(plane, lessons)
		c.Observe = lessons.Bits[min(plane, 1)]
		var surveys []*survey
		var err error
		if plane == 0 {
			surveys, e.Kept, err = p.chooseReferences(ctx, source)
		} else {
			err = p.followLuma(ctx, source)
		}
		if err == nil {
			err = p.writeUnits(ctx, source, surveys, options)
		}
		if err == nil {
			err = p.restore(ctx, source, options.Lessons)
		}
		if err != nil {
			return nil, err
		}
	}
	e.Payload = c.Finish()
	return e, nil
}

// chooseReferences makes the luma's references, and drops the links that are not worth one.
func (p *picture) chooseReferences(ctx context.Context, source *dsp.Plane) (kept []*survey, indices []int, err error) {
	surveys, err := surveyLinks(ctx, source, p.Size, p.Links, p.Step, p.without)
	if err != nil {
		return nil, nil, err
	}
	offered := p.Links
	p.Links, indices = nil, worthwhile(surveys, p.Step)
	for _, i := range indices {
		p.codeReferenceSettings(surveys[i].reference)
		p.references, p.Links, kept = append(p.references, surveys[i].reference), append(p.Links, offered[i]), append(kept, surveys[i])
	}
	return kept, indices, nil
}

// writeUnits searches the units of each wave side by side, and then writes them in turn.
func (p *picture) writeUnits(ctx context.Context, source *dsp.Plane, surveys []*survey, options Options) error {
	searches := make([]*search, min(sparse.Jobs(ctx), par.Chunks(p.Size.X, 2*UnitSide)))
	for i := range searches {
		searches[i] = newSearch(p.fork(nil), source, surveys, options)
	}
	var s site
	for _, wave := range p.waves() {
		trees := make([]*tree, len(wave))
		err := par.For(ctx, len(wave), func(worker, i int) error {
			trees[i] = searches[worker].unit(wave[i])
			return nil
		})
		if err != nil {
			return err
		}
		for i, unit := range wave {
			if options.Lessons != nil && p.plane == 0 {
				searches[0].teachUnit(unit, trees[i])
			}
			p.cover(p.clip(unit.rect), nil)
			p.codeTree(p.c, &s, unit, trees[i])
			trees[i].release()
		}
	}
	return nil
}
