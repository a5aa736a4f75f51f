package format

import (
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
)

const (
	// CellSide is the side of the smallest block.
	CellSide = 4
	// PlaneMargin is how far a plane is extended, for the filters and for later images' warps.
	PlaneMargin = dsp.ResampleTaps

	padding = 8 // the coded area's sides are multiples of this
)

// A Rect is the place of a block.
type Rect struct {
	X, Y int
	dsp.Size
}

// NewRect returns the rectangle of w×h samples whose top-left corner is (x, y).
func NewRect(x, y, w, h int) Rect { return Rect{x, y, dsp.Size{W: w, H: h}} }

// CodedArea returns the size of an image's planes.
func CodedArea(size image.Point) dsp.Size {
	return dsp.Size{W: (size.X + padding - 1) &^ (padding - 1), H: (size.Y + padding - 1) &^ (padding - 1)}
}

// A Picture is a plane in the course of being coded.
type Picture struct {
	*Frame
	Plane      int        // 0 for luma
	Samples    *dsp.Plane // the blocks so far, before the loop filters
	References []Reference

	predicted      *dsp.Plane // the blocks' predictions, which the learned filter sees
	cells          []*Block   // the block that covers each cell, or nil until it is coded
	motionContexts *MotionContexts

	// Each goroutine has its own of the rest (see Fork).

	Site     Site // of the block in hand
	Residual *ResidualCoder
	// Prediction holds that of the block last prepared, which Residual reads until Reconstruct.
	Prediction dsp.Buffer

	splitNetwork    *contextNetwork
	intra, cflIntra intraPredictor
	intraInputs     IntraInputs
	intraNetworks   [IntraKinds]*dsp.Runner
	interpolator    Interpolator
	scratch         struct {
		second, disagreement, learned dsp.Buffer
		above, left                   dsp.Buffer
		fromLuma                      [2]dsp.Buffer // for intra and inter
		atoms                         [MaxTerms]dsp.Buffer
		edges                         *dsp.Plane
		cflVariables                  [3][cflSamples]int16
		splitInputs                   [SplitInputs]int16
	}
}

// NewPicture starts the next plane, with its own context model.
func (f *Frame) NewPicture(plane int) *Picture {
	p := f.blankPicture(plane, &motionContexts)
	p.predicted = dsp.NewPlane(p.Samples.Size, 0)
	p.splitNetwork = newContextNetwork(f.Coder, SplitNetwork, f.Models.Split)
	p.Residual.networks = newResidualNetworks(f.Coder, f.Models)
	if plane == 0 {
		f.Luma = p
	} else {
		f.Coder.Model = f.StartingModel(plane)
	}
	return p
}

// NewPlainPicture returns a grey picture with one step and no networks. Version 1 has another syntax, but
// predicts, reconstructs and deblocks as this format does, through such a picture.
func NewPlainPicture(size image.Point, step int, motion *MotionContexts) *Picture {
	units := Units(size)
	f := &Frame{
		Header: Header{Size: size, Step: step, Models: new(Models)},
		steps:  slices.Repeat([]int{step}, units.X*units.Y),
	}
	return f.blankPicture(0, motion)
}

func (f *Frame) blankPicture(plane int, motion *MotionContexts) *Picture {
	area := CodedArea(f.Size)
	shared := Picture{
		Frame:          f,
		Plane:          plane,
		Samples:        dsp.NewPlane(area, PlaneMargin),
		cells:          make([]*Block, area.W/CellSide*area.H/CellSide),
		motionContexts: motion,
	}
	return shared.Fork()
}

// Fork returns a picture that shares p's samples and blocks, for another goroutine to search in. It has no
// context networks, which are too slow for a search.
func (p *Picture) Fork() *Picture {
	q := &Picture{
		Frame:          p.Frame,
		Plane:          p.Plane,
		Samples:        p.Samples,
		References:     p.References,
		cells:          p.cells,
		motionContexts: p.motionContexts,
		Residual:       new(ResidualCoder),
	}
	for kind, net := range p.Models.Intra {
		q.intraNetworks[kind] = net.NewRunner()
	}
	if p.Plane > 0 {
		q.scratch.edges = dsp.NewPlane(dsp.Size{W: intraReach, H: intraReach}, CellSide)
	}
	return q
}

// Finish adds the filtered plane to the image.
func (p *Picture) Finish(filtered *dsp.Plane) {
	filtered.Extend(p.Size.X, p.Size.Y)
	p.Decoded.Planes = append(p.Decoded.Planes, filtered)
	p.Decoded.adapted = append(p.Decoded.adapted, p.Coder.Model)
	if p.Plane+1 < p.Planes() {
		p.guides = append(p.guides, p.asGuide())
	}
}

// Waves returns the units in coding order. A wave holds the units with one value of column + 2·row. They do not
// look at each other, so the encoder can search them side by side.
func (p *Picture) Waves() [][]Node {
	units := Units(p.Size)
	waves := make([][]Node, units.X+2*units.Y)
	for row := range units.Y {
		for column := range units.X {
			unit := Node{Rect: NewRect(column*UnitSide, row*UnitSide, UnitSide, UnitSide)}
			waves[column+2*row] = append(waves[column+2*row], unit)
		}
	}
	return waves
}

// BlockAt returns the coded block that covers a sample, or nil.
func (p *Picture) BlockAt(x, y int) *Block {
	if uint(x) >= uint(p.Samples.W) || uint(y) >= uint(p.Samples.H) {
		return nil
	}
	return p.cells[y/CellSide*(p.Samples.W/CellSide)+x/CellSide]
}

// EachBlock visits the blocks of a finished picture whose tops lie in rows lo to hi.
func (p *Picture) EachBlock(lo, hi int, visit func(*Block)) {
	for y := lo; y < hi; y += CellSide {
		for x := 0; x < p.Samples.W; {
			b := p.BlockAt(x, y)
			if b.Y == y {
				visit(b)
			}
			x += b.W
		}
	}
}

// Clip returns the part of r inside the coded area.
func (p *Picture) Clip(r Rect) Rect {
	r.W = min(r.W, p.Samples.W-r.X)
	r.H = min(r.H, p.Samples.H-r.Y)
	return r
}

// Cover marks the cells of r as belonging to b or, if b is nil, as not yet coded.
func (p *Picture) Cover(r Rect, b *Block) {
	stride := p.Samples.W / CellSide
	for y := r.Y / CellSide; y < (r.Y+r.H)/CellSide; y++ {
		row := p.cells[y*stride+r.X/CellSide:][:r.W/CellSide]
		for i := range row {
			row[i] = b
		}
	}
}
