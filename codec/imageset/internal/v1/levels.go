package v1

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// class returns the block's class of prediction, numbered without the learned one, which version 1 lacks.
func (d *decoder) class() int {
	class := d.Residual.Class
	return int(class) - dsp.Int(class > format.ClassLearned)
}

// readResidualKind reads whether the block has a residual, and whether that is made of tiles (section 9).
func (d *decoder) readResidualKind() (coded, tiled bool) {
	r := d.Residual
	coded = d.reader.Bit(false,
		codedByArea.At(d.class(), r.Area(), 0),
		codedByBusy.At(r.Inter, r.Busy, 0),
		codedByTexture.At(r.Inter, r.Texture, r.Area()))
	if !coded || min(r.W, r.H) < tileSide || !r.HasBases() {
		return coded, false
	}
	return true, d.reader.Bit(false, tiledByArea.At(d.class(), r.Area(), 0), tiledByTexture.At(r.Inter, r.Texture, 0))
}

// readLevels reads the basis, the last position, and the levels from there back to the first.
func (d *decoder) readLevels() format.Residual {
	r := d.Residual
	r.Basis = dsp.DCT
	if r.HasBases() {
		r.Basis = dsp.Basis(d.reader.Unary(0, dsp.Bases-1,
			basisByClass.At(d.class(), 0, 0),
			basisByArea.At(r.Inter, r.Area(), 0)))
	}
	x := d.readLastCoordinate(0, 0)
	y := d.readLastCoordinate(1, format.Group(x))
	scan := r.Scan()
	last := format.ScanIndex(scan, x, y)

	levels := make([]int16, last+1)
	var history format.LevelHistory
	for i := last; i >= 0; i-- {
		level := d.readLevel(scan[i], &history, i == last)
		history.Record(scan[i], dsp.Abs(level), format.EndsDiagonal(scan, i))
		levels[i] = int16(level)
	}
	return format.Residual{Basis: r.Basis, Levels: levels}
}

// readLastCoordinate reads x, for axis 0, or y, for which other is the group of x.
func (d *decoder) readLastCoordinate(axis, other int) int {
	r := d.Residual
	length := [2]int{r.W, r.H}[axis]
	side := dsp.Log2(length) - 2
	group := d.reader.Unary(0, format.Group(min(length, dsp.MaxKept)-1),
		lastBySide.At(2*side+axis, r.Area(), 0),
		lastByClass.At(2*axis+dsp.Int(r.Basis == dsp.DCT), d.class(), 0),
		lastByBusy.At(r.Busy, side, 0),
		lastByTexture.At(2*r.Texture+r.Inter, side, 0),
		lastByOther.At(other, axis*(1+side), 0))
	return format.CodeWithinGroup(d.reader, 0, group, lastSuffix)
}

// readLevel reads a level's size in unary, which for the last is at least 1, and then its sign.
func (d *decoder) readLevel(p format.Position, history *format.LevelHistory, last bool) int32 {
	r := d.Residual
	own, around, similarNegative := r.Grades(r.Similar(r.Basis), p)
	near, far := history.Template(p)
	kind := 2*r.Inter + dsp.Int(r.Basis == dsp.DCT)

	size := dsp.Int(last)
	for ; size < format.Escape; size++ {
		bin := min(size, format.LevelBins-1)
		larger := d.reader.Bit(false,
			levelByBand.At(4*r.Area()+kind, int(p.Band), bin),
			levelByEdge.At(d.class(), int(p.Edge), bin),
			levelByGrades.At(2*own+r.Inter, around, bin),
			levelByBusy.At(r.Busy, 0, bin),
			levelByTemplate.At(near, far, bin),
			levelByActivity.At(history.Progress(), history.Activity(), bin))
		if !larger {
			break
		}
	}
	if size == 0 {
		return 0
	}
	if size == format.Escape {
		size += d.reader.Magnitude(0, format.EscapeBits, levelEscape.At(history.Activity(), 0, 0))
	}
	opposite := d.reader.Bit(false, signByGrade.At(d.class(), own, 0), signByBand.At(kind, r.Area(), int(p.Band)))
	if opposite != similarNegative {
		size = -size
	}
	return int32(size)
}
