package format

import "gvcsr/codec/imageset/internal/dsp"

// A Block is a leaf of the partition, with all that is coded for it.
type Block struct {
	Rect
	Mode       IntraMode // unless it is inter
	Motion     Motion
	Merge      int    // 1 + the index of the merge candidate that Motion copies, or 0
	Predictors [2]int // for each hypothesis, which predictor its vector is coded from
	FromLuma   bool   // whether a chroma block uses chroma from luma
	Code       SparseCode
	Residual   Residual

	// These follow from the rest, and serve the blocks that come later.
	Density      int       // see Residual.Density
	Direction    IntraMode // the mode, or the direction that a learned prediction turned out to have
	illumination illumination
}

// Inter reports whether b is predicted from references.
func (b *Block) Inter() bool { return b.Motion.Count > 0 }

// codeBlock codes one block and reconstructs it. A reader passes a block that has only its place.
func (p *Picture) codeBlock(b *Block) {
	p.Enter(b.Rect)
	p.CodePrediction(p.Coder, b)
	p.Prepare(b)
	p.Residual.Code(p.Coder, &b.Residual)
	p.Reconstruct(b)

	dsp.Copy(p.predicted.At(b.X, b.Y), p.Prediction.Block(b.W), b.Size)
	b.Residual = Residual{} // no later block looks at it, and it is most of a block's memory
}

// CodePrediction codes how b, which lies at the site, is predicted (sections 7 and 8).
func (p *Picture) CodePrediction(c *Coder, b *Block) {
	inter := len(p.References) > 0 && p.codeInterFlag(c, b)
	b.FromLuma = p.CanUseLuma() && p.codeFromLumaFlag(c, b, inter)
	switch {
	case !inter:
		b.Mode = p.codeIntraMode(c, b)
	case p.Plane > 0:
		p.codeChromaMotion(c, b)
	default:
		p.CodeMotion(c, b)
	}
	if p.HasAtoms(b) {
		p.codeSparseCode(c, b)
	}
}

func (p *Picture) codeInterFlag(c *Coder, b *Block) bool {
	s := &p.Site
	lumaKind := 0
	if p.Plane > 0 {
		lumaKind = 1 + int(p.Luma.BlockAt(s.X+s.W/2, s.Y+s.H/2).Motion.Count)
	}
	return c.Bit(b.Inter(),
		interByNeighbours.At(s.Count((*Block).Inter), 0, 0),
		interByArea.At(s.Area(), 0, 0),
		interByLuma.At(lumaKind, 0, 0))
}

// Predict fills dst, whose stride is the site's width, with b's prediction.
func (p *Picture) Predict(dst dsp.Block, b *Block) {
	switch {
	case b.FromLuma:
		p.predictFromLuma(dst, b)
	case b.Inter():
		p.predictInter(dst, b)
	case b.Mode == Learned:
		p.predictLearned(dst)
	default:
		p.predictIntra(dst, b.Mode)
	}
	if b.Code.Count > 0 {
		p.addSparseCode(dst, b)
	}
}

// Prepare predicts b, and readies the residual coder for it.
func (p *Picture) Prepare(b *Block) {
	s := &p.Site
	prediction := p.Prediction.Block(s.W)
	p.Predict(prediction, b)
	site := ResidualSite{
		Rect:       s.Rect,
		Step:       s.Step,
		Class:      b.Class(),
		Busy:       s.busy(),
		Prediction: prediction,
		similar:    prediction,
		plane:      p.Plane,
		samples:    p.Samples,
	}
	switch {
	case p.Plane == 2:
		site.similar = p.guides[0].plane.At(s.X, s.Y)
		site.second = p.guides[1].plane.At(s.X, s.Y)
	case p.Plane == 1:
		site.similar = p.guides[0].plane.At(s.X, s.Y)
		site.second = prediction
	case b.Motion.Count == 2 && p.Residual.networks != nil: // only the networks look at it
		site.second = p.disagreement(b)
	}
	p.Residual.Enter(site)
}

// Reconstruct adds the residual to the prepared block b, and makes it a neighbour for those to come.
func (p *Picture) Reconstruct(b *Block) {
	p.Residual.Reconstruct(p.Samples.At(b.X, b.Y), &b.Residual)
	b.Density = b.Residual.Density(b.Size)
	b.Direction = b.Mode
	if b.Mode == Learned {
		b.Direction = dominantDirection(p.Prediction.Block(b.W), b.Size)
	}
	p.Cover(b.Rect, b)
}

// A PredictionClass is the kind of prediction that a residual follows.
type PredictionClass int

// The classes. Those before ClassMerged are intra.
const (
	ClassSmooth PredictionClass = iota
	ClassHorizontal
	ClassVertical
	ClassDiagonal
	ClassLearned // or from luma
	ClassMerged
	ClassSingle
	ClassPaired // or from a reference and from luma
)

// Class returns the kind of b's prediction.
func (b *Block) Class() PredictionClass {
	near := func(axis IntraMode) bool { return dsp.Abs(int(b.Mode)-int(axis)) <= 6 }
	switch {
	case b.Motion.Count == 2 || b.Inter() && b.FromLuma:
		return ClassPaired
	case b.Merge > 0:
		return ClassMerged
	case b.Inter():
		return ClassSingle
	case b.Mode == Learned || b.FromLuma:
		return ClassLearned
	case !b.Mode.Directional():
		return ClassSmooth
	case near(Horizontal):
		return ClassHorizontal
	case near(Vertical):
		return ClassVertical
	}
	return ClassDiagonal
}
