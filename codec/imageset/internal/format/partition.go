package format

import "gvcsr/codec/imageset/internal/dsp"

// A Split is the way in which a node divides (section 6).
type Split uint8

// The splits. A horizontal one gives parts that lie above each other. A ternary one gives a quarter, a half and
// a quarter.
const (
	NoSplit Split = iota
	QuadSplit
	HorizontalSplit
	VerticalSplit
	HorizontalTernary
	VerticalTernary
	SplitKinds
)

// MaxDepth is how often a leaf of the quadtree may be split further, in two or in three.
const MaxDepth = 3

// A Node is a part of a unit. It may reach outside the coded area.
type Node struct {
	Rect
	Depth int // the binary and ternary splits above it
	// Barred keeps the middle of three parts from being halved the same way, which two binary splits would give.
	Barred Split
}

// A Tree is a node's partition, with a block at each leaf.
type Tree struct {
	Split Split
	Parts [4]*Tree
	Block *Block
}

// Each visits the blocks of t in coding order.
func (t *Tree) Each(visit func(*Block)) {
	if t.Block != nil {
		visit(t.Block)
	}
	for _, part := range t.Parts {
		if part != nil {
			part.Each(visit)
		}
	}
}

// CodeTree codes and reconstructs node n. A reader passes an empty tree.
func (p *Picture) CodeTree(n Node, t *Tree) {
	reading := p.Coder.Reading()
	t.Split = p.CodeSplit(p.Coder, n, t.Split)
	if t.Split == NoSplit {
		if reading {
			t.Block = &Block{Rect: n.Rect}
		}
		p.codeBlock(t.Block)
		return
	}
	var store [4]Node
	for i, part := range p.Parts(&store, n, t.Split) {
		if reading {
			t.Parts[i] = new(Tree)
		}
		p.CodeTree(part, t.Parts[i])
	}
}

// Allows reports whether n may be divided by a split other than NoSplit.
func (n Node) Allows(s Split) bool {
	side := n.H
	if s == VerticalSplit || s == VerticalTernary {
		side = n.W
	}
	switch s {
	case QuadSplit:
		return n.Depth == 0 && side > 2*CellSide
	case HorizontalSplit, VerticalSplit:
		return n.Depth < MaxDepth && side > CellSide && s != n.Barred
	}
	return n.Depth < MaxDepth && side > 2*CellSide && max(n.W, n.H) < UnitSide
}

// splitQuarters gives the widths and the heights of each split's parts, in quarters of the node's.
var splitQuarters = [SplitKinds]struct{ widths, heights []int }{
	QuadSplit:         {[]int{2, 2}, []int{2, 2}},
	HorizontalSplit:   {[]int{4}, []int{2, 2}},
	VerticalSplit:     {[]int{2, 2}, []int{4}},
	HorizontalTernary: {[]int{4}, []int{1, 2, 1}},
	VerticalTernary:   {[]int{1, 2, 1}, []int{4}},
}

// Parts returns, in store, those parts of n that begin inside the coded area.
func (p *Picture) Parts(store *[4]Node, n Node, s Split) []Node {
	parts := store[:0]
	depth := n.Depth + dsp.Int(s != QuadSplit)
	y := n.Y
	for _, h := range splitQuarters[s].heights {
		x := n.X
		for _, w := range splitQuarters[s].widths {
			part := Node{Rect: NewRect(x, y, n.W*w/4, n.H*h/4), Depth: depth}
			if s >= HorizontalTernary && len(parts) == 1 {
				part.Barred = s - HorizontalTernary + HorizontalSplit
			}
			if x < p.Samples.W && y < p.Samples.H {
				parts = append(parts, part)
			}
			x += part.W
		}
		y += n.H * h / 4
	}
	return parts
}

// Surroundings is what the decoder knows of how a node is likely to be split.
type Surroundings struct {
	// These grade, from 0 to 4, how much finer than the node its neighbours are along the shared edges, and the
	// luma inside it.
	Across, Down, LumaAcross, LumaDown int
	// Busy is the larger density of the two neighbours.
	Busy int

	// Bit 0 says that a neighbour begins at the middle of that edge, and bit 1 that one begins at a quarter.
	topEdges, leftEdges int
}

// Surroundings looks at the blocks around n.
func (p *Picture) Surroundings(n Node) Surroundings {
	finer := func(own, other int) int { return dsp.Clamp(1+dsp.Log2(own)-dsp.Log2(other), 0, 4) }
	s := Surroundings{Across: 1, Down: 1}
	for quarter := 1; quarter < 4; quarter++ {
		x, y := n.X+quarter*n.W/4, n.Y+quarter*n.H/4
		if b := p.BlockAt(x, n.Y-1); b != nil {
			s.topEdges |= dsp.Int(b.X == x) << (quarter & 1)
			if quarter == 2 {
				s.Across = finer(n.W, b.W)
				s.Busy = max(s.Busy, b.Density)
			}
		}
		if b := p.BlockAt(n.X-1, y); b != nil {
			s.leftEdges |= dsp.Int(b.Y == y) << (quarter & 1)
			if quarter == 2 {
				s.Down = finer(n.H, b.H)
				s.Busy = max(s.Busy, b.Density)
			}
		}
	}
	if p.Plane > 0 {
		b := p.Luma.BlockAt(n.X+n.W/2, n.Y+n.H/2)
		s.LumaAcross, s.LumaDown = finer(n.W, b.W), finer(n.H, b.H)
	}
	return s
}

// Elongation grades a rectangle from 0, if it is tall, through 2, if square, to 4, if wide.
func (r Rect) Elongation() int { return dsp.Clamp(2+dsp.Log2(r.W)-dsp.Log2(r.H), 0, 4) }

// Area grades a rectangle from 0, for 4×4, to 8, for 64×64.
func (r Rect) Area() int { return r.LogArea() - 4 }

// The flags of a split, which are also the outputs of the split network.
const (
	flagSplit = iota
	flagQuad
	flagHorizontal
	flagHorizontalTernary
	flagVerticalTernary
)

// CodeSplit codes whether n is split, whether into quarters, and else which way and whether in three. It leaves
// out a flag that has one possible value.
func (p *Picture) CodeSplit(c *Coder, n Node, chosen Split) Split {
	if p.Clip(n.Rect) != n.Rect {
		return QuadSplit
	}
	canHorizontal := n.Allows(HorizontalSplit) || n.Allows(HorizontalTernary)
	canVertical := n.Allows(VerticalSplit) || n.Allows(VerticalTernary)
	if !canHorizontal && !canVertical {
		return NoSplit
	}
	around := p.Surroundings(n)
	if p.splitNetwork != nil {
		p.splitNetwork.run(p.splitInputs(n, around))
	}
	area, elongation := n.Area(), n.Elongation()
	codeFlag := func(flag int, value bool) bool {
		return c.mixedBit(value, p.splitNetwork.output(flag),
			splitByShape.At(2*n.Depth+min(len(p.References), 1), area, min(flag, 3)),
			splitByFineness.At(around.Across, around.Down, flag),
			splitByBusy.At(area, around.Busy, min(flag, 3)),
			splitByElongation.At(elongation, max(int(n.Barred)-1, 0), flag),
			splitByLuma.At(around.LumaAcross, around.LumaDown, flag),
			splitByEdges.At(around.topEdges, around.leftEdges, flag))
	}

	if !codeFlag(flagSplit, chosen != NoSplit) {
		return NoSplit
	}
	if n.Allows(QuadSplit) && codeFlag(flagQuad, chosen == QuadSplit) {
		return QuadSplit
	}
	horizontal := canHorizontal
	if canHorizontal && canVertical {
		horizontal = codeFlag(flagHorizontal, chosen == HorizontalSplit || chosen == HorizontalTernary)
	}
	binary, ternary, flag := VerticalSplit, VerticalTernary, flagVerticalTernary
	if horizontal {
		binary, ternary, flag = HorizontalSplit, HorizontalTernary, flagHorizontalTernary
	}
	inThree := n.Allows(ternary)
	if inThree && n.Allows(binary) {
		inThree = codeFlag(flag, chosen == ternary)
	}
	if inThree {
		return ternary
	}
	return binary
}
