// Package predictive is the predictive mode of the set codec: each block of an
// image is predicted from warped references or from its decoded neighbours, and
// what is left is coded by package residual. The section numbers in its comments
// are those of docs/formats/image-set.md.
//
// Start with Decode, in decode.go, and follow codeTree into partition.go. An image
// is a frame, and each of its planes in turn a picture.
//
// The encoder writes each unit by running the decoder's own functions with a
// writing entropy.Coder, so the two cannot reconstruct different pixels. So the files
// that Decode does not reach may change without a new format version.
package predictive

import (
	"image"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/neural"
	"gvcsr/codec/imageset/internal/residual"
)

const (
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
	borrows  bool   // in chroma, from the guides
	code     code
	residual residual.Residual

	// These follow from the rest.
	light   light
	density int
	heading intra.Mode // the direction that neighbours take for a likely one
}

func (b *block) inter() bool { return b.motion.count > 0 }

// A picture is a plane in the course of being coded.
type picture struct {
	*frame
	plane      int
	samples    *dsp.Plane
	predicted  *dsp.Plane
	cells      []*block // the block that covers each cell, or nil until it is coded
	references []reference

	// Each goroutine has its own of these (see fork). prediction holds that of the
	// block last prepared, which the residual coder reads until finish.
	residual         *residual.Coder
	advised          bool
	cutAdviser       *entropy.Adviser
	intra, borrowing intra.Predictor
	context          intra.Context
	guessers         [intra.Kinds]*neural.Runner
	fetcher          fetcher
	prediction       dsp.Buffer
	scratch          struct {
		second, disagreement, guess dsp.Buffer
		above, left                 dsp.Buffer
		lent                        [2]dsp.Buffer
		atoms                       [maxTerms]dsp.Buffer
		edges                       *dsp.Plane
	}
}

func padded(size image.Point) dsp.Size {
	return dsp.Size{W: (size.X + padding - 1) &^ (padding - 1), H: (size.Y + padding - 1) &^ (padding - 1)}
}

// newPicture starts the next plane, with its own entropy model.
func (f *frame) newPicture(plane int, lessons Lessons) *picture {
	area := padded(f.Size)
	shared := picture{
		frame: f, plane: plane, samples: dsp.NewPlane(area, loopMargin), predicted: dsp.NewPlane(area, 0),
		cells: make([]*block, area.W/cellSide*area.H/cellSide),
	}
	p := shared.fork(residual.NewAdvice(f.Models.Block, f.Models.Level, lessons.Block, lessons.Level))
	p.cutAdviser = entropy.NewAdviser(f.Models.Partition, cutMixers, lessons.Partition)
	if plane == 0 {
		f.luma = p
	} else {
		f.c.Model = f.startingModel(plane)
	}
	return p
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
// value of column + 2·row. They do not look at each other, so that the encoder
// can search them side by side.
func (p *picture) waves() [][]node {
	units := Units(p.Size)
	columns, rows := units.X, units.Y
	waves := make([][]node, columns+2*rows)
	for row := range rows {
		for column := range columns {
			unit := node{rect: rect{column * UnitSide, row * UnitSide, dsp.Size{W: UnitSide, H: UnitSide}}}
			waves[column+2*row] = append(waves[column+2*row], unit)
		}
	}
	return waves
}

// fork returns a picture that shares p's samples and blocks, with scratch space of its own.
func (p *picture) fork(advice *residual.Advice) *picture {
	q := &picture{
		frame: p.frame, plane: p.plane, samples: p.samples, predicted: p.predicted, cells: p.cells, references: p.references,
		residual: residual.NewCoder(advice), advised: advice != nil,
	}
	for kind, net := range p.Models.Intra {
		q.guessers[kind] = net.NewRunner()
	}
	if p.plane > 0 {
		q.scratch.edges = dsp.NewPlane(dsp.Size{W: intra.Reach, H: intra.Reach}, 1)
	}
	return q
}
