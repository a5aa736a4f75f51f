package format

import (
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
)

const (
	maxCandidates = 8
	vectorBits    = 13
	// maxVector keeps the difference of two vectors within vectorBits.
	maxVector = 1<<(vectorBits-1) - 1
)

// A Vector is a displacement in quarter pixels.
type Vector struct{ X, Y int16 }

// Plus returns v + d, kept within the range of a vector.
func (v Vector) Plus(d Vector) Vector {
	return Vector{min(max(v.X+d.X, -maxVector), maxVector), min(max(v.Y+d.Y, -maxVector), maxVector)}
}

// Minus returns v − d.
func (v Vector) Minus(d Vector) Vector { return Vector{v.X - d.X, v.Y - d.Y} }

// A Hypothesis points at a block of a reference.
type Hypothesis struct {
	Vector
	Reference uint8
}

// A Motion is an inter prediction: one hypothesis or the mean of two (section 8). Unused hypotheses are zero, so
// that motions can be compared.
type Motion struct {
	From         [2]Hypothesis
	Count        uint8
	Illumination bool // illumination compensation: match the brightness and contrast of the decoded neighbours
	Soft         bool // interpolate with a low-pass filter
}

// probes lists where a block looks for motion. Each coordinate is a multiple of half the block's side, plus an
// offset in samples. None reaches a unit of the block's own wave.
var probes = [...]struct{ halfW, dx, halfH, dy int }{
	{0, -1, 2, -1}, {2, -1, 0, -1}, {2, 0, 0, -1}, {0, -1, 2, 0}, {0, -1, 0, -1}, {0, -1, 0, 0}, {0, 0, 0, -1},
	{-1, -9, 1, 0}, {1, 0, -1, -9}, {3, 8, -1, -9}, {-1, -9, -1, -9},
	{-2, -25, 1, 0}, {1, 0, -2, -25}, {2, 56, -1, -9},
}

// neighbourMotions returns the distinct motions at the site's probes.
func (p *Picture) neighbourMotions() []Motion {
	s := &p.Site
	if s.neighbours != nil {
		return s.neighbours
	}
	s.neighbours = s.store.neighbours[:0]
	for _, at := range probes {
		b := p.BlockAt(s.X+at.halfW*s.W/2+at.dx, s.Y+at.halfH*s.H/2+at.dy)
		if b != nil && b.Inter() && !slices.Contains(s.neighbours, b.Motion) {
			s.neighbours = append(s.neighbours, b.Motion)
		}
	}
	return s.neighbours
}

// MergeCandidates returns the motions that a block at the site can copy: its neighbours', the first two of them
// paired, and each reference as it lies.
func (p *Picture) MergeCandidates() []Motion {
	s := &p.Site
	if s.candidates != nil {
		return s.candidates
	}
	neighbours := p.neighbourMotions()
	s.candidates = append(s.store.candidates[:0], neighbours[:min(len(neighbours), maxCandidates-3)]...)
	add := func(m Motion) {
		if len(s.candidates) < maxCandidates && !slices.Contains(s.candidates, m) {
			s.candidates = append(s.candidates, m)
		}
	}
	if len(neighbours) >= 2 {
		pair, other := neighbours[0], neighbours[1]
		pair.From[1] = other.From[other.Count-1]
		pair.Count = 2
		add(pair)
	}
	illumination := len(neighbours) > 0 && neighbours[0].Illumination
	for i := range p.References {
		add(Motion{From: [2]Hypothesis{{Reference: uint8(i)}}, Count: 1, Illumination: illumination})
	}
	return s.candidates
}

// VectorPredictors returns the first two distinct vectors by which the site's neighbours use a reference. Zero
// stands in for those missing.
func (p *Picture) VectorPredictors(reference uint8) (predictors [2]Vector) {
	found := 0
	neighbours := p.neighbourMotions()
	for i := range neighbours {
		for _, h := range neighbours[i].From[:neighbours[i].Count] {
			if h.Reference != reference || found > 0 && h.Vector == predictors[0] {
				continue
			}
			predictors[found] = h.Vector
			found++
			if found == len(predictors) {
				return predictors
			}
		}
	}
	return predictors
}

// MotionContexts are the tables of the motion syntax. Version 1 has the same syntax, at other offsets.
type MotionContexts struct {
	MergeByNeighbours, MergeByArea         Table
	CandidateByArea, CandidateByCount      Table
	FlagByArea, FlagByNeighbours           Table
	ReferenceByNear, ReferenceBySlot       Table
	PredictorBySlot                        Table
	VectorByAxis, VectorByArea, VectorSign Table
}

// The flags of a motion.
const (
	flagPaired = iota
	flagIllumination
	flagSoft
)

func isMerged(b *Block) bool      { return b.Merge > 0 }
func isPaired(b *Block) bool      { return b.Motion.Count == 2 }
func isIlluminated(b *Block) bool { return b.Motion.Illumination }
func isSoft(b *Block) bool        { return b.Motion.Soft }

// CodeMotion codes the motion of a luma block: as a merge candidate, or in full.
func (p *Picture) CodeMotion(c *Coder, b *Block) {
	s, tables := &p.Site, p.motionContexts
	merged := c.Bit(isMerged(b),
		tables.MergeByNeighbours.At(s.Count((*Block).Inter), s.Count(isMerged), 0),
		tables.MergeByArea.At(s.Area(), 0, 0))
	if merged {
		candidates := p.MergeCandidates()
		index := c.Unary(b.Merge-1, len(candidates)-1,
			tables.CandidateByArea.At(s.Area(), 0, 0),
			tables.CandidateByCount.At(min(len(s.neighbours), maxCandidates), 0, 0))
		b.Merge, b.Motion = index+1, candidates[index]
		return
	}

	m := &b.Motion
	m.Count = uint8(1 + dsp.Int(p.codeMotionFlag(c, b, flagPaired, isPaired)))
	m.Illumination = p.codeMotionFlag(c, b, flagIllumination, isIlluminated)
	m.Soft = p.codeMotionFlag(c, b, flagSoft, isSoft)
	for slot := range int(m.Count) {
		h := &m.From[slot]
		h.Reference = p.codeReferenceIndex(c, m, slot)
		predictors := p.VectorPredictors(h.Reference)
		if predictors[0] != predictors[1] {
			b.Predictors[slot] = dsp.Int(c.Bit(b.Predictors[slot] == 1, tables.PredictorBySlot.At(slot, 0, 0)))
		}
		predictor := predictors[b.Predictors[slot]]
		h.Vector = predictor.Plus(p.codeVectorDifference(c, h.Minus(predictor)))
	}
}

// codeChromaMotion codes only flags, since a chroma plane's one reference has been moved already.
func (p *Picture) codeChromaMotion(c *Coder, b *Block) {
	b.Motion.Count = 1
	b.Motion.Illumination = !b.FromLuma && p.codeMotionFlag(c, b, flagIllumination, isIlluminated)
	b.Motion.Soft = p.codeMotionFlag(c, b, flagSoft, isSoft)
}

func (p *Picture) codeMotionFlag(c *Coder, b *Block, flag int, has func(*Block) bool) bool {
	return c.Bit(has(b),
		p.motionContexts.FlagByArea.At(flag, p.Site.Area(), 0),
		p.motionContexts.FlagByNeighbours.At(flag, p.Site.Count(has), 0))
}

func (p *Picture) codeReferenceIndex(c *Coder, m *Motion, slot int) uint8 {
	near := container.MaxLinks // no reference has this index
	if neighbours := p.neighbourMotions(); len(neighbours) > 0 {
		first := &neighbours[0]
		near = int(first.From[min(slot, int(first.Count)-1)].Reference)
	}
	return uint8(c.Unary(int(m.From[slot].Reference), len(p.References)-1,
		p.motionContexts.ReferenceByNear.At(slot, near, 0),
		p.motionContexts.ReferenceBySlot.At(slot, slot*int(m.From[0].Reference), 0)))
}

// codeVectorDifference codes x and then y. Parallax moves points along a line, so the size and sign of x say
// much about those of y.
func (p *Picture) codeVectorDifference(c *Coder, v Vector) Vector {
	tables := p.motionContexts
	codeComponent := func(axis int, value, other int16) int16 {
		otherSize := min(dsp.Log2(int(dsp.Abs(other)))+1, 6)
		size := int16(c.Magnitude(int(dsp.Abs(value)), vectorBits,
			tables.VectorByAxis.At(axis, otherSize, 0),
			tables.VectorByArea.At(axis, p.Site.Area(), 0)))
		otherSign := 1 + dsp.Clamp(int(other), -1, 1)
		if size != 0 && c.Bit(value < 0, tables.VectorSign.At(axis, otherSign, 0)) {
			return -size
		}
		return size
	}
	x := codeComponent(0, v.X, 0)
	return Vector{x, codeComponent(1, v.Y, x)}
}
