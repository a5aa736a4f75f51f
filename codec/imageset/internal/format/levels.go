package format

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
)

const (
	// LevelBins is the number of a level's unary bits that have contexts of their own. The last serves all later
	// ones, up to Escape.
	LevelBins = 4
	// Escape is the level from which the rest is coded as a magnitude of up to EscapeBits bits.
	Escape     = 14
	EscapeBits = 14
	// MaxLevel is the largest level.
	MaxLevel = Escape + 1<<EscapeBits - 1

	lastGroups = 10
)

// codeLevels codes the last position, then the levels from there back to the first (section 9).
func (r *ResidualCoder) codeLevels(c *Coder, res *Residual) {
	r.Basis = res.Basis
	scan, similar := r.Scan(), r.Similar(res.Basis)
	last := max(len(res.Levels)-1, 0)
	x, y := r.CodeLast(c, scan[last])
	if c.Reading() {
		last = ScanIndex(scan, x, y)
		res.Levels = make([]int16, last+1)
	}
	networks := r.networks
	if networks != nil {
		networks.beginLevels(r, scan[last])
	}
	var history LevelHistory
	for i := last; i >= 0; i-- {
		if networks != nil {
			networks.beforeLevel(r, scan, i, last, &history)
		}
		level := r.codeLevel(c, res.Levels[i], similar, scan[i], &history, i == last)
		if networks != nil {
			networks.afterLevel(r, scan[i], r.coefficient(level, history.State))
		}
		history.Record(scan[i], dsp.Abs(level), EndsDiagonal(scan, i))
		res.Levels[i] = int16(level)
	}
}

// sine is 0 for the DCT, and 1 for the other bases.
func (r *ResidualCoder) sine() int { return dsp.Int(r.Basis != dsp.DCT) }

// CodeLast codes the position of the last nonzero level.
func (r *ResidualCoder) CodeLast(c *Coder, last Position) (x, y int) {
	x = r.codeLastCoordinate(c, int(last.X), 0, 0)
	return x, r.codeLastCoordinate(c, int(last.Y), 1, Group(x))
}

// codeLastCoordinate codes x, for axis 0, or y, for which other is the group of x.
func (r *ResidualCoder) codeLastCoordinate(c *Coder, v, axis, other int) int {
	length := [2]int{r.W, r.H}[axis]
	side := dsp.Log2(length) - 2
	if r.networks != nil {
		r.networks.beforeLast(r, axis, other)
	}
	limit := Group(min(length, dsp.MaxKept) - 1)
	group := c.mixedUnary(Group(v), limit, r.networks.blockOutput(outputLast+axis*lastGroups),
		lastBySide.At(2*(2*side+axis)+r.sine(), r.area, 0),
		lastByClass.At(2*axis+r.sine(), int(r.Class), 0),
		lastByBusy.At(r.Busy, side, 0),
		lastByTexture.At(2*r.Texture+r.Inter, side, 0),
		lastByOther.At(other, axis*(1+side), 0))
	return CodeWithinGroup(c, v, group, lastSuffix)
}

// CodeWithinGroup codes which member of its Group v is: which half, in a context of the table, and the rest raw.
func CodeWithinGroup(c *Coder, v, group int, halves Table) int {
	if group < 4 {
		return group
	}
	lowBits := group/2 - 2
	upperHalf := c.Bit(v>>lowBits&1 == 1, halves.At(group, 0, 0))
	high := (2+group&1)<<1 | dsp.Int(upperHalf)
	return high<<lowBits | c.Raw(v, lowBits)
}

// Grades grades, against the step, the similar block's coefficient at p and those around it.
func (r *ResidualCoder) Grades(similar *Spectrum, p Position) (own, around int, negative bool) {
	grade := func(v int32) int {
		return min(bits.Len64(uint64(v)*uint64(r.inverseSpacing)>>22), coefficientGrades-1)
	}
	value, sizes := similar.at(p)
	return grade(dsp.Abs(value)), grade(sizes), value < 0
}

// PositionContexts are those of a level that do not depend on the other levels.
type PositionContexts struct {
	Level    [4]Context
	Sign     [2]Context // of the bit that says that the sign is not the similar block's
	Negative bool       // that block's sign
}

// Set sets the contexts for position p of r's site.
func (s *PositionContexts) Set(r *ResidualCoder, similar *Spectrum, p Position) {
	own, around, negative := r.Grades(similar, p)
	kind := 2*r.Inter + r.sine()
	s.Level[0] = levelByBand.At(4*r.area+kind, int(p.Band), 0)
	s.Level[1] = levelByEdge.At(int(r.Class), int(p.Edge), 0)
	s.Level[2] = levelByGrades.At(2*own+r.Inter, around, 0)
	s.Level[3] = levelByBusy.At(r.Busy, 0, 0)
	s.Sign[0] = signByGrade.At(int(r.Class), own, 0)
	s.Sign[1] = signByBand.At(kind, r.area, int(p.Band))
	s.Negative = negative
}

// Contexts returns the two contexts of the level at p that depend on the levels before it.
func (h *LevelHistory) Contexts(p Position) (template, activity Context) {
	near, far := h.Template(p)
	return levelByTemplate.At(near, far, 0), levelByActivity.At(h.Progress(), h.Activity(), 0)
}

// codeLevel codes whether a level is zero, which the last is not, then its sign, and then its size in unary.
func (r *ResidualCoder) codeLevel(
	c *Coder, level int16, similar *Spectrum, p Position, history *LevelHistory, last bool,
) int32 {
	var fixed PositionContexts
	fixed.Set(r, similar, p)
	template, activity := history.Contexts(p)
	contexts := [...]Context{fixed.Level[0], fixed.Level[1], fixed.Level[2], fixed.Level[3], template, activity}
	nonzero := last || c.mixedBit(level != 0, r.networks.nonzeroOutput(), contexts[:]...)
	if !nonzero {
		return 0
	}
	opposite := c.mixedBit((level < 0) != fixed.Negative, r.networks.signOutput(fixed.Negative), fixed.Sign[:]...)
	negative := opposite != fixed.Negative

	size, n := int(dsp.Abs(level)), 1
	for ; n < Escape; n++ {
		if n < LevelBins {
			for i := range contexts {
				contexts[i]++
			}
		}
		larger := c.mixedBit(size > n, r.networks.sizeOutput(n, negative), contexts[:]...)
		if !larger {
			break
		}
	}
	if n == Escape {
		n = history.CodeEscape(c, size)
	}
	if negative {
		n = -n
	}
	return int32(n)
}

// CodeEscape codes a level that is known to be Escape or more.
func (h *LevelHistory) CodeEscape(c *Coder, level int) int {
	return Escape + c.Magnitude(level-Escape, EscapeBits, levelEscape.At(h.Activity(), 0, 0))
}
