// Package v1 decodes the predictive mode of version 1 files. It is frozen: whatever
// changes elsewhere, it must return the same pixels, which the fixtures check. The
// section numbers in its comments are those of docs/formats/image-set-1.md.
//
// Start with Decode, in decode.go, and follow codeTree into partition.go.
package v1

import (
	"image"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/v1/residual"
	"gvcsr/codec/imageset/internal/v1/wiener"
	"gvcsr/internal/par"
)

const (
	unitSide = dsp.MaxSide
	cellSide = 4 // of the smallest block
	padding  = 8 // the coded area's sides are multiples of this
)

// A rect is the place of a block.
type rect struct {
	x, y int
	dsp.Size
}

// A block is a leaf of the partition, with all that is coded for it.
type block struct {
	rect
	mode     intra.Mode // unless inter
	motion   motion
	merge    int    // 1 + the index of the candidate that motion copies, or 0
	guess    [2]int // for each hypothesis, the guess that its vector is coded from
	residual residual.Residual

	// These follow from the rest.
	light   light
	density int
}

func (b *block) inter() bool { return b.motion.count > 0 }

// A picture is an image in the course of being coded.
type picture struct {
	size       image.Point
	step       int
	samples    *dsp.Plane
	cells      []*block // the block that covers each cell, or nil until it is coded
	references []reference
	residual   *residual.Coder

	// prediction holds that of the block last prepared,
	// which the residual coder reads until finish.
	intra      intra.Predictor
	prediction dsp.Buffer
	scratch    struct {
		rows        [(dsp.MaxSide + motionTaps) * dsp.MaxSide]int16
		second      dsp.Buffer
		above, left dsp.Buffer
	}
}

func padded(size image.Point) dsp.Size {
	return dsp.Size{W: (size.X + padding - 1) &^ (padding - 1), H: (size.Y + padding - 1) &^ (padding - 1)}
}

func newPicture(size image.Point, step int) *picture {
	area := padded(size)
	return &picture{
		size: size, step: step,
		samples:  dsp.NewPlane(area, wiener.Margin),
		cells:    make([]*block, area.W/cellSide*area.H/cellSide),
		residual: residual.NewCoder(step, trained().atoms),
	}
}

// at returns the coded block that covers a sample, or nil.
func (p *picture) at(x, y int) *block {
	if uint(x) >= uint(p.samples.W) || uint(y) >= uint(p.samples.H) {
		return nil
	}
	return p.cells[y/cellSide*(p.samples.W/cellSide)+x/cellSide]
}

// clip returns the part of r inside the coded area.
func (p *picture) clip(r rect) rect {
	r.W, r.H = min(r.W, p.samples.W-r.x), min(r.H, p.samples.H-r.y)
	return r
}

// cover marks the cells of r as belonging to b, which may be nil.
func (p *picture) cover(r rect, b *block) {
	stride := p.samples.W / cellSide
	for y := r.y / cellSide; y < (r.y+r.H)/cellSide; y++ {
		row := p.cells[y*stride+r.x/cellSide:][:r.W/cellSide]
		for i := range row {
			row[i] = b
		}
	}
}

// waves returns the 64×64 units in coding order. A wave holds the units with one
// value of column + 2·row.
func (p *picture) waves() [][]node {
	columns, rows := par.Chunks(p.samples.W, unitSide), par.Chunks(p.samples.H, unitSide)
	waves := make([][]node, columns+2*rows)
	for row := range rows {
		for column := range columns {
			unit := node{rect: rect{column * unitSide, row * unitSide, dsp.Size{W: unitSide, H: unitSide}}}
			waves[column+2*row] = append(waves[column+2*row], unit)
		}
	}
	return waves
}

// A site is the neighbourhood of one block. Its parts are worked out on demand.
type site struct {
	rect
	above, left *block

	edgesLoaded, overlapMade bool
	strips                   []strip
	likely                   []intra.Mode
	neighbours               []motion
	candidates               []motion

	store struct {
		likely     [likelyModes]intra.Mode
		neighbours [len(probes)]motion
		candidates [maxCandidates]motion
	}
}

func (p *picture) enter(s *site, r rect) {
	s.rect, s.above, s.left = r, p.at(r.x+r.W/2, r.y-1), p.at(r.x-1, r.y+r.H/2)
	s.edgesLoaded, s.overlapMade = false, false
	s.likely, s.neighbours, s.candidates = nil, nil, nil
}

// count returns how many of the two neighbours exist and pass the test.
func (s *site) count(test func(*block) bool) int {
	return entropy.Int(s.above != nil && test(s.above)) + entropy.Int(s.left != nil && test(s.left))
}

// predict fills dst with b's prediction.
func (p *picture) predict(dst dsp.Block, s *site, b *block) {
	if b.inter() {
		b.light = p.lightFor(s.rect, b.motion)
		p.compensate(dst, s.rect, b.motion, b.light)
		p.overlap(dst, s)
		return
	}
	if !s.edgesLoaded {
		above, beside := 0, 0
		for above < s.W+s.H && p.at(s.x+above, s.y-1) != nil {
			above += cellSide
		}
		for beside < s.W+s.H && p.at(s.x-1, s.y+beside) != nil {
			beside += cellSide
		}
		p.intra.Load(p.samples, s.x, s.y, s.Size, above, beside)
		s.edgesLoaded = true
	}
	p.intra.Predict(dst, b.mode)
}

// prepare predicts b and readies the residual coder for it.
func (p *picture) prepare(s *site, b *block) {
	prediction := p.prediction.Block(s.W)
	p.predict(prediction, s, b)
	busy := 0
	switch {
	case s.above != nil && s.left != nil:
		busy = s.above.density + s.left.density
	case s.above != nil:
		busy = 2 * s.above.density
	case s.left != nil:
		busy = 2 * s.left.density
	}
	p.residual.Enter(residual.Site{Size: s.Size, Origin: b.origin(), Busy: busy, Prediction: prediction})
}

func (b *block) origin() residual.Origin {
	near := func(axis intra.Mode) bool { return dsp.Abs(int(b.mode)-int(axis)) <= 6 }
	switch {
	case b.motion.count == 2:
		return residual.Paired
	case b.merge > 0:
		return residual.Merged
	case b.inter():
		return residual.Moved
	case !b.mode.Directional():
		return residual.Smooth
	case near(intra.Horizontal):
		return residual.Sideways
	case near(intra.Vertical):
		return residual.Downwards
	}
	return residual.Slanted
}

// finish rebuilds the prepared block b and makes it a neighbour for those to come.
func (p *picture) finish(b *block) {
	p.residual.Rebuild(p.samples.At(b.x, b.y), &b.residual)
	b.density = b.residual.Density(b.Size)
	p.cover(b.rect, b)
}
