package v1

import (
	"context"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/internal/par"
)

// The last loop filter is a bank of Wiener filters, much like VVC's adaptive loop filter (section 10).

const (
	taps     = len(offsets) + 1 // the last weighs what deblocking changed
	tapShift = 6
	tapBits  = 7
	classes  = 3 * 4 // directions times activities
	cellSide = format.CellSide
	bandRows = 32 // a task's share of a plane
)

// offsets is one half of a 7×7 diamond. Each tap serves an offset and its opposite.
var offsets = [...]struct{ x, y int }{
	{1, 0}, {0, 1}, {1, 1}, {-1, 1}, {2, 0}, {0, 2}, {2, 1}, {1, 2}, {-1, 2}, {-2, 1}, {3, 0}, {0, 3},
}

// A wienerBank holds an image's filters, and which of them each class of cell uses.
type wienerBank struct {
	filters [][taps]int32
	choice  [classes]int
}

func readWienerBank(c *format.Coder) (b wienerBank) {
	count := c.Unary(0, classes, wienerCount.At(0, 0, 0))
	if count == 0 {
		return b
	}
	for class := range b.choice {
		b.choice[class] = c.Raw(0, dsp.Log2(count-1)+1) % count
	}
	b.filters = make([][taps]int32, count)
	for i := range b.filters {
		for k := range taps {
			b.filters[i][k] = int32(c.Signed(0, tapBits, wienerTaps.At(k, 0, 0)))
		}
	}
	return b
}

// A wiener filters one plane.
type wiener struct {
	deblocked, raw *dsp.Plane
	step           int32 // in samples
	clip           int16
	// distances gives the offsets in memory, for each way of turning the filter.
	distances [4][len(offsets)]int
}

func newWiener(deblocked, raw *dsp.Plane, step int) *wiener {
	w := &wiener{deblocked: deblocked, raw: raw, step: int32(format.StepInSamples(step))}
	w.clip = int16(w.step*3/16 + 1)
	stride := deblocked.At(0, 0).Stride
	for k, o := range offsets {
		w.distances[0][k] = o.y*stride + o.x
		w.distances[1][k] = o.x*stride + o.y
		w.distances[2][k] = o.y*stride - o.x
		w.distances[3][k] = o.x*stride - o.y
	}
	return w
}

// apply returns the filtered plane.
func (w *wiener) apply(ctx context.Context, bank *wienerBank) (*dsp.Plane, error) {
	out := w.deblocked.Clone()
	err := par.Ranges(ctx, out.H, bandRows, func(_, lo, hi int) error {
		for y := lo; y < hi; y += cellSide {
			for x := 0; x < out.W; x += cellSide {
				class, turn := w.classify(x, y)
				w.filterCell(out.At(x, y), x, y, &bank.filters[bank.choice[class]], turn)
			}
		}
		return nil
	})
	return out, err
}

// classify grades the cell at (x, y) by its activity and by how strongly that has a direction, and says how to
// turn the filter to meet the direction.
func (w *wiener) classify(x, y int) (class, turn int) {
	b := w.deblocked.At(x-3, y-3)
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
	turn = dsp.Int(across > down) + 2*dsp.Int(falling > rising)
	for _, level := range [...]int32{3, 10, 28} {
		class += 3 * dsp.Int(across+down > level*w.step)
	}
	straight := 16 * max(across, down) / (min(across, down) + 8)
	slanted := 16 * max(falling, rising) / (min(falling, rising) + 8)
	if max(straight, slanted) > 32 {
		class += 1 + dsp.Int(slanted > straight)
	}
	return class, turn
}

// filterCell sets dst to the cell at (x, y) plus the weighted, clipped differences from each of its samples.
func (w *wiener) filterCell(dst dsp.Block, x, y int, filter *[taps]int32, turn int) {
	const reach = 3
	b := w.deblocked.At(x-reach, y-reach)
	clip := func(v int16) int16 { return min(max(v, -w.clip), w.clip) }
	for row := range cellSide {
		at := (row+reach)*b.Stride + reach
		own := (*[cellSide]int16)(b.Pix[at:])
		var sums [cellSide]int32
		for k, distance := range &w.distances[turn] {
			ahead := (*[cellSide]int16)(b.Pix[at+distance:])
			behind := (*[cellSide]int16)(b.Pix[at-distance:])
			for i, v := range own {
				sums[i] += filter[k] * int32(clip(ahead[i]-v)+clip(behind[i]-v))
			}
		}
		raw, out := w.raw.At(x, y).Row(row, cellSide), dst.Row(row, cellSide)
		for i, v := range own {
			sum := sums[i] + filter[taps-1]*int32(2*(raw[i]-v))
			out[i] = int16(dsp.Clamp(int32(v)+(sum+1<<(tapShift-1))>>tapShift, 0, dsp.White))
		}
	}
}
