package search

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// Training lets the trainer run the encoder with unfinished models, and watch it. What it writes cannot be decoded.
type Training struct {
	Models *format.Models
	Pruner *dsp.Net // or nil
	// Explore makes the search try far more splits, so that the pruner's mistakes come to light.
	Explore  bool
	Observer Observer // or nil; the encoder must then have one job
}

// An Observer sees what the encoder does, and changes none of it.
type Observer interface {
	format.Tracer
	// Block sees a luma block at p's site: the best at each place that is searched, and again those that win.
	Block(p *format.Picture, b *format.Block, source *dsp.Plane)
	// Split sees, while exploring, the pruner's inputs for a node and the split that won there.
	Split(n format.Node, inputs []int16, best format.Split)
	// Plane sees a plane whose blocks are all written, before the learned filter.
	Plane(p *format.Picture, deblocked, source *dsp.Plane)
}

func (o Options) observer() Observer {
	if o.Training == nil {
		return nil
	}
	return o.Training.Observer
}

// showBlock shows the observer a block at the site.
func (s *searcher) showBlock(b *format.Block) {
	if s.observer != nil && s.Plane == 0 {
		s.observer.Block(s.Picture, b, s.source)
	}
}

// showWinners shows the observer each block of a unit, among the neighbours that the decoder will have.
func (s *searcher) showWinners(unit format.Node, t *format.Tree) {
	if s.observer == nil {
		return
	}
	s.Cover(s.Clip(unit.Rect), nil)
	t.Each(func(b *format.Block) {
		s.Enter(b.Rect)
		s.showBlock(b)
		s.Cover(b.Rect, b)
	})
}
