package v1

import (
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

const (
	maxDepth      = 2 // how often a leaf of the quadtree may be halved in turn
	probableModes = 6
)

// readTree reads and reconstructs node n.
func (d *decoder) readTree(n format.Node) {
	split := d.readSplit(n)
	if split == format.NoSplit {
		d.readBlock(&format.Block{Rect: n.Rect})
		return
	}
	var store [4]format.Node
	for _, part := range d.Parts(&store, n, split) {
		d.readTree(part)
	}
}

// readSplit reads whether n is split, whether into quarters, and else which way (section 6). It leaves out a flag
// that has one possible value.
func (d *decoder) readSplit(n format.Node) format.Split {
	if d.Clip(n.Rect) != n.Rect {
		return format.QuadSplit
	}
	canHalve := func(side int) bool { return n.Depth < maxDepth && side > format.CellSide && side < format.UnitSide }
	canQuad, canHorizontal, canVertical := n.Allows(format.QuadSplit), canHalve(n.H), canHalve(n.W)
	if !canQuad && !canHorizontal && !canVertical {
		return format.NoSplit
	}
	around := d.Surroundings(n)
	readFlag := func(flag int) bool {
		return d.reader.Bit(false,
			splitByShape.At(2*n.Depth+min(len(d.References), 1), n.Area(), flag),
			splitByFineness.At(around.Across, around.Down, flag),
			splitByBusy.At(n.Area(), around.Busy, flag),
			splitByElongation.At(n.Elongation(), 0, flag))
	}
	switch {
	case !readFlag(0):
		return format.NoSplit
	case !canHorizontal && !canVertical || canQuad && readFlag(1):
		return format.QuadSplit
	case !canVertical || canHorizontal && readFlag(2):
		return format.HorizontalSplit
	}
	return format.VerticalSplit
}

func (d *decoder) readBlock(b *format.Block) {
	d.Enter(b.Rect)
	inter := len(d.References) > 0 && d.reader.Bit(false,
		interByNeighbours.At(d.Site.Count((*format.Block).Inter), 0, 0),
		interByArea.At(b.Area(), 0, 0))
	if inter {
		d.CodeMotion(d.reader, b)
	} else {
		b.Mode = d.readIntraMode()
	}
	d.Prepare(b)

	coded, tiled := d.readResidualKind()
	if tiled {
		d.readTiles(b)
		return
	}
	if coded {
		b.Residual = d.readLevels()
	}
	d.Reconstruct(b)
	b.Residual = format.Residual{} // no later block looks at it
}

// listProbableModes returns planar, the neighbours' directions, those beside them, and defaults (section 7).
func listProbableModes(s *format.Site) []format.IntraMode {
	probable := append(make([]format.IntraMode, 0, probableModes), format.Planar)
	add := func(m format.IntraMode) {
		if len(probable) < probableModes && !slices.Contains(probable, m) {
			probable = append(probable, m)
		}
	}
	for _, turn := range [...]int{0, -1, 1, -2, 2} {
		for _, b := range [...]*format.Block{s.Left, s.Above} {
			if b != nil && b.Mode.Directional() {
				add(b.Mode.Turn(turn))
			}
		}
		if turn == 1 {
			add(format.DC)
		}
	}
	add(format.Vertical)
	add(format.Horizontal)
	add(format.Vertical - 4)
	add(format.Vertical + 4)
	return probable
}

func (d *decoder) readIntraMode() format.IntraMode {
	s := &d.Site
	// The kind counts the neighbours that have a direction, and is 3 if both have about the same.
	kind := s.Count(func(b *format.Block) bool { return b.Mode.Directional() })
	if kind == 2 && dsp.Abs(int(s.Above.Mode)-int(s.Left.Mode)) <= 2 {
		kind++
	}
	rank := d.reader.Unary(0, probableModes,
		probableByKind.At(kind, 0, 0),
		probableByArea.At(min(len(d.References), 1), s.Area(), 0))
	if rank > 0 {
		return listProbableModes(s)[rank-1]
	}

	// The other modes take 6 bits, counted from LowerLeft. Three share the value 63.
	node := 1
	for range 6 {
		node = node<<1 | dsp.Int(d.reader.Bit(false, modeByNode.At(node, 0, 0)))
	}
	if node < 127 {
		return format.LowerLeft + format.IntraMode(node-64)
	}
	shared := [...]format.IntraMode{format.DC, format.UpperRight, format.UpperRight - 1}
	return shared[d.reader.Unary(0, len(shared)-1, modeShared.At(0, 0, 0))]
}
