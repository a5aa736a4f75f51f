package residual

import (
	"math"
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
)

const (
	// TileSide is the side of the square that an atom covers.
	TileSide = 8
	// Atoms is the size of the dictionary.
	Atoms = 1 << atomBits

	atomBits      = 9
	tileArea      = TileSide * TileSide
	maxAtoms      = 24 // in one tile
	tileLevelBits = 13
	crowds        = 5
)

// A Tile is the sparse code of an 8×8 square: ascending atoms, and their levels.
type Tile struct{ Atoms, Levels []int32 }

// tileCount returns how many tiles cover the site.
func (r *Coder) tileCount() int { return r.Size.W * r.Size.H / tileArea }

// tileAt returns the part of b that tile i covers.
func (r *Coder) tileAt(b dsp.Block, i int) dsp.Block {
	across := r.Size.W / TileSide
	return b.At(i%across*TileSide, i/across*TileSide)
}

func (r *Coder) codeTiles(c *entropy.Coder, res *Residual) {
	if c.Reading() {
		res.Tiles = make([]Tile, r.tileCount())
	}
	for i := range res.Tiles {
		r.codeTile(c, &res.Tiles[i], res.Tiles[:i])
	}
}

// codeTile codes the tile that follows those before.
func (r *Coder) codeTile(c *entropy.Coder, t *Tile, before []Tile) {
	crowd := crowds
	if len(before) > 0 {
		crowd = min(len(before[len(before)-1].Atoms), crowds-1)
	}
	count := c.Unary(len(t.Atoms), maxAtoms, countByBefore.At(2*r.inter+entropy.Int(r.tileCount() == 1), crowd, 0),
		countByTexture.At(r.inter, r.texture, 0), countByBusy.At(r.Busy, 0, 0))
	if c.Reading() {
		t.Atoms, t.Levels = make([]int32, count), make([]int32, count)
	}
	floor := 0
	for k := range count {
		atom := r.codeAtom(c, int(t.Atoms[k]), floor, min(count-k, crowds)-1)
		level := 1 + c.Magnitude(int(dsp.Abs(t.Levels[k]))-1, tileLevelBits,
			sizeByAtom.At(bits.Len(uint(atom)), 0, 0), sizeByCrowd.At(min(count, crowds)-1, r.inter, 0))
		if c.Raw(entropy.Int(t.Levels[k] < 0), 1) == 1 {
			level = -level
		}
		t.Atoms[k], t.Levels[k], floor = int32(atom), int32(level), atom
	}
}

// codeAtom codes an atom no lower than floor, bit by bit from the top. The more
// atoms are to follow it, the lower it is likely to be.
func (r *Coder) codeAtom(c *entropy.Coder, atom, floor, following int) int {
	node := 1
	for place := atomBits - 1; place >= 0; place-- {
		tied := node == (Atoms|floor)>>(place+1)
		bit := tied && floor>>place&1 == 1 || c.Bit(atom>>place&1 == 1, atomByNode.At(node, 0, 0), atomByOrigin.At(int(r.Origin), node, 0),
			atomByOrder.At(2*following+entropy.Int(tied), place, entropy.Int(tied && place > 0 && floor>>(place-1)&1 == 1)))
		node = node<<1 | entropy.Int(bit)
	}
	return node - Atoms
}

func (r *Coder) rebuildTiles(out dsp.Block, tiles []Tile) {
	const shift = 14 + 6 - dsp.Fraction // an atom's norm and the step's unit
	for i, t := range tiles {
		var sums [tileArea]int64
		for k, atom := range t.Atoms {
			weight := int64(t.Levels[k]) * r.step
			for n, v := range r.atoms[int(atom)*tileArea:][:tileArea] {
				sums[n] += weight * int64(v)
			}
		}
		to := r.tileAt(out, i)
		for n, sum := range sums {
			to.Pix[n/TileSide*to.Stride+n%TileSide] = int16(dsp.Clamp((sum+1<<(shift-1))>>shift, math.MinInt16, math.MaxInt16))
		}
	}
}
