package v1

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// A residual may be a sparse code for each 8×8 tile of its block, over a fixed dictionary (section 9).

const (
	tileSide      = 8
	tileArea      = tileSide * tileSide
	atomBits      = 9
	atomCount     = 1 << atomBits
	maxTileAtoms  = 24
	tileLevelBits = 13
	countGrades   = 5
)

// readTiles reads the tiles of the prepared block b in raster order, and reconstructs it.
func (d *decoder) readTiles(b *format.Block) {
	r := d.Residual
	residual := d.tiles.Block(b.W)
	alone := dsp.Int(b.W*b.H == tileArea)
	before := countGrades // the grade of the previous tile's count; the first tile has one of its own
	var total int64
	for y := 0; y < b.H; y += tileSide {
		for x := 0; x < b.W; x += tileSide {
			count := d.reader.Unary(0, maxTileAtoms,
				countByBefore.At(2*r.Inter+alone, before, 0),
				countByTexture.At(r.Inter, r.Texture, 0),
				countByBusy.At(r.Busy, 0, 0))
			d.readTile(residual.At(x, y), count)
			before = min(count, countGrades-1)
			total += int64(count)
		}
	}
	dsp.Add(d.Samples.At(b.X, b.Y), r.Prediction, residual, b.Size)
	b.Density = format.Density(2*total, b.Size)
	d.Cover(b.Rect, b)
}

// readTile reads count atoms, in rising order, with their levels, and sets dst to their sum.
func (d *decoder) readTile(dst dsp.Block, count int) {
	var sums [tileArea]int64
	atom := 0
	for k := range count {
		atom = d.readAtom(atom, min(count-k, countGrades)-1)
		level := 1 + d.reader.Magnitude(0, tileLevelBits,
			sizeByAtom.At(bits.Len(uint(atom)), 0, 0),
			sizeByCrowd.At(min(count, countGrades)-1, d.Residual.Inter, 0))
		negative := d.reader.Raw(0, 1)
		weight := int64(level*(1-2*negative)) * int64(d.Step)
		for n, v := range dictionary()[atom*tileArea:][:tileArea] {
			sums[n] += weight * int64(v)
		}
	}
	const shift = 14 + 6 - dsp.Fraction // an atom's norm and the step's unit
	for n, sum := range sums {
		dst.Pix[n/tileSide*dst.Stride+n%tileSide] = dsp.Narrow((sum + 1<<(shift-1)) >> shift)
	}
}

// readAtom reads an atom no lower than floor, bit by bit from the top. The more atoms are to follow it, the lower
// it is likely to be.
func (d *decoder) readAtom(floor, following int) int {
	node := 1
	for place := atomBits - 1; place >= 0; place-- {
		tied := node == (atomCount|floor)>>(place+1) // all the bits so far are the floor's
		if tied && floor>>place&1 == 1 {             // a zero would fall below the floor
			node = node<<1 | 1
			continue
		}
		nextIsOne := tied && place > 0 && floor>>(place-1)&1 == 1
		bit := d.reader.Bit(false,
			atomByNode.At(node, 0, 0),
			atomByClass.At(d.class(), node, 0),
			atomByOrder.At(2*following+dsp.Int(tied), place, dsp.Int(nextIsOne)))
		node = node<<1 | dsp.Int(bit)
	}
	return node - atomCount
}
