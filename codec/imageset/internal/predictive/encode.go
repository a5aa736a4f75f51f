package predictive

import (
	"context"
	"image"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/internal/num/par"
)

// Options steer the encoder. The zero value is a full search that nobody watches.
type Options struct {
	// Fast leaves out tiles and second halvings where the residual is dense. That
	// halves the time on the busiest images, for about 0.5% more bytes.
	Fast bool

	// The rest serve training and measurement.

	// Bit sees each modelled bit that is written.
	Bit func(features []entropy.Feature, bit bool)
	// Tile sees what prediction leaves of each tile that the dictionary could code.
	Tile func(signal []float64)
	// Residuals restricts the encoder's choice.
	Residuals Residuals
}

// Residuals names the ways of coding a residual that the encoder may use.
type Residuals int

// The restrictions. Under OnlyTiles, blocks that tiles cannot cover go uncoded.
const (
	Both Residuals = iota
	OnlyTransforms
	OnlyTiles
)

// Usage counts pixels by how their block was coded.
type Usage struct{ Inter, Paired, Transformed, Tiled, All int }

// Encoded is a coded image.
type Encoded struct {
	Decoded
	Payload []byte
	// Kept lists the links that were worth their bytes, by their index in the header.
	// The decoder's header must hold just these.
	Kept  []int
	Usage Usage
}

// Encode codes img. It always keeps the first link.
func Encode(ctx context.Context, h Header, img *image.Gray, options Options) (*Encoded, error) {
	p := newPicture(h.Size, h.Step, h.Tables)
	c := entropy.NewWriter(h.Tables.model(h.Model))
	c.Observe = options.Bit
	source := dsp.NewPlane(padded(h.Size), 0)
	source.Load(img)

	surveys, err := surveyLinks(ctx, source, h.Size, h.Links)
	if err != nil {
		return nil, err
	}
	e := &Encoded{Kept: worthwhile(surveys, h.Step)}
	var kept []*survey
	var t weighting
	for _, i := range e.Kept {
		t = codeWeighting(c, surveys[i].weighting, t)
		p.references, kept = append(p.references, surveys[i].reference), append(kept, surveys[i])
	}

	goal := &target{source, lambdaFor(h.Step)}
	searches := make([]*search, min(par.Jobs(ctx), par.Chunks(h.Size.X, 2*unitSide)))
	for i := range searches {
		searches[i] = newSearch(p.fork(h.Tables), goal, kept, c.Model, options)
	}
	var s site
	for _, wave := range p.waves() {
		trees := make([]*tree, len(wave))
		err := par.For(ctx, len(wave), func(worker, i int) error {
			trees[i] = searches[worker].unit(wave[i])
			return nil
		})
		if err != nil {
			return nil, err
		}
		for i, unit := range wave {
			if options.Tile != nil {
				searches[0].showTiles(unit, trees[i], options.Tile)
			}
			p.cover(p.clip(unit.rect), nil)
			p.codeTree(c, &s, unit, trees[i])
			trees[i].each(e.Usage.add)
			trees[i].release()
		}
	}
	if e.Gray, err = p.restore(ctx, c, goal); err != nil {
		return nil, err
	}
	e.Payload, e.Model = c.Finish(), c.Model
	return e, nil
}

func (u *Usage) add(b *block) {
	area := b.W * b.H
	u.All += area
	u.Inter += area * entropy.Int(b.inter())
	u.Paired += area * entropy.Int(b.motion.count == 2)
	u.Transformed += area * entropy.Int(len(b.residual.Levels) > 0)
	u.Tiled += area * entropy.Int(len(b.residual.Tiles) > 0)
}

// showTiles replays a unit, to show what the predictions of its coded blocks left.
func (e *search) showTiles(unit node, t *tree, show func([]float64)) {
	e.cover(e.clip(unit.rect), nil)
	t.each(func(b *block) {
		if b.residual.Coded() {
			e.enter(&e.site, b.rect)
			e.prepare(&e.site, b)
			e.residuals.Aim(e.source.At(b.x, b.y))
			e.residuals.ShowTiles(show)
		}
		e.cover(b.rect, b)
	})
}
