// Package wiener is the last loop filter of version 1 (docs/formats/image-set-1.md, section 10). It is frozen.
package wiener

import (
	"context"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/internal/par"
)

const (
	// Margin is how far the filters look beyond a plane.
	Margin = 8

	taps      = len(offsets) + 1
	tapShift  = 6
	tapBits   = 7
	classes   = 3 * 4
	classSide = 4
	bandRows  = 32 // a task's share of a plane
)

// offsets is one half of a 7×7 diamond. Each tap serves an offset and its opposite.
var offsets = [...]struct{ x, y int }{
	{1, 0}, {0, 1}, {1, 1}, {-1, 1}, {2, 0}, {0, 2}, {2, 1}, {1, 2}, {-1, 2}, {-2, 1}, {3, 0}, {0, 3},
}

// A Bank holds an image's Wiener filters, and which of them each class uses.
type Bank struct {
	filters [][taps]int32
	choice  [classes]int
}

// Features are the contexts of a Bank's syntax.
type Features struct{ Count, Tap entropy.Table }

// Code codes b.
func (b *Bank) Code(c *entropy.Coder, f Features) {
	count := c.Unary(len(b.filters), classes, f.Count.At(0, 0, 0))
	if count == 0 {
		return
	}
	if c.Reading() {
		b.filters = make([][taps]int32, count)
	}
	for class, filter := range b.choice {
		b.choice[class] = c.Raw(filter, dsp.Log2(count-1)+1) % count
	}
	for i := range b.filters {
		for k, tap := range b.filters[i] {
			b.filters[i][k] = int32(c.Signed(int(tap), tapBits, f.Tap.At(k, 0, 0)))
		}
	}
}

// A Wiener filters one plane.
type Wiener struct {
	plane, raw *dsp.Plane
	step       int32 // in samples
	clip       int32
	// reach gives the offsets as distances in memory, for each way of turning them.
	reach [4][len(offsets)]int
}

// New prepares to filter plane, which was raw before deblocking. The step
// is in 1/64 grey level.
func New(plane, raw *dsp.Plane, step int) *Wiener {
	plane.Extend(plane.W, plane.H)
	w := &Wiener{plane: plane, raw: raw, step: int32(step >> (6 - dsp.Fraction))}
	w.clip = w.step*3/16 + 1
	stride := plane.At(0, 0).Stride
	for k, o := range offsets {
		w.reach[0][k], w.reach[1][k] = o.y*stride+o.x, o.x*stride+o.y
		w.reach[2][k], w.reach[3][k] = o.y*stride-o.x, o.x*stride-o.y
	}
	return w
}

// classify grades the 4×4 cell at (x, y) by its activity and by how strongly that
// has a direction, and says how to turn the filter to meet the direction.
func (w *Wiener) classify(x, y int) (class, turn int) {
	b := w.plane.At(x-3, y-3)
	var across, down, falling, rising int32
	for row := 1; row <= 8; row++ {
		above, line, below := b.Row(row-1, 10), b.Row(row, 10), b.Row(row+1, 10)
		for i := 1 + row&1; i <= 8; i += 2 {
			centre := 2 * line[i]
			across += int32(dsp.Abs(centre - line[i-1] - line[i+1]))
			down += int32(dsp.Abs(centre - above[i] - below[i]))
			falling += int32(dsp.Abs(centre - above[i-1] - below[i+1]))
			rising += int32(dsp.Abs(centre - above[i+1] - below[i-1]))
		}
	}
	turn = entropy.Int(across > down) + 2*entropy.Int(falling > rising)
	activity := across + down
	for _, level := range [...]int32{3, 10, 28} {
		class += 3 * entropy.Int(activity > level*w.step)
	}
	straight, slanted := 16*max(across, down)/(min(across, down)+8), 16*max(falling, rising)/(min(falling, rising)+8)
	if max(straight, slanted) > 32 {
		class += 1 + entropy.Int(slanted > straight)
	}
	return class, turn
}

// A cell holds the inputs of each tap for the samples of a 4×4 cell.
type cell [taps][classSide * classSide]int16

// gather fills c with clipped differences from each sample, and returns the class.
func (w *Wiener) gather(c *cell, x, y int) int {
	class, turn := w.classify(x, y)
	b, raw, clip := w.plane.At(x-Margin/2, y-Margin/2), w.raw.At(x, y), int16(w.clip)
	for row := range classSide {
		at := (row+Margin/2)*b.Stride + Margin/2
		own := (*[classSide]int16)(b.Pix[at:])
		for k, reach := range &w.reach[turn] {
			p, q, out := (*[classSide]int16)(b.Pix[at+reach:]), (*[classSide]int16)(b.Pix[at-reach:]), (*[classSide]int16)(c[k][row*classSide:])
			for i, v := range own {
				out[i] = min(max(p[i]-v, -clip), clip) + min(max(q[i]-v, -clip), clip)
			}
		}
		for i, v := range raw.Row(row, classSide) {
			c[taps-1][row*classSide+i] = 2 * (v - own[i])
		}
	}
	return class
}

// eachCell visits every cell. Cells of one band are visited in turn by one goroutine.
func (w *Wiener) eachCell(ctx context.Context, visit func(band, x, y, class int, c *cell)) error {
	return par.Ranges(ctx, w.plane.H, bandRows, func(_, lo, hi int) error {
		var c cell
		for y := lo; y < hi; y += classSide {
			for x := 0; x < w.plane.W; x += classSide {
				visit(lo/bandRows, x, y, w.gather(&c, x, y), &c)
			}
		}
		return nil
	})
}

// Apply returns the plane filtered by b.
func (w *Wiener) Apply(ctx context.Context, b *Bank) (*dsp.Plane, error) {
	if len(b.filters) == 0 {
		return w.plane, nil
	}
	out := w.plane.Clone()
	return out, w.eachCell(ctx, func(_, x, y, class int, c *cell) {
		var sums [classSide * classSide]int32
		for k, tap := range &b.filters[b.choice[class]] {
			for i, v := range &c[k] {
				sums[i] += tap * int32(v)
			}
		}
		to := out.At(x, y)
		for i, sum := range sums {
			v := &to.Pix[i/classSide*to.Stride+i%classSide]
			*v = int16(dsp.Clamp(int32(*v)+(sum+1<<(tapShift-1))>>tapShift, 0, dsp.White))
		}
	})
}
